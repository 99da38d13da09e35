import numpy as np
import pytest

import edaflow as ef

PROBLEM = ef.Problem([[1, 2], [-1, 3]], costs={1: 4, 2: 3, 3: 1})


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ef.Problem([{1: False, 2: True}]), "not the mapping"),
        (lambda: ef.Problem([[1, 2]], costs={5, 3}), "no order"),
        (lambda: ef.Problem([[1, 2]], costs=np.array(3)), "must be a list"),
        (lambda: ef.Problem([[1]], costs=[10**5000]), "4000 digits"),
        (lambda: ef.solve(PROBLEM, on_progress=True), "must be a function"),
        (lambda: ef.solve(PROBLEM, start=np.ones((1, 3), int)), "one dimension"),
        # With a 7, both signs of the variable would count as true.
        (lambda: ef.verify(PROBLEM, ef.Assignment(b"\7\0\0", PROBLEM.origin)), "each 0 or 1"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ef.InputError, match=cause):
        call()


@pytest.mark.parametrize("limit", [np.float32(30), 10**400], ids=["float32", "vast"])
def test_numbers_of_other_types_are_numbers(limit):
    result = ef.solve(PROBLEM, seed=np.int64(3), threads=np.int8(1), time_limit=limit)
    assert (result.cost, type(result.seed)) == (3, int)
    assert ef.solve(ef.Problem.from_matrix(np.eye(3), demand=np.array(1))).cost == 3


def test_a_result_is_a_start():
    assert ef.solve(PROBLEM, start=ef.solve(PROBLEM), method="improving", time_limit=1e-9).cost == 3
