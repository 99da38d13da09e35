import csv
import pickle

import pytest

import edaflow as ef
from edaflow.engine.catalogue import METHODS
from edaflow.model.run import Run
from edaflow.routing import unrouted, width
from edaflow.routing.route import min_width_within, route_within
from tests.layouts import connections, fewest_unrouted_on_tracks, fits, global_routing, parsed


def ring(nets):
    """Net `i` runs along channel segments `i` and `i + 1` of a ring round two blocks."""
    segments = ["CHANX (1,0)", "CHANX (2,0)", "CHANY (2,1)", "CHANX (2,1)", "CHANX (1,1)"]
    segments.append("CHANY (0,1)")
    blocks = ["(1,1)", "(2,1)", "(2,1)", "(2,1)", "(1,1)", "(1,1)"]
    yield "Array size: 2 x 1 logic blocks.\n\nRouting:\n"
    for net, (first, last) in enumerate(nets):
        yield f"Net {net} (n{net})\nSOURCE {blocks[first]} Class: 1\n"
        yield f"OPIN {blocks[first]} Pin: {net}\n"
        yield from (f"{segments[at % 6]} Track: 0\n" for at in range(first, last + 1))
        yield f"IPIN {blocks[last % 6]} Pin: {net + 20}\nSINK {blocks[last % 6]} Class: 0\n"


ODD_CYCLE = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 6)]


def test_an_odd_cycle_needs_a_track_more_than_any_clique():
    layout = parsed(ring(ODD_CYCLE))
    result = ef.min_width(layout, threads=1)
    assert (result.cost, result.bound) == (3, 3)
    result = ef.route(layout, width=2, threads=1)
    assert (result.cost, result.bound) == (1, 1)
    assert "n0, n1, n2, n3, n4" in result.reason


@pytest.mark.parametrize("method", ["auto", "core-guided"])
def test_direct_links_need_no_track(method):
    net = "SOURCE (1,1) Class: 1\nOPIN (1,1) Pin: 4\nIPIN (1,2) Pin: 0\nSINK (1,2) Class: 0\n"
    layout = parsed(f"Array size: 2 x 2 logic blocks.\nNet 0 (a)\n{net}")
    result = ef.min_width(layout, method=method)
    assert (result.cost, result.bound, result.solution.unrouted) == (0, 0, [])


@pytest.mark.parametrize("seed", range(25))
def test_against_brute_force(seed):
    layout = global_routing(seed)
    result = ef.min_width(layout, threads=1)
    assert result.status == "optimal"
    assert fits(connections(layout), result.cost)
    for tracks in range(1, result.cost + 1):
        partial = ef.route(layout, width=tracks, threads=1)
        assert partial.cost == partial.bound == fewest_unrouted_on_tracks(layout, tracks)
        assert bool(partial.cost) == bool(partial.reason) == (tracks < result.cost)
        assert partial.unrouted == partial.solution.unrouted
        assert ef.verify(layout, partial)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_works_on_the_formulation(method, monkeypatch):
    monkeypatch.setattr(unrouted, "HEAD_START", 0)
    monkeypatch.setattr(width, "HEAD_START", 0)
    layout = parsed(ring(ODD_CYCLE * 2))
    for result, best in [
        (ef.min_width(layout, method=method, time_limit=0.15, threads=1), 5),
        (ef.route(layout, width=4, method=method, time_limit=0.15, threads=1), 2),
    ]:
        assert result.bound <= best <= result.cost
        assert ef.verify(layout, result)
        assert result.status == "optimal" or result.seconds >= 0.15 or method != "auto"


@pytest.mark.parametrize("seed", range(6))
def test_the_emitted_problem_has_the_same_optimum(seed):
    layout, problems = global_routing(seed), []
    result = route_within(Run(threads=1), layout, 2, problems.append)
    assert ef.solve(problems[0], threads=1).cost == result.cost
    least = min_width_within(Run(threads=1), layout, problems.append).cost
    assert (ef.solve(problems[1], threads=1).status == "infeasible") == (least > 1)


def test_a_run_repeats_and_pickles():
    layout = global_routing(3, side=7, nets=70)
    first, second = (ef.route(layout, width=5, threads=2) for _ in range(2))
    assert pickle.loads(pickle.dumps(first)).solution == second.solution


def test_no_time_still_gives_a_legal_routing():
    layout = global_routing(3, side=7, nets=70)
    assert ef.verify(layout, ef.min_width(layout, time_limit=1e-9))
    assert ef.verify(layout, ef.route(layout, width=3, time_limit=1e-9))


@pytest.mark.parametrize("width", [0, -1, 2.5, True, 10**9, None])
def test_a_bad_width_is_refused(width):
    with pytest.raises(ef.InputError, match="width"):
        ef.route(global_routing(0), width=width)


@pytest.mark.parametrize("name", ["term1", "apex7", "9symml", "example2"])
def test_reference_values(shared, name):
    folder = shared / "data" / "routing"
    with open(folder / "global_routes.tsv") as table:
        row = next(row for row in csv.DictReader(table, delimiter="\t") if name in row["file"])
    layout = ef.read(folder / row["file"])
    result = ef.min_width(layout, threads=1)
    assert result.cost == result.bound == int(row["min_width"])
    for fewer in (1, 2):
        partial = ef.route(layout, width=result.cost - fewer, threads=1)
        assert partial.cost == partial.bound == int(row[f"unrouted_W-{fewer}"])
