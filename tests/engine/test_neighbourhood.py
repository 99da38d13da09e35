import random

import pytest

from edaflow.engine import neighbourhood
from edaflow.engine.portfolio import Entrant, race
from edaflow.engine.state import State
from edaflow.model.run import Run
from tests.problems import KINDS, brute_force, build, random_problem


def searched(problem, goal, start=None):
    """Search until the cost is `goal`, or the work runs out."""
    state = State(problem)
    if start is not None:
        state.offer(start)
    entrant = Entrant(neighbourhood.search, state)
    race([entrant], Run(threads=1), lambda: state.limit == goal, work_limit=500_000_000)
    return state


@pytest.mark.parametrize("kind", KINDS)
def test_reaches_the_optimum_of_small_problems(kind):
    for seed in range(6):
        problem = random_problem(kind, seed, variables=9)
        best = brute_force(problem)
        assert searched(problem, best).cost == best, seed


def test_packs_a_knapsack_from_empty_and_claims_no_bound():
    rng, room = random.Random(2), 400
    items = [(rng.randint(10, 60), rng.randint(10, 60)) for _ in range(40)]
    most = [0] * (room + 1)
    for size, worth in items:
        most = [max(m, most[at - size] + worth) if at >= size else m for at, m in enumerate(most)]
    left_out = {-v: size for v, (size, _) in enumerate(items, 1)}
    lost = {-v: worth for v, (_, worth) in enumerate(items, 1)}
    problem = build(40, costs=lost, linear=[(left_out, sum(left_out.values()) - room)])
    best = sum(lost.values()) - most[room]
    state = searched(problem, best, start=bytes(40))
    assert (state.cost, state.bound) == (best, 0)
