import random

import pytest

from edaflow.engine.optimise import optimise
from edaflow.model.run import Run
from tests.problems import KINDS, brute_force, build, paid, random_problem


def walked(problem, work=3_000_000, seed=0, start=None):
    run = Run(method="local-search", threads=1, seed=seed)
    return optimise(problem, run, work_limit=work, start=start)


@pytest.mark.parametrize("kind", KINDS)
def test_finds_the_optimum_of_small_problems(kind):
    for seed in range(25):
        problem = random_problem(kind, seed, variables=8)
        best, state = brute_force(problem), walked(problem)
        assert state.cost == best, seed
        if best is not None:
            assert paid(problem, state.best) == best
            assert state.bound == 0


def test_runs_repeat():
    problem = random_problem("mixed", 3, variables=200)
    first, second = (walked(problem, work=20_000_000, seed=7) for _ in range(2))
    assert (first.best, first.limit) == (second.best, second.limit)


def test_a_conflict_among_unit_consequences_proves_that_there_is_no_solution():
    assert walked(build(2, [[1], [-1, 2]], linear=[({-1: 2, -2: 3}, 2)])).infeasible
    assert walked(build(1, [[]])).infeasible


def test_a_problem_with_no_variables():
    assert walked(build(0)).cost == 0
    assert walked(build(0, groups=[(5, [[]]), (3, [])])).cost == 5


def test_pays_for_a_group_whose_literals_are_forced_false():
    assert walked(build(2, [[-1]], {2: 1}, groups=[(4, [[1]]), (2, [[1], [2]])])).cost == 6


def test_improves_on_a_known_solution():
    problem = build(6, [[v, v + 1] for v in range(1, 6)], dict.fromkeys(range(1, 7), 1))
    assert walked(problem, start=bytes([1] * 6)).cost == 3


def test_keeps_every_net_of_a_planted_routing():
    """Each net is a group of connections, each of which needs one track that no rival has."""
    rng, tracks = random.Random(1), 5
    planted = [rng.randrange(tracks) for _ in range(300)]
    on = [[c * tracks + t + 1 for t in range(tracks)] for c in range(300)]
    pairs = [rng.sample(range(300), 2) for _ in range(1500)]
    rivals = [(a, b) for a, b in pairs if planted[a] != planted[b]]
    exclusive = [[-x, -y] for a, b in rivals for x, y in zip(on[a], on[b], strict=True)]
    nets = [(1, on[first : first + 3]) for first in range(0, 300, 3)]
    assert walked(build(300 * tracks, exclusive, groups=nets), work=300_000_000).cost == 0


@pytest.mark.parametrize(
    ("name", "best"),
    [("maxsat/404.wcsp.log.wcnf", 114), ("covering/normalized-ii8a1.opb", 54)],
)
def test_reaches_published_optima(shared, name, best):
    from edaflow import read

    problem = read(shared / "data/solve" / name)
    assert problem.value(walked(problem, work=100_000_000).cost) == best
