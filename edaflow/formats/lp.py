"""The CPLEX LP format, which HiGHS, SCIP, CBC and Gurobi read."""

from collections.abc import Iterable, Iterator
from itertools import chain

from edaflow.formats.lowering import SignedTerms, as_linear, signed_objective, signed_rows
from edaflow.model.errors import OutputError
from edaflow.model.problem import Problem

WRITES = (Problem,)
LARGEST_EXACT = 2**53  # its readers hold numbers as doubles
WORDS_A_LINE = 8  # some of them limit a line's length


def write(problem: Problem) -> str:
    """Variables are x1 to xN, since the format forbids many names. Comments keep the user's."""
    lowered = as_linear(problem)
    objective, constant = signed_objective(lowered)
    lines = [f"\\ x{v} {'_'.join(name.split())}" for v, name in enumerate(problem.origin.names, 1)]
    lines.append("Maximize" if problem.maximize else "Minimize")
    lines += _wrapped(["cost:", *_terms(objective), *([_number(constant)] if constant else [])])
    lines.append("Subject To")
    for row, (terms, side) in enumerate(signed_rows(lowered), 1):
        lines += _wrapped([f"r{row}:", *_terms(terms), f">= {_number(side)}"])
    variables = (f"x{variable}" for variable in range(1, max(1, lowered.variables) + 1))
    return "\n".join(chain(lines, ["Binary"], _wrapped(variables), ["End\n"]))


def _terms(terms: SignedTerms) -> list[str]:
    return [f"{_number(coefficient)} x{variable}" for variable, coefficient in terms] or ["0 x1"]


def _number(number: int) -> str:
    if abs(number) > LARGEST_EXACT:
        raise OutputError("readers of LP would round a number above 2^53; write .opb or .wcnf")
    return f"{number:+}"


def _wrapped(words: Iterable[str]) -> Iterator[str]:
    listed = list(words)
    for start in range(0, len(listed), WORDS_A_LINE):
        yield " " + " ".join(listed[start : start + WORDS_A_LINE])
