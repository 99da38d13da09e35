"""{0, 1/2} cuts: half the sum of some rows, rounded up.

Such a cut bites when the rows are nearly tight, their degrees add up to an odd number, and the
columns with an odd sum are nearly whole. Gauss-Jordan elimination mod 2 finds these sets of rows.
"""

import cython
from cython.cimports.edaflow.kernels.cover.cuts import CutPool
from cython.cimports.edaflow.kernels.cover.table import Table
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Span,
    Vec,
    bit,
    f32,
    f64,
    i32,
    i64,
    lowest_bit,
    popcount,
    sqrt,
    u8,
    u64,
)

MOST_ROWS = cython.declare(i64, 1500)
MOST_MEMBERS = cython.declare(i64, 30)  # rows in one sum
MOST_TRIED = cython.declare(i64, 500)
MOST_PASSES = cython.declare(i64, 10)  # the sums that are tried add up to this many tables
MOST_SLACK = cython.declare(f64, 0.4)
MOST_WEIGHT = cython.declare(f32, 0.8)  # a sum of weight w is broken by (1 - w) / 2
LARGEST_DEGREE = cython.declare(i64, 1 << 20)  # coefficients are no larger, so sums cannot overflow


def separate(pool: CutPool) -> None:
    system: ParitySystem = ParitySystem(pool.table)
    with cython.nogil:
        system.choose_rows()
        system.fill()
        system.eliminate()
        system.offer(pool)
        pool.watch.spend(system.work)


@cython.final
@cython.cclass
class ParitySystem:
    """Each line has a bit for each odd fractional column, then one for each row in its sum."""

    table: Table
    rows: Vec[i32]
    slack: Vec[f32]  # by row of the table
    fraction: Vec[f32]  # by place: how far the column is from whole, farthest first
    place: Vec[i32]  # by column, or -1
    column_words: i64
    words: i64
    bits: Vec[u64]
    odd: Vec[u8]
    sums: Lists[i32]
    ranks: Vec[f32]
    work: i64

    def __init__(self, table: Table) -> None:
        self.table = table

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def choose_rows(self) -> i32:
        """The tightest rows that have a fractional column, and those columns."""
        nearness = cython.declare(Vec[f32])
        for primal in self.table.primal.view():
            nearness.push_back(-min(primal, 1 - primal))
        self.slack.assign(self.table.rows.size(), 0)
        for row in range(self.table.rows.size()):
            slack: f64 = self.table.slack(row)
            if slack >= MOST_SLACK or self.table.degree[row] > LARGEST_DEGREE:
                continue
            self.slack[row] = max(slack, 0) + 1e-4 * self.table.rows[row].size()
            self.slack[row] += 0.01 * (row >= self.table.hard)
            for literal in self.table.rows[row]:
                if nearness[literal >> 1] < -0.01:
                    self.rows.push_back(row)
                    break
        self.rows.view().sort_by(self.slack.view())
        self.rows.truncate(min(self.rows.size(), MOST_ROWS))
        self.place.assign(nearness.size(), -1)
        fractional = cython.declare(Vec[i32])
        for row in self.rows.view():
            for literal in self.table.rows[row]:
                if nearness[literal >> 1] < -0.01 and self.place[literal >> 1] < 0:
                    self.place[literal >> 1] = 0
                    fractional.push_back(literal >> 1)
        fractional.view().sort_by(nearness.view())
        for column in fractional.view():
            self.place[column] = self.fraction.size()
            self.fraction.push_back(-nearness[column])
        self.work += 8 * self.table.rows.items.size() + 100 * (fractional.size() + self.rows.size())
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def line(self, index: i64) -> Span[u64]:
        return self.bits.slice(index * self.words, (index + 1) * self.words)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def fill(self) -> i32:
        self.column_words = self.fraction.size() // 64 + 1
        self.words = self.column_words + self.rows.size() // 64 + 1
        self.bits.assign(self.rows.size() * self.words, 0)
        for index in range(self.rows.size()):
            literals: Span[i32] = self.table.rows[self.rows[index]]
            coefficients: Span[i64] = self.table.coefficients(self.rows[index])
            parity: i64 = self.table.degree[self.rows[index]]
            for at in range(literals.size()):
                column: i32 = literals[at] >> 1
                if coefficients[at] & 1:
                    parity += (self.table.primal[column] > 0.5) ^ (literals[at] & 1)
                    if self.place[column] >= 0:
                        self.line(index)[self.place[column] >> 6] |= bit(self.place[column])
            self.odd.push_back(parity & 1)
            self.line(index)[self.column_words + (index >> 6)] = bit(index)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def eliminate(self) -> i32:
        count: i64 = self.rows.size()
        used = cython.declare(Vec[u8])
        used.assign(count, False)
        holders = cython.declare(Vec[i32])
        holders.resize(count + 1)
        for place in range(min(self.fraction.size(), 2 * MOST_ROWS)):
            held: i64 = 0
            for index in range(count):
                holders[held] = index
                held += self.line(index)[place >> 6] >> (place & 63) & 1
            self.work += count + held * self.words // 2
            pivot: i32 = -1
            for index in holders.slice(0, held):
                if not used[index]:
                    pivot, used[index] = index, True
                    break
            if pivot < 0:
                continue
            source: Span[u64] = self.line(pivot)
            for index in holders.slice(0, held):
                if index != pivot:
                    target: Span[u64] = self.line(index)
                    for word in range(source.size()):
                        target[word] ^= source[word]
                    self.odd[index] ^= self.odd[pivot]
                    if self.odd[index]:
                        self.consider(target)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def consider(self, line: Span[u64]) -> i32:
        """Keep a line with an odd degree if its cut would be broken."""
        weight: f32 = 0
        rest: u64
        self.work += 30
        for word in range(self.column_words):
            rest = line[word]
            while rest:
                weight += self.fraction[64 * word + lowest_bit(rest)]
                if weight > MOST_WEIGHT:
                    return 0
                rest &= rest - 1
        members: i64 = 0
        for word in range(self.column_words, self.words):
            members += popcount(line[word]) if line[word] else 0
        if members > MOST_MEMBERS:
            return 0
        entries: i64 = 0
        for word in range(self.column_words, self.words):
            rest = line[word]
            while rest:
                row: i32 = self.rows[64 * (word - self.column_words) + lowest_bit(rest)]
                self.sums.items.push_back(row)
                weight += self.slack[row] - 1e-4 * self.table.rows[row].size()
                entries += self.table.rows[row].size()
                rest &= rest - 1
        self.work += 10 * members
        if weight > MOST_WEIGHT:
            self.sums.truncate(self.sums.size())
            return 0
        self.sums.close()
        self.ranks.push_back((weight - 1) / sqrt(entries))
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def offer(self, pool: CutPool) -> i32:
        order = cython.declare(Vec[i32])
        for index in range(self.sums.size()):
            order.push_back(index)
        order.view().sort_by(self.ranks.view())
        self.work += 60 * order.size()
        entries: i64 = 0
        for index in order.slice(0, min(order.size(), MOST_TRIED)):
            if entries > MOST_PASSES * self.table.rows.starts[self.table.hard] + 10_000:
                break
            for row in self.sums[index]:
                pool.add_row(row)
                entries += self.table.rows[row].size()
            for column in pool.touched.view():
                if pool.sums[column] & 1:  # adding a literal is valid, and the smaller costs less
                    pool.add(2 * column + (self.table.primal[column] > 0.5), 1)
                pool.sums[column] >>= 1
            pool.right = (pool.right + 1) >> 1
            pool.finish()
        return 0
