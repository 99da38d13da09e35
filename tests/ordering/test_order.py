from array import array
from itertools import permutations
from random import Random

import pytest

import edaflow as ef
from edaflow.ordering.order import METHODS
from edaflow.ordering.placement import Hypergraph
from tests.diagrams import adder, multiplier, outputs_at, points, some_circuit, some_formula
from tests.formulas import pigeonhole


def cuts_of(edges, placement):
    return [
        sum(bool(edge & set(placement[:gap]) and edge - set(placement[:gap])) for edge in edges)
        for gap in range(1, len(placement))
    ]


def edges_of(circuit, hypergraph):
    nets = range(len(circuit.names))
    if hypergraph == "dual":
        return [{gate, *circuit.fanins[gate]} for gate in circuit.gate_nets]
    return [{net, *(gate for gate in nets if net in circuit.fanins[gate])} for net in nets]


@pytest.mark.parametrize("hypergraph", ["circuit", "dual"])
@pytest.mark.parametrize("method", METHODS)
def test_every_method_reports_its_true_cuts(method, hypergraph):
    for seed in range(5):
        circuit = some_circuit(Random(seed), 8, 60)
        result = ef.order(circuit, method=method, hypergraph=hypergraph, seed=seed)
        cuts = cuts_of(edges_of(circuit, hypergraph), list(result.solution.placement))
        assert sorted(result.order) == sorted(circuit.inputs)
        assert (result.cost, result.max_cut, result.bound) == (sum(cuts), max(cuts), None)
        assert list(result.solution.cuts) == cuts


def test_a_small_formula_is_ordered_exactly():
    for seed in range(15):
        formula = some_formula(Random(seed), 6)
        edges = [set(map(abs, clause)) for clause in formula.clauses]
        least = min(sum(cuts_of(edges, order)) for order in permutations(range(1, 7)))
        assert ef.order(formula, method="mince").cost == least


def test_a_frontier_counts_the_variables_with_a_clause_across_the_gap():
    for seed in range(15):
        formula, line = some_formula(Random(seed), 8), Random(seed).sample(range(8), 8)
        graph = Hypergraph.of_rows(8, formula.clauses)
        edges = list(map(set, graph.edges))
        expected = [
            sum(any(at in edge and edge & set(line[gap:]) for edge in edges) for at in line[:gap])
            for gap in range(1, 8)
        ]
        assert list(graph.frontiers(array("i", line))) == expected


def test_a_shuffled_path_is_found_again():
    names = Random(0).sample(range(1, 3001), 3000)
    result = ef.order(ef.Problem([names[at : at + 2] for at in range(2999)]))
    assert result.average_cut < 1.1 < 100 < result.original["average_cut"]


def test_the_pigeonhole_formula_has_the_published_cuts():
    result = ef.order(ef.Problem(pigeonhole(10)))
    assert (round(result.original["average_cut"]), round(result.average_cut)) == (203, 30)


@pytest.mark.parametrize(
    ("method", "order"),
    [
        ("original", "a b c d e f"),
        ("dfs", "a d b e c f"),
        ("bfs", "a d c b e f"),
        ("fujita", "d a b e c f"),
        ("malik-level", "b e c d a f"),
        ("malik-fanin", "b e d c a f"),
    ],
)
def test_the_baselines_follow_their_definitions(method, order):
    gates = {"p": ("AND", "b", "e"), "q": ("OR", "p", "d"), "r": ("AND", "c", "d")}
    gates["y"] = ("XOR", "a", "q", "r")
    circuit = ef.Circuit("abcdef", ["y"], gates)
    assert ef.order(circuit, method=method).order == order.split()


def test_each_gate_follows_its_last_fan_in():
    circuit = adder(2)
    placement = ef.order(circuit, method="original").solution.placement
    assert " ".join(circuit.names[net] for net in placement) == "c0 a0 a1 b0 p0 s0 c1 b1 p1 s1 c2"


def test_running_out_of_time_still_gives_an_order():
    circuit = multiplier(24)
    result = ef.order(circuit, time_limit=1e-6)
    assert sorted(result.order) == sorted(circuit.inputs)
    assert ef.order(circuit).cost < result.cost <= result.original["total_cut"]


def test_rows_of_every_kind_are_edges():
    problem = ef.Problem(
        [["a", "d"]], at_most=[(["b", "e"], 1)], soft=[(1, ["c", "f"])], variables=list("abcdef")
    )
    assert ef.order(problem).cost == 3
    assert ef.order(ef.Problem()).order == []
    with pytest.raises(ef.InputError, match="dfs needs a circuit"):
        ef.order(problem, method="dfs")


def test_solve_decides_in_the_given_order():
    for seed in range(40):
        rng = Random(seed)
        formula, order = some_formula(rng, 7), rng.sample("1234567", 7)
        first = next((at for at in points(order) if outputs_at(formula, at)["formula"]), None)
        result = ef.solve(formula, order=order)
        assert result.true_variables == (first and sorted(filter(first.get, order)))
        ones = ef.solve(formula, objective="max-ones", order=order[:4])
        assert ones.cost == ef.solve(formula, objective="max-ones").cost
    with pytest.raises(ef.InputError, match="needs the method"):
        ef.solve(formula, order=order, method="local-search")
