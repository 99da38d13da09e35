import dataclasses

import pytest

import edaflow as ef
from tests.problems import KINDS, paid, random_problem
from tests.stated import parsed, points

CHOICE = ef.Problem([["a", "b"]], costs={"a": 2, "b": 3}, at_most=[(["a", "b", "c"], 1)])


@pytest.mark.parametrize("kind", KINDS)
def test_agrees_with_plain_evaluation_on_every_point(kind):
    for seed in range(8):
        problem = random_problem(kind, seed, variables=6)
        for point in points(problem.variables):
            verdict, weight = ef.verify(problem, point), paid(problem, point)
            assert (verdict.ok, verdict.cost) == (weight is not None, weight)


@pytest.mark.parametrize(
    "answer", [{"a": True}, {1: 1, 2: 0}, ["a", "~b"], [1, -2, -3], [True, False, False], b"\1\0\0"]
)
def test_forms_of_an_answer(answer):
    assert ef.verify(CHOICE, answer).cost == 2


def test_says_which_row_is_broken():
    assert "(a or b)" in ef.verify(CHOICE, ["c"]).message
    assert "1 ~a + 1 ~b + 1 ~c >= 2" in ef.verify(CHOICE, ["a", "c"]).message
    assert "((a ~b) or c)" in ef.verify(parsed("+1 a ~b +1 c >= 1;"), []).message


def test_a_result_must_have_the_cost_that_it_states():
    result = ef.solve(CHOICE)
    assert ef.verify(CHOICE, result)
    assert "not the 1 it claims" in ef.verify(CHOICE, dataclasses.replace(result, cost=1)).message


@pytest.mark.parametrize(
    ("spec", "answer", "cause"),
    [
        (CHOICE, ["d"], "no variable 'd'"),
        (CHOICE, ["a", "~a"], "both true and false"),
        (CHOICE, {"a": 2}, "0 or 1"),
        (CHOICE, None, "mapping or a list"),
        ("choice.opb", [], "or a Problem, not a str"),
        (parsed(".i 1\n.o 1\n1 1\n"), [1], "must be a Cover"),
    ],
)
def test_refusals(spec, answer, cause):
    with pytest.raises(ef.InputError, match=cause):
        ef.verify(spec, answer)


@pytest.mark.parametrize("kind", KINDS)
def test_the_path_for_large_problems_agrees(monkeypatch, kind):
    monkeypatch.setattr("edaflow.checkers.assignment.LARGE", 1)
    monkeypatch.setattr("edaflow.checkers.assignment.ROWS_AT_ONCE", 3)
    for seed in range(10):
        problem = random_problem(kind, seed, 5)
        for values in points(problem.variables):
            verdict = ef.verify(problem, values)
            assert (verdict.cost if verdict else None) == paid(problem, values)


def test_a_running_total_that_wraps_leaves_each_row_exact(monkeypatch):
    monkeypatch.setattr("edaflow.checkers.assignment.LARGE", 1)
    rows = [({1: 2**61, 2: 2**61 - 1}, 2**61)] * 9 + [({2: 2**61 - 1, 3: 2**61}, 2**61)]
    problem = ef.Problem(at_least=rows)
    assert [bool(ef.verify(problem, [1, 1, last])) for last in (0, 1)] == [False, True]
