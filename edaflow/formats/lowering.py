"""Restates a problem for a format that lacks groups or linear rows.

The user's variables keep their numbers, and each of their assignments keeps its best cost.
"""

from array import array
from collections import Counter
from collections.abc import Iterable, Iterator
from copy import deepcopy

from edaflow.model.builder import Builder
from edaflow.model.problem import Problem
from edaflow.model.row_clauses import RowEncoder
from edaflow.model.rows import Costs, Groups, LinearRows

SignedTerms = list[tuple[int, int]]  # (variable, coefficient of either sign)


def as_linear(problem: Problem) -> Problem:
    """With no groups and no ceiling."""
    problem = _relaxed(problem, keep_single=False)
    if problem.ceiling is None:
        return problem
    builder = Builder(problem.variables, deepcopy(problem.clauses), deepcopy(problem.linear))
    paid = zip(problem.costs.literals, problem.costs.weights, strict=True)
    builder.add_row(paid, "<=", problem.ceiling - 1)
    return problem.replace(clauses=builder.clauses, linear=builder.linear, ceiling=None)


def as_clauses(problem: Problem) -> Problem:
    """With no linear rows and no ceiling, and one clause in each group."""
    problem = _relaxed(problem, keep_single=True) if problem.ceiling is None else as_linear(problem)
    if not problem.linear:
        return problem
    encoder = RowEncoder(problem.variables, deepcopy(problem.clauses))
    for literals, coefficients, degree in problem.linear:
        encoder.encode(list(zip(coefficients, literals, strict=True)), degree)
    return problem.replace(
        variables=encoder.variables, clauses=encoder.clauses, linear=LinearRows()
    )


def signed_objective(problem: Problem) -> tuple[SignedTerms, int]:
    """The terms and the constant of the user's objective, for a problem with no groups."""
    unit = -problem.scale if problem.maximize else problem.scale
    weights = (weight * unit for weight in problem.costs.weights)
    terms, constant = _signed(zip(problem.costs.literals, weights, strict=True))
    return terms, problem.offset + constant


def signed_rows(problem: Problem) -> Iterator[tuple[SignedTerms, int]]:
    """Each hard row as `terms >= side`."""
    for clause in problem.clauses:
        terms, constant = _signed((literal, 1) for literal in dict.fromkeys(clause))
        yield terms, 1 - constant
    for literals, coefficients, degree in problem.linear:
        terms, constant = _signed(zip(literals, coefficients, strict=True))
        yield terms, degree - constant


def _signed(terms: Iterable[tuple[int, int]]) -> tuple[SignedTerms, int]:
    net: Counter[int] = Counter()
    constant = 0
    for literal, coefficient in terms:
        net[abs(literal)] += coefficient if literal > 0 else -coefficient
        constant += coefficient if literal < 0 else 0
    return [term for term in net.items() if term[1]], constant


def _relaxed(problem: Problem, keep_single: bool) -> Problem:
    """Gives each group a variable that pays its weight and excuses its clauses."""
    groups = problem.groups
    if not groups or (keep_single and groups.starts == array("i", range(len(groups) + 1))):
        return problem
    variables, clauses, kept = problem.variables, deepcopy(problem.clauses), Groups()
    costs = Costs(problem.costs.literals[:], problem.costs.weights[:])
    for weight, members in groups:
        if keep_single and len(members) == 1:
            kept.clauses.append(members[0])
            kept.starts.append(len(kept.clauses))
            kept.weights.append(weight)
            continue
        variables += 1
        costs.literals.append(variables)
        costs.weights.append(weight)
        for clause in members:
            clauses.append([*clause, variables])
    return problem.replace(variables=variables, clauses=clauses, costs=costs, groups=kept)
