"""Checks and costs an assignment in exact integers, with no kernel.

It runs before every answer is printed, and within the time limit, so the literals are looked up in
bulk, and NumPy adds up the rows of a problem that is large enough to repay its import.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import compress, pairwise
from operator import itemgetter

from edaflow.model.assignment import Assignment
from edaflow.model.objective import with_objective
from edaflow.model.problem import Problem
from edaflow.model.result import Verdict
from edaflow.model.rows import Groups, LinearRows, Rows

MOST_TERMS_SHOWN = 12
CHUNK = 4096  # literals looked up in one call
LARGE = 500_000  # literals
ROWS_AT_ONCE = 100_000  # so that NumPy's copies stay small
_NEGATED = bytes.maketrans(b"\0\1", b"\1\0")


def check_assignment(problem: Problem, answer: object, objective: str | None = None) -> Verdict:
    """`answer` is anything that `Assignment.of` takes. Whether it is the best is not checked."""
    problem = with_objective(problem, objective)
    truth = _truth_by_literal(completed(problem, Assignment.of(problem, answer)))
    for row in _false_clauses(problem.clauses, truth):
        return _broken(problem, problem.clauses[row], None, 1)
    for row in _false_rows(problem.linear, truth):
        first, last = problem.linear.rows.starts[row : row + 2]
        coefficients, degree = problem.linear.coefficients[first:last], problem.linear.degrees[row]
        return _broken(problem, problem.linear.rows[row], coefficients, degree)
    paid = sum(compress(problem.costs.weights, _held(problem.costs.literals, truth)))
    paid += _unmet_weight(problem.groups, truth)
    cost = problem.value(paid)
    if problem.ceiling is not None and paid >= problem.ceiling:
        return Verdict(False, f"the solution costs {cost}, which is not below the top cost", cost)
    worth = f", and its objective is {cost}" if problem.has_objective else ""
    return Verdict(True, f"the solution meets every hard row{worth}", cost)


def completed(problem: Problem, assignment: Assignment) -> bytes:
    """The user's values, followed by those of the variables for products and soft rows."""
    bits = bytearray(assignment.bits)
    for literals, coefficients, degree in problem.definitions:
        true = (bits[abs(literal) - 1] == (literal > 0) for literal in literals)
        bits.append(sum(compress(coefficients, true)) >= degree)
    return bytes(bits)


def _truth_by_literal(bits: bytes) -> bytes:
    """A negative literal indexes from the end."""
    return b"\0" + bits + bits.translate(_NEGATED)[::-1]


def _held(literals: Sequence[int], truth: bytes) -> bytes:
    """Whether each literal is true. The extra 0 makes `itemgetter` give a tuple even for one."""
    chunks = (literals[start : start + CHUNK] for start in range(0, len(literals), CHUNK))
    return b"".join(bytes(itemgetter(0, *chunk)(truth))[1:] for chunk in chunks)


def _false_clauses(clauses: Rows, truth: bytes) -> Iterator[int]:
    if len(clauses.literals) >= LARGE:
        yield from _false_of_many(clauses, None, truth)
        return
    held = _held(clauses.literals, truth)
    for row, (start, end) in enumerate(pairwise(clauses.starts)):
        if start == end or not (held[start] or 1 in held[start:end]):
            yield row


def _false_rows(linear: LinearRows, truth: bytes) -> Iterator[int]:
    if len(linear.coefficients) >= LARGE:
        yield from _false_of_many(linear.rows, linear, truth)
        return
    held = _held(linear.rows.literals, truth)
    for row, (start, end) in enumerate(pairwise(linear.rows.starts)):
        if sum(compress(linear.coefficients[start:end], held[start:end])) < linear.degrees[row]:
            yield row


def _false_of_many(rows: Rows, linear: LinearRows | None, truth: bytes) -> Iterator[int]:
    """With no `linear`, they are clauses. A running total may wrap, but a row's own sum fits."""
    import numpy as np

    true, literals = np.frombuffer(truth, np.uint8), np.asarray(rows.literals)
    for first in range(0, len(rows), ROWS_AT_ONCE):
        last = first + ROWS_AT_ONCE
        starts = np.asarray(rows.starts[first : last + 1])
        terms = slice(int(starts[0]), int(starts[-1]))
        given = true[literals[terms]].astype(np.int64)
        if linear is not None:
            given *= np.asarray(linear.coefficients[terms])
        sums = np.diff(np.concatenate(([0], given.cumsum()))[starts - starts[0]])
        degrees = 1 if linear is None else np.asarray(linear.degrees[first:last])
        yield from (first + np.flatnonzero(sums < degrees)).tolist()


def _unmet_weight(groups: Groups, truth: bytes) -> int:
    unmet = {bisect_right(groups.starts, row) - 1 for row in _false_clauses(groups.clauses, truth)}
    return sum(map(groups.weights.__getitem__, unmet))


def _broken(
    problem: Problem, literals: Sequence[int], coefficients: Sequence[int] | None, degree: int
) -> Verdict:
    if not literals:
        return Verdict(False, problem.origin.contradiction or "the problem has an empty clause")
    words = [_spelled(problem, literal) for literal in literals[:MOST_TERMS_SHOWN]]
    more = ["..."] if len(literals) > MOST_TERMS_SHOWN else []
    if coefficients is None:
        row = " or ".join(words + more)
    else:
        terms = [f"{a} {word}" for a, word in zip(coefficients, words, strict=False)]
        row = f"{' + '.join(terms + more)} >= {degree}"
    return Verdict(False, f"the solution breaks the hard row ({row})", details={"broken": row})


def _spelled(problem: Problem, literal: int) -> str:
    sign, defined = "~" if literal < 0 else "", abs(literal) - problem.own_variables - 1
    if defined < 0:
        return sign + problem.origin.name(abs(literal))
    factors = problem.definitions.rows[defined]
    return f"{sign}({' '.join(_spelled(problem, factor) for factor in factors)})"
