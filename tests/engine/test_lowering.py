from itertools import product

import pytest

from edaflow.engine.lowering import with_slack_values, without_groups
from tests.problems import brute_force, build, paid, random_problem


@pytest.mark.parametrize("kind", ["maxsat", "groups", "mixed", "huge"])
def test_every_assignment_pays_the_same(kind):
    for seed in range(25):
        problem = random_problem(kind, seed, variables=3)
        lowered = without_groups(problem)
        assert not lowered.groups
        assert lowered.total_weight == problem.total_weight
        assert brute_force(lowered) == brute_force(problem)
        for values in map(bytes, product((0, 1), repeat=problem.variables)):
            assert paid(lowered, with_slack_values(problem, values)) == paid(problem, values)


def test_units_become_costs_unless_the_other_sign_pays():
    units = [(2, [[-1]]), (4, [[1]]), (8, [[2]]), (16, [[]])]
    lowered = without_groups(build(2, costs={1: 1}, groups=units))
    assert list(lowered.costs.literals) == [1, 3, -2, 4]
    assert list(lowered.costs.weights) == [3, 4, 8, 16]
    assert [list(clause) for clause in lowered.clauses] == [[1, 3], [4]]
