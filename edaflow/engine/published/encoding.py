"""Linear rows for the methods that know only clauses, by the two encodings of Aloul and others."""

from copy import deepcopy

from edaflow.engine.state import State
from edaflow.model.errors import InputError
from edaflow.model.problem import Problem
from edaflow.model.row_clauses import RowEncoder
from edaflow.model.rows import LinearRows

LITERAL_TICKS = 300  # to write one
LITERALS_A_TERM = 100  # about what adders take, so a smaller expansion is the better choice
MOST_EXPANDED = 10_000_000  # literals


def without_rows(state: State, problem: Problem, encoding: str) -> Problem:
    """`problem` with its rows as clauses, and any new variables last. `native` keeps the rows."""
    if encoding == "native" or not problem.linear:
        return problem
    encoder = RowEncoder(problem.variables, deepcopy(problem.clauses), state.check)
    given = len(problem.clauses.literals)
    for literals, coefficients, degree in problem.linear:
        terms = list(zip(coefficients, literals, strict=True))
        if encoding == "expansion":
            room = MOST_EXPANDED + given - len(encoder.clauses.literals)
            if not encoder.expand(terms, degree, room):
                raise InputError(
                    f"expansion takes over {MOST_EXPANDED:,} literals here; try encoding=adder"
                )
        elif encoding == "adder" or not encoder.expand(terms, degree, LITERALS_A_TERM * len(terms)):
            encoder.add_up(terms, degree)
    state.spend(LITERAL_TICKS * (len(encoder.clauses.literals) - given))
    return problem.replace(
        variables=encoder.variables, clauses=encoder.clauses, linear=LinearRows()
    )
