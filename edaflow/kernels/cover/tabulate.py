"""From a problem to its table, and back."""

from collections.abc import Sequence

import cython
from cython.cimports.edaflow.kernels.cover.table import Table
from cython.cimports.edaflow.kernels.native import (
    Span,
    Vec,
    as_bytes,
    as_ints,
    as_longs,
    as_words,
    i32,
    i64,
    int_array,
    long_array,
    to_bytes,
    u8,
    u64,
    word_array,
)
from cython.cimports.edaflow.kernels.watch import Watch

from edaflow.model.problem import Problem
from edaflow.model.rows import Costs, LinearRows, Rows

CLAUSES_A_LOOK = cython.declare(i64, 16384)
CLAUSE_TICKS = cython.declare(i64, 60)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def encoded(table: Table, literal: i32) -> i32:
    column: i32 = abs(literal) - 1
    return 2 * column + (table.ids[column] != literal)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def add_clause(table: Table, literals: Span[i32]) -> i32:
    """Sort the clause and drop its repeats. One with both signs of a variable is left out."""
    first: i64 = table.rows.items.size()
    rising: cython.bint = True
    for at in range(literals.size()):
        table.rows.items.push_back(encoded(table, literals[at]))
        rising = rising and (at == 0 or abs(literals[at - 1]) < abs(literals[at]))
    if not rising:
        clause: Span[i32] = table.rows.items.slice(first, first + literals.size())
        clause.sort()
        kept: i64 = 1
        for at in range(1, clause.size()):
            if clause[at] == clause[kept - 1] ^ 1:
                table.rows.items.truncate(first)
                return 0
            if clause[at] != clause[kept - 1]:
                clause[kept] = clause[at]
                kept += 1
        table.rows.items.truncate(first + kept)
    return table.close_clause(0)


@cython.cfunc
@cython.exceptval(-1, check=False)
def add_linear_rows(table: Table, linear: LinearRows) -> i32:
    starts: Span[i32] = as_ints(linear.rows.starts)
    literals: Span[i32] = as_ints(linear.rows.literals)
    coefficients: Span[i64] = as_longs(linear.coefficients)
    degrees: Span[i64] = as_longs(linear.degrees)
    row_literals = cython.declare(Vec[i32])
    row_coefficients = cython.declare(Vec[i64])
    by_column = cython.declare(Vec[i64])
    by_column.resize(table.cost.size())
    for row in range(degrees.size()):
        row_literals.clear()
        row_coefficients.clear()
        for at in range(starts[row], starts[row + 1]):
            row_literals.push_back(encoded(table, literals[at]))
            by_column[abs(literals[at]) - 1] = coefficients[at]
        row_literals.view().sort()
        for literal in row_literals.view():
            row_coefficients.push_back(by_column[literal >> 1])
        table.add_linear(row_literals.view(), row_coefficients.view(), degrees[row], 0)
        table.hard += 1
    return 0


def tabulate(problem: Problem, watch: Watch, solution: bytes | None = None) -> Table:
    """The table of a validated problem, without its groups. The LP point is `solution`, or zero."""
    table: Table = Table()
    variables: i32 = problem.variables
    for column in range(variables):
        table.add_column(column + 1, 0, 0)
    paying: Span[i32] = as_ints(problem.costs.literals)
    weights: Span[u64] = as_words(problem.costs.weights)
    for at in range(paying.size()):
        table.ids[abs(paying[at]) - 1] = paying[at]
        table.cost[abs(paying[at]) - 1] = weights[at]
    if solution is not None:
        values: Span[u8] = as_bytes(solution)
        for column in range(min(variables, values.size())):
            table.primal[column] = (values[column] != 0) == (table.ids[column] > 0)
    starts: Span[i32] = as_ints(problem.clauses.starts)
    literals: Span[i32] = as_ints(problem.clauses.literals)
    table.rows.items.reserve(literals.size())
    with cython.nogil:
        for at in range(starts.size() - 1):
            add_clause(table, literals.slice(starts[at], starts[at + 1]))
            if at % CLAUSES_A_LOOK == CLAUSES_A_LOOK - 1:
                watch.spend(CLAUSE_TICKS * CLAUSES_A_LOOK)
    add_linear_rows(table, problem.linear)
    return table


@cython.cfunc
def rows_between(table: Table, first: i64, last: i64) -> Rows:
    starts = cython.declare(Vec[i32])
    literals = cython.declare(Vec[i32])
    for row in range(first, last + 1):
        starts.push_back(table.rows.starts[row] - table.rows.starts[first])
    literals.reserve(starts.back())
    for literal in table.rows.items.slice(table.rows.starts[first], table.rows.starts[last]):
        literals.push_back(-(literal >> 1) - 1 if literal & 1 else (literal >> 1) + 1)
    return Rows(int_array(starts.view()), int_array(literals.view()))


def as_problem(table: Table) -> Problem:
    """The hard rows as a problem of their own, in which variable `j + 1` is column `j`."""
    paying = cython.declare(Vec[i32])
    weights = cython.declare(Vec[u64])
    for column in range(table.cost.size()):
        if table.cost[column]:
            paying.push_back(column + 1)
            weights.push_back(table.cost[column])
    entries: i64 = table.rows.starts[table.hard] - table.rows.starts[table.clauses]
    linear = LinearRows(
        rows_between(table, table.clauses, table.hard),
        long_array(table.linear_coefficients.slice(0, entries)),
        long_array(table.degree.slice(table.clauses, table.hard)),
    )
    return Problem.from_arrays(
        table.cost.size(),
        clauses=rows_between(table, 0, table.clauses),
        linear=linear,
        costs=Costs(int_array(paying.view()), word_array(weights.view())),
    )


def point_of(table: Table) -> bytes:
    """The rounded LP point, as an assignment of `as_problem(table)`."""
    values = cython.declare(Vec[u8])
    for primal in table.primal.view():
        values.push_back(primal > 0.5)
    return to_bytes(values.view())


def ids_of(table: Table, assignment: bytes) -> Sequence[int]:
    """The ids of the columns that an assignment of `as_problem(table)` takes."""
    values: Span[u8] = as_bytes(assignment)
    ids = cython.declare(Vec[i32])
    for column in range(min(table.ids.size(), values.size())):
        if values[column]:
            ids.push_back(table.ids[column])
    return int_array(ids.view())


def assignment_of(problem: Problem, taken: Sequence[int]) -> bytes:
    """The assignment that takes the columns with these ids and leaves out all others."""
    values = cython.declare(Vec[u8])
    values.assign(problem.variables, 0)
    for literal in as_ints(problem.costs.literals):
        values[abs(literal) - 1] = literal < 0
    for literal in as_ints(taken):
        if not 0 < abs(literal) <= values.size():
            raise ValueError("the ids are of another problem")
        values[abs(literal) - 1] = literal > 0
    return to_bytes(values.view())
