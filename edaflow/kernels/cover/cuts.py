"""Collects the cuts that the separators find, and adds the deepest of them to a table.

Cuts are derived in whole numbers. The LP point only says which ones are worth having.
"""

import cython
from cython.cimports.edaflow.kernels.cover.table import Table, level
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Span,
    Vec,
    f32,
    f64,
    i32,
    i64,
    sqrt,
    u8,
)
from cython.cimports.edaflow.kernels.watch import Watch

LEAST_VIOLATION = cython.declare(f64, 0.02)  # as a share of the largest coefficient
MOST_PARALLEL = cython.declare(f32, 0.8)  # the cosine between two cuts of one round
LARGEST_SUM = cython.declare(f64, 2.0**40)  # of a cut's coefficients; sums of cuts cannot overflow


@cython.final
@cython.cclass
class CutPool:
    """A separator builds `sums . x >= right` with `add` and `add_row`, then calls `finish`."""

    watch: Watch
    table: Table
    sums: Vec[i64]  # by column, and signed
    listed: Vec[u8]
    touched: Vec[i32]
    right: i64
    cuts: Lists[i32]
    coefficients: Vec[i64]
    degrees: Vec[i64]
    norms: Vec[f32]
    ranks: Vec[f32]  # minus the distance from the LP point

    def __init__(self, table: Table, watch: Watch) -> None:
        self.table, self.watch = table, watch
        self.sums.assign(table.cost.size(), 0)
        self.listed.assign(table.cost.size(), False)

    def __len__(self) -> int:
        return self.cuts.size()

    def strengthened(self, most: i64, entries: i64, idle: f64) -> Table:
        """The table with new cuts, and without the old ones whose dual is at most `idle`."""
        table: Table = Table()
        table.cost, table.ids, table.primal = self.table.cost, self.table.ids, self.table.primal
        table.taken, table.paid = self.table.taken, self.table.paid
        table.settled = self.table.settled
        rows = cython.declare(Vec[i32])
        names = cython.declare(Vec[i32])
        for row in range(self.table.rows.size()):
            largest: i64 = 0
            if row >= self.table.hard:
                for coefficient in self.table.coefficients(row):
                    largest = max(largest, coefficient)
            if row < self.table.hard or self.table.dual[row] * largest > idle:
                rows.push_back(row)
        for literal in range(2 * table.cost.size()):
            names.push_back(literal)
        with cython.nogil:
            table.extract(self.table, rows.view(), names.view())
            self.select(table, most, entries)
            self.watch.spend(3 * table.rows.items.size() + 20 * rows.size())
        return table

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add(self, literal: i32, coefficient: i64) -> i32:
        """Add a term to the left-hand side."""
        if not self.listed[literal >> 1]:
            self.listed[literal >> 1] = True
            self.touched.push_back(literal >> 1)
        self.sums[literal >> 1] += -coefficient if literal & 1 else coefficient
        self.right -= coefficient if literal & 1 else 0
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add_row(self, row: i64) -> i32:
        literals: Span[i32] = self.table.rows[row]
        coefficients: Span[i64] = self.table.coefficients(row)
        for at in range(literals.size()):
            self.add(literals[at], coefficients[at])
        self.right += self.table.degree[row]
        return self.watch.spend(5 * literals.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def finish(self) -> i32:
        """Keep the cut if the LP point breaks it, and start the next."""
        self.touched.view().sort()
        degree: i64 = self.right
        for column in self.touched.view():
            degree -= min(self.sums[column], 0)
        first: i64 = self.coefficients.size()
        violation: f64 = degree
        largest: f64 = 0
        squares: f64 = 1e-9
        total: f64 = 0
        for column in self.touched.view():
            coefficient: i64 = min(abs(self.sums[column]), degree)
            if coefficient > 0:
                literal: i32 = 2 * column + (self.sums[column] < 0)
                self.cuts.items.push_back(literal)
                self.coefficients.push_back(coefficient)
                size: f64 = coefficient
                violation -= size * level(self.table.primal.view(), literal)
                largest, squares, total = max(largest, size), squares + size * size, total + size
            self.sums[column], self.listed[column] = 0, False
        self.watch.spend(50 + 30 * self.touched.size())
        self.touched.clear()
        self.right = 0
        if violation > LEAST_VIOLATION * largest and 0 < total < LARGEST_SUM and degree <= total:
            self.cuts.close()
            self.degrees.push_back(degree)
            self.norms.push_back(sqrt(squares))
            self.ranks.push_back(-violation / sqrt(squares))
        else:
            self.cuts.items.truncate(first)
            self.coefficients.truncate(first)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def coefficients_of(self, cut: i64) -> Span[i64]:
        return self.coefficients.slice(self.cuts.starts[cut], self.cuts.starts[cut + 1])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def is_parallel(self, cut: i64, chosen: Span[i32], dense: Span[f32]) -> cython.bint:
        """`dense` is all zeros, by literal, and is left so."""
        for at in range(self.cuts.starts[cut], self.cuts.starts[cut + 1]):
            dense[self.cuts.items[at]] = self.coefficients[at]
        parallel: cython.bint = False
        for other in chosen:
            product: f32 = 0
            for at in range(self.cuts.starts[other], self.cuts.starts[other + 1]):
                product += dense[self.cuts.items[at]] * self.coefficients[at]
            parallel = product > MOST_PARALLEL * self.norms[cut] * self.norms[other]
            if parallel:
                break
        for literal in self.cuts[cut]:
            dense[literal] = 0
        return parallel

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def select(self, table: Table, most: i64, entries: i64) -> i32:
        """Add up to `most` cuts, with about this many entries in all."""
        order = cython.declare(Vec[i32])
        chosen = cython.declare(Vec[i32])
        dense = cython.declare(Vec[f32])
        dense.assign(2 * table.cost.size(), 0)
        for cut in range(self.cuts.size()):
            order.push_back(cut)
        order.view().sort_by(self.ranks.view())
        added: i64 = 0
        for cut in order.slice(0, min(order.size(), 10 * most)):
            if chosen.size() >= most or added > entries:
                break
            self.watch.spend(added)
            if not self.is_parallel(cut, chosen.view(), dense.view()):
                chosen.push_back(cut)
                added += self.cuts[cut].size()
                table.add_linear(self.cuts[cut], self.coefficients_of(cut), self.degrees[cut], 0)
        return 0
