"""Copies of a problem that differ only in order, for timings that no lucky order can flatter."""

import random
from array import array
from itertools import accumulate

from edaflow.model.problem import Problem
from edaflow.model.rows import Costs, Groups, LinearRows, Rows


def shuffled(problem: Problem, seed: int, *, flip_signs: bool = False) -> Problem:
    """The problem with its variables, rows and literals in a random order, and without names."""
    rng = random.Random(seed)

    def mixed(count: int) -> list[int]:
        return rng.sample(range(count), count)

    signs = (1, -1) if flip_signs else (1,)
    names = [0, *((at + 1) * rng.choice(signs) for at in mixed(problem.variables))]
    names += [-name for name in reversed(names[1:])]  # so that a negative literal indexes too

    def renamed(literals: "array[int]") -> list[int]:
        return [names[literals[at]] for at in mixed(len(literals))]

    def terms(literals: "array[int]", weights: "array[int]") -> dict[int, int]:
        return {names[literals[at]]: weights[at] for at in mixed(len(literals))}

    rows = [(terms(literals, weights), degree) for literals, weights, degree in problem.linear]
    rng.shuffle(rows)
    costs = terms(problem.costs.literals, problem.costs.weights)
    groups, order = problem.groups, mixed(len(problem.groups))
    members = [range(groups.starts[group], groups.starts[group + 1]) for group in order]
    return Problem.from_arrays(
        problem.variables,
        clauses=Rows.of(renamed(problem.clauses[row]) for row in mixed(len(problem.clauses))),
        linear=LinearRows(
            Rows.of(row for row, _ in rows),
            array("q", (weight for row, _ in rows for weight in row.values())),
            array("q", (degree for _, degree in rows)),
        ),
        costs=Costs(array("i", costs), array("Q", costs.values())),
        groups=Groups(
            Rows.of(renamed(groups.clauses[row]) for member in members for row in member),
            array("i", accumulate(map(len, members), initial=0)),
            array("Q", (groups.weights[group] for group in order)),
        ),
        offset=problem.offset,
        maximize=problem.maximize,
    ).replace(scale=problem.scale, ceiling=problem.ceiling)
