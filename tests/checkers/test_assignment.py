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
