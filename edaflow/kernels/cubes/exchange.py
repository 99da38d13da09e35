"""Makes a cover cheaper without making it larger, one column at a time."""

from __future__ import annotations

from array import array

import cython
from cython.cimports.edaflow.kernels.native import (
    Span,
    Vec,
    as_bytes,
    as_ints,
    i32,
    i64,
    to_bytes,
    u8,
)

from edaflow.model.rows import Rows


def cheapen(rows: Rows, costs: array[int], chosen: bytes) -> bytes:
    """Drop needless columns, and swap any for a cheaper one that covers what it alone covers."""
    cover: Exchange = Exchange(rows, costs, chosen)
    with cython.nogil:
        while cover.sweep():
            pass
    return to_bytes(cover.chosen.view())


@cython.final
@cython.cclass
class Exchange:
    starts: Span[i32]
    variables: Span[i32]
    costs: Span[i32]
    chosen: Vec[u8]
    column_starts: Vec[i32]
    column_rows: Vec[i32]
    coverers: Vec[i32]  # by row: how many chosen columns it has
    hits: Vec[i32]  # by column: scratch, all 0 between uses

    def __init__(self, rows: Rows, costs: array[int], chosen: bytes) -> None:
        self.starts, self.variables = as_ints(rows.starts), as_ints(rows.literals)
        self.costs = as_ints(costs)
        self.chosen.copy(as_bytes(chosen))
        if not self.well_formed():
            raise ValueError("the rows, the costs and the cover do not fit together")
        self.hits.assign(self.costs.size(), 0)
        self.coverers.assign(self.starts.size() - 1, 0)
        self.column_starts.assign(self.costs.size() + 2, 0)
        self.column_rows.assign(self.variables.size(), 0)
        for variable in self.variables:
            self.column_starts[variable + 1] += 1
        for column in range(self.costs.size()):
            self.column_starts[column + 2] += self.column_starts[column + 1]
        for row in range(self.coverers.size()):
            for variable in self.row(row):
                self.column_rows[self.column_starts[variable]] = row
                self.column_starts[variable] += 1
                self.coverers[row] += self.chosen[variable - 1] != 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def well_formed(self) -> cython.bint:
        for row in range(self.starts.size() - 1):
            if not 0 <= self.starts[row] <= self.starts[row + 1] <= self.variables.size():
                return False
        for variable in self.variables:
            if not 1 <= variable <= self.costs.size():
                return False
        return not self.starts.empty() and self.chosen.size() == self.costs.size()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def row(self, row: i64) -> Span[i32]:
        return self.variables.slice(self.starts[row], self.starts[row + 1])

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def rows_of(self, column: i64) -> Span[i32]:
        return self.column_rows.slice(self.column_starts[column], self.column_starts[column + 1])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose(self, column: i64, chosen: cython.bint) -> cython.void:
        self.chosen[column] = chosen
        for row in self.rows_of(column):
            self.coverers[row] += 1 if chosen else -1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def sweep(self) -> cython.bint:
        """Try each chosen column once, and say whether any went."""
        changed: cython.bint = False
        for column in range(self.chosen.size()):
            if self.chosen[column]:
                self.choose(column, False)
                best = self.cheapest_repair(column)
                if best >= 0:
                    self.choose(best, True)
                changed = changed or best != column
        return changed

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def cheapest_repair(self, column: i64) -> i64:
        """The best column for all rows that dropping `column` has left open, or -1 if none is."""
        open_rows: i32 = 0
        best: i64 = column
        for row in self.rows_of(column):
            if not self.coverers[row]:
                open_rows += 1
                for variable in self.row(row):
                    self.hits[variable - 1] += 1
        for row in self.rows_of(column):
            if not self.coverers[row]:
                for variable in self.row(row):
                    other: i64 = variable - 1
                    if self.hits[other] == open_rows and self.costs[other] < self.costs[best]:
                        best = other
                    self.hits[other] = 0
        return best if open_rows else -1
