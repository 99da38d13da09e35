from contextlib import suppress

import networkx as nx
import pytest

import edaflow as ef
from benchmarks.fabrics import Island, grid
from edaflow.formats.catalogue import render
from edaflow.model.run import Run, Stopped
from edaflow.routing import steps
from edaflow.routing.approaches import local_core
from edaflow.routing.negotiator import Negotiator
from edaflow.routing.proofs import Prover
from edaflow.routing.repair import Repair
from tests.layouts import best_on_graph, parsed, random_graph


@pytest.mark.parametrize("seed", range(60))
def test_any_graph_against_brute_force(seed):
    graph, nets = random_graph(seed)
    layout = ef.Layout.from_networkx(graph, nets)
    result = ef.route(layout, threads=1)
    assert result.cost == result.bound == best_on_graph(graph, nets)[0]
    assert bool(result.reason) == bool(result.cost)
    for name in nets.keys() - set(result.unrouted):
        paths = result.solution.paths(name)
        assert [(path[0], path[-1]) for path in paths] == [
            (nets[name][0], s) for s in nets[name][1:]
        ]
        assert all(nx.is_path(graph, path) for path in paths)


@pytest.mark.parametrize("seed", range(40))
def test_the_engine_alone_against_brute_force(seed):
    graph, nets = random_graph(seed)
    layout = ef.Layout.from_networkx(graph, nets)
    whole = steps.Steps(layout, lambda: None)
    assert ef.solve(whole.rcs.fewest_unrouted(), threads=1).cost == best_on_graph(graph, nets)[0]


@pytest.mark.parametrize("seed", range(30))
def test_bounds_from_some_candidates_are_never_reported(seed, monkeypatch):
    monkeypatch.setattr(steps, "MOST_STEPS", -1)
    monkeypatch.setattr("edaflow.routing.repair.MOST_ATTEMPTS", 1)
    graph, nets = random_graph(seed)
    result = ef.route(ef.Layout.from_networkx(graph, nets), threads=1)
    assert result.bound <= best_on_graph(graph, nets)[0] <= result.cost


@pytest.mark.parametrize("seed", range(12))
def test_small_grids_against_brute_force(seed):
    layout = parsed(grid(3, 1, 4, seed, most_pins=2 + seed % 2))
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, 3))
    nx.set_edge_attributes(graph, 1, "capacity")
    best = best_on_graph(graph, {net.name: (net.source, *net.sinks) for net in layout.nets})
    result = ef.route(layout, threads=1)
    assert (result.cost, result.wirelength) == (result.bound, result.wirelength_bound) == best


def test_crossing_nets_need_a_search_of_all_routes():
    """No cut shows it: each net can get through, and so could two halves of each."""
    nets = {"a": [(0, 0), (2, 2)], "b": [(0, 2), (2, 0)]}
    result = ef.route(ef.Layout.from_networkx(nx.grid_2d_graph(3, 3), nets), threads=1)
    assert (result.cost, result.bound) == (1, 1)


def test_a_bridge_far_from_any_terminal_is_named(monkeypatch):
    monkeypatch.setattr(steps, "MOST_STEPS", -1)
    graph = nx.barbell_graph(6, 1)
    graph.nodes[6]["capacity"] = 2
    layout = ef.Layout.from_networkx(graph, [[n, 12 - n] for n in range(4)], node_capacity=None)
    result = ef.route(layout, threads=1)
    assert (result.cost, result.bound) == (2, 2)
    assert "node 6" in result.reason


def on_island(island, design, careless=bool):
    return parsed(island.rough_route(design, careless)).on(parsed(island.xml()))


def test_repair_moves_only_nets_near_the_congestion():
    island = Island(10, 6)
    layout = on_island(island, island.design(120, 2, 0), lambda tile: max(tile) <= 3)
    result = ef.route(layout, threads=1)
    clashing = [any(set(b) & set(layout.overused) for b in route) for route in layout.routes]
    moved = [old != new for old, new in zip(layout.routes, result.solution.routes, strict=True)]
    assert result.cost == 0 < result.rerouted == sum(moved)
    assert all(clashes for clashes, has_moved in zip(clashing, moved, strict=True) if has_moved)
    assert ef.verify(layout, parsed(render(result.solution)))


@pytest.mark.parametrize("seed", range(5))
def test_a_net_keeps_to_one_output_pin(seed):
    island = Island(5, 3)
    layout = on_island(island, island.design(28, 2, seed))
    for route in filter(None, ef.route(layout, threads=1, time_limit=1).solution.routes):
        assert [branch[0] for branch in route].count(route[0][0]) == 1


def test_two_pins_of_one_class_stay_two_pins():
    island = Island(3, 2)
    text = "".join(island.rough_route([((1, 1), [(2, 2)]), ((1, 2), [(2, 2)])], bool))
    pin, sink = island.number(("IPIN", 2, 2, 5)), island.number(("SINK", 2, 2, 0))
    text += text.splitlines(keepends=True)[-3]
    text += (
        f"Node: {pin} IPIN (2,2) Pin: 5 Switch: 0\nNode: {sink} SINK (2,2) Class: 0 Switch: -1\n"
    )
    layout = parsed(text).on(parsed(island.xml()))
    negotiator = Negotiator(layout, Run(threads=1))
    negotiator.bring_in([0, 1])
    Repair(negotiator).solve_remainder(0)
    answer = negotiator.answer()
    assert len({branch[-2] for branch in answer.routes[1]}) == 2
    assert ef.verify(layout, answer).cost == 0


def test_a_local_core_finds_what_no_block_cut_does():
    """Two blocks in a corner, with one track: each could get its nets in, but not both."""
    island = Island(3, 1)
    design = [((3, 3), [(1, 1)]), ((3, 2), [(1, 1)]), ((1, 3), [(2, 1)]), ((2, 3), [(2, 1)])]
    layout = on_island(island, [*design, ((2, 2), [(1, 2)]), ((3, 1), [(1, 2)])])
    run = Run(threads=1)
    prover = Prover(layout, run.check)
    assert not [proof for proof in prover.block_cuts(range(6))]
    proof = local_core(run, prover, island.number(("SINK", 1, 1, 0)), 1, 4)
    assert "block (1,1)" in proof.reason
    assert ef.solve(steps.Steps(layout, run.check).rcs.fewest_unrouted(), threads=1).cost >= 1


@pytest.mark.parametrize("seed", range(6))
def test_no_local_core_in_a_design_that_routes(seed):
    island = Island(4, 2)
    layout = on_island(island, island.design(24, 2, seed), lambda _: False)
    run = Run(threads=1)
    assert not layout.overused
    assert (
        local_core(run, Prover(layout, run.check), island.number(("SINK", 2, 2, 0)), 1, 3) is None
    )


def test_the_engine_finishes_what_negotiation_leaves(monkeypatch):
    island = Island(4, 3)
    layout = on_island(island, island.design(20, 2, 1))
    negotiator = Negotiator(layout, Run(threads=1))
    before = len(negotiator.unrouted)
    monkeypatch.setattr(negotiator, "keep_legal_part", lambda: None)
    Repair(negotiator).solve_remainder(1)
    assert ef.verify(layout, negotiator.answer()).cost < before


@pytest.mark.parametrize("checks", [0, 1, 3, 10, 40])
def test_stopping_anywhere_leaves_a_legal_routing(checks):
    class Impatient(Run):
        def check(self):
            left.append(0)
            if len(left) > checks:
                raise Stopped

    island, left = Island(6, 2), []
    layout = on_island(island, island.design(60, 3, 0))
    repair = Repair(Negotiator(layout, Impatient(threads=1)))
    with suppress(Stopped):
        repair.begin()
        repair.search()
    assert ef.verify(layout, repair.negotiator.answer()).cost == len(repair.negotiator.unrouted)


@pytest.mark.parametrize(
    ("nets", "cause"),
    [
        ({"a": [0]}, "must list a source and its sinks"),
        ({"a": [0, 9]}, "9, which is no node"),
        ({"a": [0, []]}, "no node"),
        (3, "a mapping or a list"),
    ],
)
def test_bad_nets_are_refused(nets, cause):
    with pytest.raises(ef.InputError, match=cause):
        ef.Layout.from_networkx(nx.path_graph(3), nets)


@pytest.mark.parametrize(
    ("route", "graph", "cost"),
    [
        ("vpr8/9symml/w8.failed", "vpr8/9symml/w8.rr_graph", 5),
        ("vpr8/term1/w12.early", "vpr8/term1/w12.rr_graph", 0),
        ("public/vtr9_b9/iteration_001", "public/vtr9_b9/rrg", 0),
    ],
)
def test_real_failures(shared, route, graph, cost):
    folder = shared / "data" / "routing"
    layout, graph = ef.read(folder / f"{route}.route.gz"), ef.read(folder / f"{graph}.xml.gz")
    result = ef.route(layout, graph=graph, threads=1)
    assert result.cost == result.bound == cost
    assert ef.verify(layout.on(graph), parsed(render(result.solution))).cost == cost
    assert not cost or "needs 8 nets, but at most 6 can get in" in result.reason


def test_odd_capacities_and_terminals_are_no_crash():
    path = nx.path_graph(3)
    layout = ef.Layout.from_networkx(path, [[0, 2], [0, 2]], node_capacity=10**400)
    assert ef.route(layout, threads=1).cost == 0
    with pytest.raises(ef.InputError, match="which is no node"):
        ef.Layout.from_networkx(path, [[0, ([],)]])
