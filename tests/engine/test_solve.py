import pytest

import edaflow as ef
from edaflow.engine.state import State
from tests.problems import KINDS, brute_force, random_problem

PATH = ef.Problem([[1, 2], [2, 3], [-1, -3]])


@pytest.mark.parametrize("kind", KINDS)
def test_against_brute_force_in_the_users_sense(kind):
    for seed in range(10):
        problem = random_problem(kind, seed, 8).replace(offset=-4, scale=3, maximize=seed % 2 == 1)
        best, result = brute_force(problem), ef.solve(problem, threads=1)
        expected = ("infeasible", None) if best is None else ("optimal", problem.value(best))
        assert (result.status, result.cost) == expected


@pytest.mark.parametrize(
    ("objective", "cost"), [(None, 0), ("min-ones", 1), ("max-ones", 2), ("maxsat", 0)]
)
def test_objectives(objective, cost):
    result = ef.solve(PATH, objective=objective)
    assert (result.status, result.cost) == ("optimal", cost)
    assert ef.verify(PATH, result, objective=objective)


def test_with_no_time_the_start_is_the_answer():
    result = ef.solve(PATH, objective="min-ones", start=[1, 2], method="improving", time_limit=1e-9)
    assert (result.status, result.cost, result.true_variables) == ("feasible", 2, ["1", "2"])


def test_progress_ends_at_the_result():
    seen = []
    ef.solve(PATH, objective="max-ones", start=[2], on_progress=seen.append)
    assert seen[-1][:2] == (2, 2)
    assert all(step.cost <= 2 <= step.bound for step in seen)


def test_a_wrong_answer_from_the_engine_is_never_returned(monkeypatch):
    def careless(problem, run, **_):
        state = State(problem)
        state.best, state.limit = bytes(3), 0
        return state

    monkeypatch.setattr("edaflow.engine.solve.optimise", careless)
    with pytest.raises(ef.InternalError, match="failed its check"):
        ef.solve(PATH)


@pytest.mark.parametrize(
    ("problem", "options", "cause"),
    [
        (PATH, {"start": [1]}, r"cannot start from it: .*\(2 or 3\)"),
        (PATH, {"objective": "best"}, "one of min-ones"),
        (ef.Problem(costs=[1]), {"objective": "min-ones"}, "of its own"),
        (ef.Problem(at_most=[([1, 2, 3], 1)]), {"objective": "maxsat"}, "CNF only"),
        ([[1, 2]], {}, "takes a Problem"),
    ],
)
def test_refusals(problem, options, cause):
    with pytest.raises(ef.InputError, match=cause):
        ef.solve(problem, **options)
