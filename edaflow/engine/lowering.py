"""Restates soft clauses and groups as hard clauses and costs, for searches that know no others."""

from edaflow.kernels.slack import Slack
from edaflow.model.problem import Problem
from edaflow.model.rows import Groups


def without_groups(problem: Problem) -> Problem:
    """The same problem with a costed slack variable for each group, after the original variables.

    A group that is one unit clause becomes a plain cost. Bounds and the total weight carry over.
    A solution, cut to the original variables, pays no more there than it does here.
    """
    if not problem.groups:
        return problem
    slack = Slack(problem)
    return problem.replace(
        variables=slack.variables(),
        clauses=slack.clauses(problem.clauses),
        costs=slack.costs(),
        groups=Groups(),
    )


def with_slack_values(problem: Problem, values: bytes) -> bytes:
    """A solution of `problem` as a solution of `without_groups(problem)` that pays the same."""
    return Slack(problem).extend(values) if problem.groups else values
