"""What every published method owes its caller, against brute force."""

import random
from functools import cache

import pytest

from edaflow.engine.catalogue import PUBLISHED
from edaflow.engine.optimise import optimise
from edaflow.model.run import Run
from tests.problems import KINDS, brute_force, build, paid, random_problem


def variations(name):
    """The method with one option at a time changed. Presolve alone would solve most small cases."""
    options = PUBLISHED[name].options
    bare = f"{name}:presolve=off" if "presolve" in options else name
    changes = [
        f"{word}={choice}"
        for word, option in options.items()
        for choice in option.choices[1:]
        if word != "presolve"
    ]
    return list(dict.fromkeys([name, bare, *(f"{bare}:{change}" for change in changes)]))


@cache
def case(kind, seed):
    problem = random_problem(kind, seed, variables=9)
    return problem, brute_force(problem)


def solved(problem, method, seed=0, threads=1, **options):
    return optimise(problem, Run(method=method, threads=threads, seed=seed), **options)


def assert_true_of(problem, optimum, state):
    assert state.best is None or optimum <= paid(problem, state.best) <= state.cost
    assert optimum is None or state.bound <= optimum


@pytest.mark.parametrize("name", PUBLISHED)
def test_it_proves_the_optimum_or_else_ends_with_a_solution(name):
    methods = variations(name)
    for kind in KINDS:
        for seed in range(max(16, len(methods))):
            problem, optimum = case(kind, seed)
            method = methods[seed % len(methods)]
            state = solved(problem, method, seed)
            assert_true_of(problem, optimum, state)
            assert (state.best is None) == (optimum is None), (method, kind, seed)
            if PUBLISHED[name].proves:
                assert state.closed and state.cost == optimum, (method, kind, seed)


@pytest.mark.parametrize("name", PUBLISHED)
def test_a_known_solution_is_never_made_worse(name):
    rng = random.Random(name)
    for kind in KINDS:
        for seed in range(4):
            problem, optimum = case(kind, seed)
            guesses = (bytes(rng.choices((0, 1), k=problem.variables)) for _ in range(50))
            start = next((guess for guess in guesses if paid(problem, guess) is not None), None)
            if start is not None:
                state = solved(problem, name, start=start)
                assert_true_of(problem, optimum, state)
                assert state.cost <= paid(problem, start)
                assert state.closed or not PUBLISHED[name].proves


@pytest.mark.parametrize("name", PUBLISHED)
def test_degenerate_problems(name):
    problems = [
        build(0),
        build(0, [[]]),
        build(3, costs={1: 2, -2: 5}),
        build(1, [[1], [-1]], {1: 1}),
        build(2, [[1, -1], [2, 2]], {2: 2**64 - 2}),
        build(2, groups=[(3, [[]]), (2, []), (4, [[1], [-1]]), (1, [[2, -2]])]),
        build(2, costs={1: 1}, linear=[({}, 1)]),
        build(3, costs={1: 1, 2: 2}, linear=[({1: 2**61, 2: 2**60, 3: 1}, 2**60 + 2), ({3: 1}, 0)]),
    ]
    for method in variations(name)[:2]:
        for problem in problems:
            state, optimum = solved(problem, method), brute_force(problem)
            assert_true_of(problem, optimum, state)
            assert (state.best is None) == (optimum is None)
            assert state.closed or not PUBLISHED[name].proves


@cache
def hard_problem():
    rng = random.Random(1)
    clauses = [
        [rng.choice((v, v, v, -v)) for v in rng.sample(range(1, 301), 4)] for _ in range(2000)
    ]
    return build(300, clauses, {v: rng.randint(1, 9) for v in range(1, 301)})


@pytest.mark.parametrize("name", PUBLISHED)
def test_a_work_limit_stops_it_at_the_same_place_each_time(name):
    first, second = (solved(hard_problem(), name, work_limit=20_000_000) for _ in range(2))
    assert not first.closed
    assert (first.best, first.bound, first.counts) == (second.best, second.bound, second.counts)


@pytest.mark.parametrize("name", PUBLISHED)
def test_an_interrupt_ends_it_at_the_next_round(name):
    run, rounds = Run(method=name, threads=1), []

    def observe(state):
        rounds.append(state.bound)
        run.interrupted = len(rounds) >= 3

    assert not optimise(hard_problem(), run, observe=observe).closed
    assert len(rounds) == 3
