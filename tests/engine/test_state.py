from itertools import product

import pytest

from edaflow.engine.state import State
from edaflow.model.errors import InternalError
from tests.problems import KINDS, brute_force, build, paid, random_problem


@pytest.mark.parametrize("kind", KINDS)
def test_the_state_keeps_the_cheapest_solution_offered(kind):
    for seed in range(10):
        problem = random_problem(kind, seed, variables=7)
        state = State(problem)
        for values in map(bytes, product((0, 1), repeat=problem.variables)):
            assert state.accepts(values) == (paid(problem, values) is not None)
            if state.accepts(values):
                state.offer(values)
        assert state.cost == brute_force(problem)


def test_an_assignment_that_breaks_a_row_is_refused():
    with pytest.raises(InternalError):
        State(build(2, [[1, 2]])).offer(bytes(2))


def test_a_bound_above_a_known_cost_is_refused():
    state = State(build(2, [[1, 2]], {1: 3, 2: 5}))
    state.offer(bytes([1, 0]))
    with pytest.raises(InternalError):
        state.prove(4)


def test_a_fork_s_counts_reach_its_origin_once():
    state = State(build(2, [[1, 2]]))
    state.counts["nodes"] = 1
    twin = state.fork(0)
    for _ in range(3):
        twin.absorb(state)
        twin.counts["nodes"] += 2
        state.absorb(twin)
    assert state.counts == {"nodes": 7}
