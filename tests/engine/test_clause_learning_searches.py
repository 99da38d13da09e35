import random

import pytest

from edaflow.engine import core_guided, improving
from edaflow.engine.state import State
from tests.problems import KINDS, brute_force, random_problem

pytestmark = pytest.mark.parametrize("search", [core_guided.search, improving.search])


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
