import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import edaflow as ef
from tests.stated import VARIABLES, clauses, literals, points, total, values_by_point

terms = st.dictionaries(literals, st.integers(-5, 5))
rows = st.lists(st.tuples(terms, st.integers(-4, 6)), max_size=1)
MATRIX = [[1, 1, 0, 0], [0, 1, 1, 0], [0, 0, 1, 1]]


def summed(coefficients, point):
    return total([(a, [literal]) for literal, a in coefficients.items()], point)


def hold(members, point):
    return all(summed(dict.fromkeys(clause, 1), point) for clause in members)


@given(
    st.lists(clauses, max_size=2),
    terms,
    st.tuples(rows, rows, rows),
    st.lists(st.tuples(st.integers(0, 9), st.lists(clauses, max_size=2)), max_size=3),
    st.booleans(),
)
def test_a_stated_problem_means_what_it_says(hard, costs, linear, groups, maximize):
    least, most, exactly = linear
    problem = ef.Problem(
        hard,
        costs=costs,
        at_least=least,
        at_most=most,
        exactly=exactly,
        groups=groups,
        variables=VARIABLES,
        maximize=maximize,
    )
    sign = -1 if maximize else 1
    assert values_by_point(problem) == {
        p: summed(costs, p) + sign * sum(w for w, members in groups if not hold(members, p))
        for p in points()
        if hold(hard, p)
        and all(summed(row, p) >= k for row, k in least + exactly)
        and all(summed(row, p) <= k for row, k in most + exactly)
    }


def test_names():
    problem = ef.Problem(
        [["a", "b"], ["~a", "c"]],
        costs={"a": 1, "b": 5, "c": 2},
        at_most=[(["a", "b", "c"], 2)],
        soft=[(1, ["-c", "b"])],
    )
    result = ef.solve(problem)
    assert (result.status, result.cost) == ("optimal", 4)
    assert dict(result.solution) == {"a": True, "b": False, "c": True}
    assert (result.solution["~b"], result.solution[3]) == (True, True)
    assert result.solution.literals == [1, -2, 3]
    assert "d" not in result.solution


@pytest.mark.parametrize(
    "form", [list, np.array, lambda m: np.array(m, float), sparse.csc_matrix, sparse.coo_array]
)
def test_a_covering_matrix(form):
    result = ef.solve(ef.Problem.from_matrix(form(MATRIX), np.array([1, 5, 2, 9])))
    assert (result.cost, result.true_variables) == (3, ["1", "3"])
    assert ef.solve(ef.Problem.from_matrix(form(MATRIX), demand=[2, 1, 1])).cost == 3


def test_numpy_clauses():
    assert ef.Problem(np.array([[1, -2], [2, 3]])) == ef.Problem([[1, -2], [2, 3]])


def test_problems_and_results_pickle():
    problem = ef.Problem([["a", "b"]], costs={"a": 2, "b": 1})
    assert pickle.loads(pickle.dumps(problem)) == problem
    assert pickle.loads(pickle.dumps(ef.solve(problem))).solution == {"a": False, "b": True}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"clauses": [1, 2]}, "a clause must be a list"),
        ({"clauses": ["ab"]}, "a clause must be a list"),
        ({"clauses": [[1, 0]]}, "not 0"),
        ({"clauses": [[True]]}, "not True"),
        ({"clauses": [[2**40]]}, "from 1 to 100000000"),
        ({"clauses": [[3]], "variables": 2}, "from 1 to 2"),
        ({"clauses": [[1, "a"]]}, "all names or all numbers"),
        ({"clauses": [["a", 1]]}, "all names or all numbers"),
        ({"clauses": [["a b"]]}, "one word"),
        ({"clauses": [["c"]], "variables": ["a", "b"]}, "not among"),
        ({"variables": ["a", "a"]}, "distinct"),
        ({"variables": -1}, "from 0"),
        ({"costs": {1: 0.5}}, "whole number"),
        ({"costs": {1: float("nan")}}, "whole number"),
        ({"clauses": [[3]], "costs": [1, 2]}, "2 costs for 3 variables"),
        ({"costs": [2**64, 1]}, "cannot be held exactly"),
        ({"at_most": [[1, 2, 3]]}, r"\(literals, k\)"),
        ({"soft": [(-1, [1])]}, "0 or more"),
        ({"soft": [([1], 2)]}, "a weight"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(ef.InputError, match=cause):
        ef.Problem(**arguments)


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [([[1], [1, 1]], "differ in length"), (np.ones(3), "two dimensions"), ([[0.5]], "whole")],
)
def test_refused_matrices(matrix, cause):
    with pytest.raises(ef.InputError, match=cause):
        ef.Problem.from_matrix(matrix)
