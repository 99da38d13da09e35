"""The objectives that a user can give to a problem that has none, such as a CNF."""

from array import array
from itertools import accumulate, compress, count
from operator import sub

from edaflow.model.errors import InputError
from edaflow.model.problem import Problem
from edaflow.model.rows import Costs, Groups, Rows

OBJECTIVES = ("min-ones", "max-ones", "maxsat")


def with_objective(problem: Problem, objective: str | None) -> Problem:
    """The fewest or the most true variables, or the fewest false clauses; None changes nothing."""
    if objective is None:
        return problem
    if objective not in OBJECTIVES:
        raise InputError(f"the objective must be one of {', '.join(OBJECTIVES)}, not {objective!r}")
    if problem.has_objective:
        raise InputError(f"the problem has an objective of its own, so {objective} does not apply")
    problem = problem.replace(origin=problem.origin._replace(has_objective=True), maximize=False)
    if objective == "maxsat":
        return _all_soft(problem)
    own = problem.own_variables
    ones = array("Q", [1]) * own
    if objective == "min-ones":
        return problem.replace(costs=Costs(array("i", range(1, own + 1)), ones))
    falses = array("i", range(-1, -own - 1, -1))
    return problem.replace(costs=Costs(falses, ones), offset=own, maximize=True)


def _all_soft(problem: Problem) -> Problem:
    """Unit clauses become costs and empty ones a constant. The others are a group each."""
    if problem.linear or problem.origin.format not in ("", "cnf"):
        raise InputError("the objective maxsat applies to a CNF only")
    from edaflow.model.builder import Builder

    clauses, short, longer = problem.clauses, Builder(problem.variables), array("i")
    lengths = list(map(sub, clauses.starts[1:], clauses.starts))
    copied = 0
    for row in compress(count(), map((2).__gt__, lengths)):
        short.add_group(1, [clauses[row]])
        longer += clauses.literals[copied : clauses.starts[row]]
        copied = clauses.starts[row + 1]
    longer += clauses.literals[copied:]
    soft = Rows(array("i", accumulate(filter((1).__lt__, lengths), initial=0)), longer)
    groups = Groups(soft, array("i", range(len(soft) + 1)), array("Q", [1]) * len(soft))
    return short.finish(problem.origin._replace(contradiction="")).replace(groups=groups)
