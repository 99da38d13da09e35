"""The covering engine on problems too large for brute force, with HiGHS as the oracle."""

import random
from array import array
from itertools import combinations, product

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

import edaflow as ef
from edaflow.engine import bitset, branch_and_bound, portfolio
from edaflow.engine.optimise import optimise
from edaflow.engine.portfolio import Entrant, race
from edaflow.engine.state import State
from edaflow.model.run import Run
from tests.problems import brute_force, build, paid, random_problem

SHAPES = ("unate", "weighted", "binate", "knapsacks", "parts")


def hard_problem(shape, seed):
    """One that presolve and the root do not settle."""
    rng = random.Random(f"{shape} {seed}")
    n = rng.randint(25, 45)
    negative = 0.2 if shape in ("binate", "knapsacks") else 0

    def literals(count):
        pool = range(1, n + 1)
        if shape == "parts":  # three blocks, joined by one column
            pool = [1, *range(2 + rng.randrange(3), n + 1, 3)]
        return [-v if rng.random() < negative else v for v in rng.sample(pool, count)]

    clauses = [literals(rng.randint(2, 4)) for _ in range(n if shape == "knapsacks" else 4 * n)]
    costs = {v: 1 if shape == "unate" else rng.randint(10, 20) for v in range(1, n + 1)}
    knapsacks = 6 if shape == "knapsacks" else 0
    rows = [{lit: rng.randint(1, 50) for lit in literals(12)} for _ in range(knapsacks)]
    return build(n, clauses, costs, [(row, sum(row.values()) // 2) for row in rows])


def highs_optimum(problem):
    rows = [(clause, [1] * len(clause), 1) for clause in problem.clauses] + list(problem.linear)
    matrix, lower = np.zeros((len(rows), problem.variables)), np.zeros(len(rows))
    for at, (literals, coefficients, degree) in enumerate(rows):
        lower[at] = degree
        for literal, coefficient in zip(literals, coefficients, strict=True):
            matrix[at, abs(literal) - 1] = coefficient if literal > 0 else -coefficient
            lower[at] -= coefficient if literal < 0 else 0
    result = milp(
        list(problem.costs.weights),
        constraints=LinearConstraint(matrix, lower),
        integrality=1,
        bounds=(0, 1),
        options={"mip_rel_gap": 0},
    )
    return round(result.fun) if result.success else None


@pytest.fixture
def hasty(monkeypatch):
    """Slices so short that threads, the ladder and the walker all join in on a small problem."""
    monkeypatch.setattr(portfolio, "THREADS_AFTER", 0)
    monkeypatch.setattr(portfolio, "FIRST_SLICE", 1000)
    monkeypatch.setattr(portfolio, "LONGEST_SLICE", 50_000)
    monkeypatch.setattr(branch_and_bound, "HELP_AFTER", 0)


@pytest.mark.parametrize("shape", SHAPES)
def test_every_stop_is_true_and_the_end_is_the_optimum(shape, hasty):
    for seed in range(4):
        problem = hard_problem(shape, seed)
        optimum = highs_optimum(problem)

        def observe(state, problem=problem, optimum=optimum):
            assert state.best is None or paid(problem, state.best) == state.cost >= optimum
            assert optimum is None or state.bound <= optimum

        for method, threads in product(("auto", "branch-and-bound"), (1, 3)):
            state = optimise(problem, Run(method=method, threads=threads), observe=observe)
            assert state.closed and state.cost == optimum


@pytest.mark.parametrize("shape", SHAPES)
def test_the_tree_finds_the_optimum_with_no_local_search(shape, hasty, monkeypatch):
    """A good first solution would hide a cut or a fixing that removes the optimum."""
    monkeypatch.setattr("edaflow.engine.tree.Tree.walk", lambda *_: iter(()))
    for seed in range(4, 10):
        problem = hard_problem(shape, seed)
        state = optimise(problem, Run(method="branch-and-bound", threads=2))
        assert state.closed and state.cost == highs_optimum(problem)


def test_a_run_repeats_on_threads(hasty):
    def trace():
        seen = []
        optimise(
            hard_problem("weighted", 3),
            Run(threads=3),
            observe=lambda state: seen.append((state.best, state.bound)),
        )
        return seen

    first = trace()
    assert len(first) > 10 and all(trace() == first for _ in range(3))


def test_the_bitset_search_agrees_with_brute_force():
    for seed in range(60):
        rng = random.Random(seed)
        clauses = [rng.sample(range(1, 11), rng.randint(2, 4)) for _ in range(rng.randint(1, 40))]
        problem = build(10, clauses, dict.fromkeys(range(1, 11), 7))
        state = State(problem)
        race([Entrant(bitset.search, state)], Run(), lambda: False)
        assert state.closed and state.cost == brute_force(problem)


def test_a_steiner_system_is_proved_with_little_work():
    points = list(product(range(3), repeat=3))
    lines = [
        [points.index(point) + 1 for point in triple]
        for triple in combinations(points, 3)
        if all(sum(axis) % 3 == 0 for axis in zip(*triple, strict=True))
    ]
    problem = build(27, lines, dict.fromkeys(range(1, 28), 1))
    state = optimise(problem, Run(threads=1), work_limit=20_000_000)
    assert state.closed and state.cost == 18  # 27 less the largest cap set, of 9


def test_counting_refutes_the_pigeonhole_formula():
    holes = 14
    pigeons = [[p * holes + h + 1 for h in range(holes)] for p in range(holes + 1)]
    apart = [[-a, -b] for hole in zip(*pigeons, strict=True) for a, b in combinations(hole, 2)]
    problem = build(holes * (holes + 1), pigeons + apart)
    assert optimise(problem, Run(threads=1), work_limit=1_000_000_000).infeasible


def test_costs_past_the_reach_of_floats_stay_exact():
    for seed in range(40):
        problem = random_problem("unate", seed)
        weights = array("Q", (2**60 + w % 3 for w in problem.costs.weights))
        problem = build(problem.variables, problem.clauses, enumerate(weights, 1))
        state = optimise(problem, Run(method="branch-and-bound", threads=1))
        assert state.closed and state.cost == brute_force(problem)


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("covering/normalized-ex5.pi.opb", 65),
        ("covering/normalized-exam.pi.opb", 63),
        ("covering/normalized-alu4.b.opb", 50),
        ("covering/scpb1.txt", 69),
        ("covering/stein45.opb", 30),
        ("pb/p0282.opb", 258411),
    ],
)
def test_published_optima(shared, name, optimum):
    result = ef.solve(ef.read(shared / "data/solve" / name))
    assert (result.status, result.cost) == ("optimal", optimum)
