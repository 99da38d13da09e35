"""Every exact method against brute force, run to the end and stopped at random points."""

import random

import pytest

from edaflow.engine.optimise import optimise
from edaflow.model.problem import Problem
from edaflow.model.run import Run
from tests.problems import KINDS, brute_force, paid, random_problem

METHODS = ["auto", "branch-and-bound"]


def solved(problem, method="auto", threads=1, seed=0, **options):
    return optimise(problem, Run(method=method, threads=threads, seed=seed), **options)


@pytest.mark.parametrize("kind", KINDS)
def test_the_optimum_is_found_and_proved(kind):
    for seed in range(120):
        problem = random_problem(kind, seed, variables=9)
        optimum = brute_force(problem)
        for method in METHODS:
            state = solved(problem, method)
            assert state.closed and state.cost == optimum, (method, seed)
            assert optimum is None or paid(problem, state.best) == optimum


@pytest.mark.parametrize("kind", KINDS)
def test_a_known_solution_is_never_made_worse(kind):
    rng = random.Random(kind)
    for seed in range(80):
        problem = random_problem(kind, seed, variables=8)
        guesses = (bytes(rng.choices((0, 1), k=problem.variables)) for _ in range(50))
        start = next((guess for guess in guesses if paid(problem, guess) is not None), None)
        if start is not None:
            assert solved(problem, start=start, work_limit=0).cost <= paid(problem, start)
            assert solved(problem, start=start).cost == brute_force(problem)


def test_thousands_of_parts_take_work_in_proportion():
    pentagons = [[at + 1, at - at % 5 + (at + 1) % 5 + 1] for at in range(10_000)]
    state = optimise(Problem(pentagons, costs=[3] * 10_000), Run(threads=1), work_limit=400_000_000)
    assert (state.bound, state.cost) == (18_000, 18_000)
