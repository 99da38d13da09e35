import pytest

from edaflow.model.shuffle import shuffled
from tests.problems import KINDS, brute_force, random_problem


@pytest.mark.parametrize("kind", KINDS)
def test_a_shuffled_copy_has_the_same_optimum(kind):
    for seed in range(10):
        problem = random_problem(kind, seed, variables=7)
        assert brute_force(shuffled(problem, seed, flip_signs=seed % 2)) == brute_force(problem)


def test_copies_differ_and_repeat():
    problem = random_problem("mixed", 1)
    assert shuffled(problem, 1) == shuffled(problem, 1) != shuffled(problem, 2)
