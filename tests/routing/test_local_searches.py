from array import array

import pytest

import edaflow as ef
from edaflow.engine.state import State
from edaflow.kernels.route.tracks import Tracks
from edaflow.model.rows import Rows
from edaflow.routing import cores, track_state
from edaflow.routing.channels import Channels
from edaflow.routing.painter import Painter
from tests.layouts import fewest_unrouted_on_tracks, global_routing


def painter_of(layout):
    return Painter(Channels(layout), State(ef.Problem([])))


def finish(steps, state):
    while True:
        state.allowance = 10**6
        try:
            next(steps)
        except StopIteration as end:
            return end.value


@pytest.mark.parametrize("kernel", ["tracks", "colouring"])
@pytest.mark.parametrize("seed", range(12))
def test_each_kernel_drops_the_fewest_nets_and_no_fewer(seed, kernel):
    layout = global_routing(seed)
    painter, fewest = painter_of(layout), fewest_unrouted_on_tracks(layout, 2)
    channels, search = painter.channels, getattr(painter, kernel)
    search.load(channels.every, 2, painter.blank)
    assert not (fewest and search.search(10**6, fewest - 1, 5))
    assert search.search(10**8, fewest, 5)
    assert ef.verify(layout, channels.detailed(search.tracks()), width=2).cost == fewest


@pytest.mark.parametrize("seed", range(8))
def test_long_proofs_agree_with_short_ones_and_name_nets_that_do_not_fit(seed, monkeypatch):
    layout = global_routing(seed, side=6, nets=50)
    least = ef.min_width(layout, threads=1).cost
    monkeypatch.setattr(cores, "FIRST_PROOF", 2000)
    monkeypatch.setattr(cores, "LONG_PROOF", 4000)
    monkeypatch.setattr(cores, "LOOK", 0)
    monkeypatch.setattr(cores, "WORTH_CLIQUES", 0)
    painter = painter_of(layout)
    channels = painter.channels

    def decide(connections, width):
        steps = cores.decide(painter, connections, width, painter.blank, effort=1e18, explain=True)
        return finish(steps, painter.state)

    assert ef.verify(layout, channels.detailed(decide(channels.every, least))).cost == least
    nets = decide(channels.every, least - 1)
    theirs = array("i", [c for c in channels.every if channels.nets[c] in nets])
    problem = cores.TrackProblem(channels, theirs, least - 1, [], lambda: None).rcs.all_routed()
    assert ef.solve(problem, threads=1).status == "infeasible"


@pytest.mark.parametrize("seed", range(25))
def test_hitting_sets_alone_against_brute_force(seed, monkeypatch):
    monkeypatch.setattr("edaflow.routing.unrouted._Job.solve", lambda *_: iter(()))
    monkeypatch.setattr("edaflow.routing.unrouted._Job.cliques", lambda *_: [])
    monkeypatch.setattr(cores, "WORTH_CLIQUES", 0)
    monkeypatch.setattr(track_state, "EARLY", 0)
    layout = global_routing(seed)
    for width in (1, 2):
        result = ef.route(layout, width=width, threads=1)
        assert result.cost == result.bound == fewest_unrouted_on_tracks(layout, width)


def test_the_kernel_refuses_indices_out_of_range():
    paths, nets = Rows.of([[0, 1], [1]]), array("i", [0, 1])
    with pytest.raises(ValueError, match="out of range"):
        Tracks(paths, nets, 1, 0)
    with pytest.raises(ValueError, match="out of range"):
        Tracks(paths, nets, 2, 0).load(array("i", [2]), 1, nets)


@pytest.mark.parametrize("explain", [False, True])
@pytest.mark.parametrize("seed", range(15))
def test_rows_for_cliques_cut_off_no_routing(seed, explain, monkeypatch):
    layout = global_routing(seed, side=5, nets=30)
    least = ef.min_width(layout, threads=1).cost
    monkeypatch.setattr(cores, "WORTH_CLIQUES", 0)
    painter = painter_of(layout)
    every = painter.channels.every
    for width in (least, least + 1):
        attempt = cores._Attempt(painter, every, width, painter.cliques(every, width)[-1], explain)
        tracks = finish(attempt.solve(10**10), painter.state)
        assert ef.verify(layout, painter.channels.detailed(tracks), width=width).cost == 0
