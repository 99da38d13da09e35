"""Checks and costs an assignment, fast enough to run on every solution that a search offers."""

import cython
from cython.cimports.edaflow.kernels.native import (
    Span,
    as_bytes,
    as_ints,
    as_longs,
    as_words,
    i32,
    i64,
    u8,
    u64,
)

from edaflow.model.problem import Problem
from edaflow.model.rows import Rows


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def is_true(literal: i32, values: Span[u8]) -> cython.bint:
    return (values[abs(literal) - 1] != 0) == (literal > 0)


@cython.final
@cython.cclass
class CheckedRows:
    """A view of `Rows` whose indices are known to be in range."""

    starts: Span[i32]
    literals: Span[i32]
    count: i64

    def __init__(self, rows: Rows, variables: i32) -> None:
        self.starts = as_ints(rows.starts)
        self.literals = as_ints(rows.literals)
        self.count = self.starts.size() - 1
        if self.count < 0 or self.starts[0] or self.starts[self.count] != self.literals.size():
            raise ValueError("row starts do not span the literals")
        for row in range(self.count):
            if self.starts[row] > self.starts[row + 1]:
                raise ValueError("row starts decrease")
        check_literals(self.literals, variables)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def all_hold(self, first: i64, last: i64, values: Span[u8]) -> cython.bint:
        for row in range(first, last):
            for at in range(self.starts[row], self.starts[row + 1]):
                if is_true(self.literals[at], values):
                    break
            else:
                return False
        return True


@cython.cfunc
@cython.exceptval(-1, check=False)
def check_literals(literals: Span[i32], variables: i32) -> i32:
    for at in range(literals.size()):
        if literals[at] == 0 or not -variables <= literals[at] <= variables:
            raise ValueError(f"literal {literals[at]} is out of range")
    return 0


@cython.final
@cython.cclass
class Evaluator:
    """Building one validates every index of the problem, on which the other kernels rely."""

    problem: object  # owns what the spans view
    variables: i32
    clauses: CheckedRows
    linear: CheckedRows
    soft: CheckedRows
    coefficients: Span[i64]
    degrees: Span[i64]
    cost_literals: Span[i32]
    cost_weights: Span[u64]
    group_starts: Span[i32]
    group_weights: Span[u64]

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.variables = problem.variables
        self.clauses = CheckedRows(problem.clauses, self.variables)
        self.linear = CheckedRows(problem.linear.rows, self.variables)
        self.soft = CheckedRows(problem.groups.clauses, self.variables)
        self.coefficients = as_longs(problem.linear.coefficients)
        self.degrees = as_longs(problem.linear.degrees)
        self.cost_literals = as_ints(problem.costs.literals)
        self.cost_weights = as_words(problem.costs.weights)
        self.group_starts = as_ints(problem.groups.starts)
        self.group_weights = as_words(problem.groups.weights)
        check_literals(self.cost_literals, self.variables)
        if not self.sizes_agree():
            raise ValueError("the problem's arrays differ in length")

    @cython.cfunc
    @cython.exceptval(check=False)
    def sizes_agree(self) -> cython.bint:
        if self.group_starts.size() != self.group_weights.size() + 1:
            return False
        for group in range(self.group_weights.size()):
            if not 0 <= self.group_starts[group] <= self.group_starts[group + 1] <= self.soft.count:
                return False
        return (
            self.coefficients.size() == self.linear.literals.size()
            and self.degrees.size() == self.linear.count
            and self.cost_weights.size() == self.cost_literals.size()
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def linear_rows_hold(self, values: Span[u8]) -> cython.bint:
        for row in range(self.linear.count):
            total: i64 = 0
            for at in range(self.linear.starts[row], self.linear.starts[row + 1]):
                if is_true(self.linear.literals[at], values):
                    total += self.coefficients[at]
            if total < self.degrees[row]:
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def paid(self, values: Span[u8]) -> u64:
        total: u64 = 0
        for at in range(self.cost_literals.size()):
            if is_true(self.cost_literals[at], values):
                total += self.cost_weights[at]
        for at in range(self.group_weights.size()):
            if not self.soft.all_hold(self.group_starts[at], self.group_starts[at + 1], values):
                total += self.group_weights[at]
        return total

    def cost(self, assignment: bytes) -> int | None:
        """The weight that `assignment` pays, or None if it breaks a hard row."""
        values: Span[u8] = as_bytes(assignment)
        if values.size() != self.variables:
            raise ValueError("the assignment has the wrong length")
        if self.clauses.all_hold(0, self.clauses.count, values) and self.linear_rows_hold(values):
            return self.paid(values)
        return None
