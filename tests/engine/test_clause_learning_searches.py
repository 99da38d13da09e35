import random
from itertools import pairwise

import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from edaflow.engine import core_guided, improving
from edaflow.engine.state import State
from edaflow.model.rows import MAX_TOTAL_WEIGHT
from tests.problems import KINDS, brute_force, build, random_problem

pytestmark = pytest.mark.parametrize(
    "search", [core_guided.search, core_guided.thorough_search, improving.search]
)


def finish(search, problem, slices=lambda: 10**7, between=lambda state: None):
    state = State(problem)
    steps = search(state)
    while not state.closed:
        state.allowance = slices()
        assert next(steps, "ended") is None or state.closed
        between(state)
    return state


@pytest.mark.parametrize("kind", KINDS)
def test_brute_force_agrees_whenever_the_search_stops_and_whatever_others_find(search, kind):
    for seed in range(40):
        problem, rng = random_problem(kind, seed, variables=8), random.Random(seed)
        best = brute_force(problem)

        def meddle(state, best=best, rng=rng, seed=seed):
            assert best is None or state.bound <= best
            guess = bytes(rng.getrandbits(1) for _ in range(state.problem.variables))
            if seed % 2 and state.accepts(guess):
                state.offer(guess)

        assert finish(search, problem, lambda rng=rng: rng.randint(1, 5000), meddle).cost == best


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "huge"])
def test_cp_sat_agrees_on_problems_past_brute_force(search, kind):
    for seed in range(6):
        problem = random_problem(kind, seed, variables=36)
        assert finish(search, problem).cost == cp_sat_optimum(problem)


@pytest.mark.parametrize("seed", range(10))
def test_rc2_agrees_on_weighted_independent_sets(search, seed):
    """Their many exclusive pairs and overlapping cores exercise every rewriting of the costs."""
    rng = random.Random(seed)
    edges = [[-v for v in rng.sample(range(1, 41), 2)] for _ in range(rng.choice([60, 150, 400]))]
    costs = {-v: rng.randint(1, rng.choice([1, 3, 100])) for v in range(1, 41)}
    formula = WCNF()
    formula.extend(edges)
    formula.extend([[-literal] for literal in costs], weights=list(costs.values()))
    with RC2(formula) as peer:
        peer.compute()
        assert finish(search, build(40, edges, costs)).cost == peer.cost


def test_the_largest_total_weight_is_exact(search):
    weights = [2**63, 2**62, 2**62 - 3, 1]
    assert sum(weights) == MAX_TOTAL_WEIGHT
    costs = dict(enumerate(weights, 1))
    for clauses, cost in [([[1], [2], [3], [4]], sum(weights)), ([[1, 2], [1, 3]], 2**63 - 3)]:
        assert finish(search, build(4, clauses, costs)).cost == cost


def test_an_empty_problem_is_solved(search):
    assert finish(search, build(0)).cost == 0


def test_loading_yields(search):
    state = State(build(20_000, [[v, -v - 1] for v in range(1, 20_000)], {1: 1}))
    steps, slices = search(state), 0
    while state.best is None:
        state.allowance, slices = 20_000, slices + 1
        next(steps, None)
    assert slices > 30


def cp_sat_optimum(problem):
    cp_model = pytest.importorskip("ortools.sat.python.cp_model")
    model = cp_model.CpModel()
    variables = [model.new_bool_var("") for _ in range(problem.variables)]

    def terms(literals):
        return [variables[x - 1] if x > 0 else ~variables[-x - 1] for x in literals]

    for clause in problem.clauses:
        model.add_bool_or(terms(clause))
    for literals, coefficients, degree in problem.linear:
        model.add(cp_model.LinearExpr.weighted_sum(terms(literals), list(coefficients)) >= degree)
    paying, groups = terms(problem.costs.literals), problem.groups
    for start, end in pairwise(groups.starts):
        paying.append(model.new_bool_var(""))
        for member in range(start, end):
            model.add_bool_or([paying[-1], *terms(groups.clauses[member])])
    weights = [*problem.costs.weights, *groups.weights]
    model.minimize(cp_model.LinearExpr.weighted_sum(paying, weights))
    peer = cp_model.CpSolver()
    peer.parameters.num_workers = 1
    status = peer.solve(model)
    assert status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return round(peer.objective_value) if status == cp_model.OPTIMAL else None
