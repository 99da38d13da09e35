"""What classical branch and bound asks of a table: an independent set of rows, and a column.

Only a clause whose literals all pay can raise the bound. Its weight is its cheapest column's cost.
"""

from collections.abc import Sequence

import cython
from cython.cimports.edaflow.kernels.cover.table import Table
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Span,
    Vec,
    as_ints,
    f64,
    i32,
    i64,
    int_array,
    u8,
    u64,
)
from cython.cimports.edaflow.kernels.watch import Watch

WHOLE = 1 << 20  # an LP value of 1, as `set_point` takes it

# Past these sizes, short rows come first in place of Coudert's order, which takes quadratic time.
MOST_MEETINGS = cython.declare(f64, 3e7)
MOST_ROWS = cython.declare(i64, 10_000)

NOBODY = cython.declare(i32, -1)
FRACTIONAL = cython.declare(f64, 1e-4)


@cython.final
@cython.cclass
class IndependentRows:
    """Each row of the set owns columns, and every solution pays the row's worth among them.

    No column has two owners, so the worths add up to a bound.
    """

    watch: Watch
    table: Table
    holders: Lists[i32]  # by literal
    weight: Vec[u64]  # by clause; 0 if it cannot raise the bound
    candidates: Vec[i32]
    chosen: Vec[i32]
    owner: Vec[i32]  # by column
    alive: Vec[u8]
    meets: Lists[i32]  # by clause: the candidates that share a column with it, itself too
    degree: Vec[i32]  # how many of those are alive
    share: Vec[f64]  # weight over degree
    harm: Vec[f64]  # the sum of the shares that choosing the row would give up
    changed: Vec[i32]
    seen: Vec[i32]
    able: Vec[i32]
    group: Vec[i32]

    def __init__(self, watch: Watch) -> None:
        self.watch = watch

    def bound(self, table: Table, with_bonus: cython.bint) -> int:
        """The least that is left to pay: MIS1, or with the bonus, MIS2."""
        self.table = table
        total: u64 = 0
        with cython.nogil:
            if self.load():
                self.choose_least_harmful()
            else:
                self.choose_shortest()
            for row in self.chosen.view():
                total += self.weight[row]
                if with_bonus:
                    total += self.bonus(row)
        return total

    def fixings(self, room: u64) -> Sequence[int]:
        """The limit lower bound: leave out the columns with no owner that cost over `room`."""
        literals = cython.declare(Vec[i32])
        for column in range(self.owner.size()):
            if self.owner[column] == NOBODY and self.table.cost[column] > room:
                literals.push_back(2 * column + 1)
        return int_array(literals.view())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def load(self) -> i32:
        """Returns whether the table is small enough for Coudert's order."""
        self.table.index_clauses(cython.address(self.holders))
        self.owner.assign(self.table.cost.size(), NOBODY)
        self.weight.resize(self.table.clauses)
        self.alive.resize(self.table.clauses)
        self.candidates.clear()
        self.chosen.clear()
        for row in range(self.table.clauses):
            weight: u64 = ~cython.cast(u64, 0)
            for literal in self.table.rows[row]:
                weight = min(weight, self.table.cost[literal >> 1] * (~literal & 1))
            self.weight[row], self.alive[row] = weight, weight > 0
            if weight:
                self.candidates.push_back(row)
        meetings: f64 = 0
        for column in range(self.owner.size()):
            count: f64 = self.holders[2 * column].size()
            meetings += count * count
        self.watch.spend(8 * self.table.rows.items.size())
        return meetings <= MOST_MEETINGS and self.candidates.size() <= MOST_ROWS

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def take(self, row: i32) -> i32:
        self.chosen.push_back(row)
        for literal in self.table.rows[row]:
            self.owner[literal >> 1] = row
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def choose_shortest(self) -> i32:
        self.harm.resize(self.table.clauses)
        for row in self.candidates.view():
            self.harm[row] = self.table.rows[row].size() / cython.cast(f64, self.weight[row])
        self.candidates.view().sort_by(self.harm.view())
        for row in self.candidates.view():
            if self.is_clear(row, NOBODY):
                self.take(row)
        return self.watch.spend(100 * self.candidates.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def is_clear(self, row: i32, but_for: i32) -> cython.bint:
        for literal in self.table.rows[row]:
            if self.owner[literal >> 1] != NOBODY and self.owner[literal >> 1] != but_for:
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def list_meetings(self) -> i32:
        self.meets.truncate(0)
        self.seen.assign(self.table.clauses, NOBODY)
        self.degree.resize(self.table.clauses)
        for row in range(self.table.clauses):
            if self.alive[row]:
                steps: i64 = 0
                for literal in self.table.rows[row]:
                    steps += 2 + self.holders[literal].size()
                    for other in self.holders[literal]:
                        if self.seen[other] != row and self.alive[other]:
                            self.seen[other] = row
                            self.meets.items.push_back(other)
                self.watch.spend(2 * steps)
            self.meets.close()
            self.degree[row] = self.meets[row].size()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def choose_least_harmful(self) -> i32:
        """Coudert's order: the row that rules out the least for its own weight."""
        self.list_meetings()
        self.share.assign(self.table.clauses, 0)
        self.harm.assign(self.table.clauses, 0)
        self.seen.fill(NOBODY)
        self.changed.copy(self.candidates.view())
        while True:
            self.renew_shares()
            best: i32 = NOBODY
            least: f64 = 1e300
            kept: i64 = 0
            for row in self.candidates.view():
                if self.alive[row]:
                    self.candidates[kept] = row
                    kept += 1
                    if self.harm[row] < least * self.weight[row]:
                        best, least = row, self.harm[row] / self.weight[row]
            self.candidates.truncate(kept)
            if best == NOBODY:
                return 0
            self.take(best)
            self.rule_out(best)
            self.watch.spend(3 * kept)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def rule_out(self, row: i32) -> i32:
        for gone in self.meets[row]:
            if self.alive[gone]:
                self.alive[gone] = False
                for other in self.meets[gone]:
                    self.degree[other] -= 1
                    if self.seen[other] != row and self.share[other]:
                        self.seen[other] = row
                        self.changed.push_back(other)
                self.watch.spend(2 * self.meets[gone].size())
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def renew_shares(self) -> i32:
        steps: i64 = 0
        for row in self.changed.view():
            share: f64 = 0
            if self.alive[row]:
                share = cython.cast(f64, self.weight[row]) / self.degree[row]
            rise: f64 = share - self.share[row]
            self.share[row] = share
            for other in self.meets[row]:
                self.harm[other] += rise
            steps += 8 + self.meets[row].size()
        self.changed.clear()
        return self.watch.spend(steps)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(0xFFFFFFFFFFFFFFFF, check=False)
    def bonus(self, row: i32) -> u64:
        """What a second column must cost, if no one column of the row covers a group beside it.

        The group's rows touch no other owner's columns. A solution takes a column of `row`, which
        misses some row of the group, and so takes another column of the group. `row` then owns
        those columns too.
        """
        self.able.copy(self.table.rows[row])
        self.group.clear()
        for literal in self.table.rows[row]:
            for other in self.holders[literal]:
                if self.able.empty():
                    break
                if self.weight[other] and self.is_clear(other, row) and self.narrow(other):
                    self.group.push_back(other)
            self.watch.spend(20 * self.holders[literal].size())
        if not self.able.empty():
            return 0
        cheapest: u64 = self.weight[self.group[0]]
        for other in self.group.view():
            cheapest = min(cheapest, self.weight[other])
            for literal in self.table.rows[other]:
                self.owner[literal >> 1] = row
        return cheapest

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def narrow(self, row: i32) -> cython.bint:
        """Keep in `able` the literals that this row has too, and say whether any went."""
        literals: Span[i32] = self.table.rows[row]
        before: i64 = self.able.size()
        kept: i64 = 0
        at: i64 = 0
        for literal in self.able.view():
            while at < literals.size() and literals[at] < literal:
                at += 1
            self.able[kept] = literal
            kept += at < literals.size() and literals[at] == literal
        self.able.truncate(kept)
        return kept < before


def branching_column(table: Table, lean: f64) -> int:
    """The column in the most short, dear rows for its cost.

    `lean` weighs the distance of its LP value from a whole number, and then any such column comes
    before the rest. Here nothing costs less than 1, so that free columns can be compared.
    """
    merit = cython.declare(Vec[f64])
    merit.assign(table.cost.size(), 0)
    for row in range(table.hard):
        cheapest: u64 = ~cython.cast(u64, 0)
        for literal in table.rows[row]:
            cheapest = min(cheapest, table.cost[literal >> 1])
        for literal in table.rows[row]:
            merit[literal >> 1] += (
                cython.cast(f64, cheapest + (cheapest == 0)) / table.rows[row].size()
            )
    best: i64 = 0
    for column in range(merit.size()):
        distance: f64 = min(table.primal[column], 1 - table.primal[column])
        merit[column] = (
            merit[column] / (table.cost[column] + (table.cost[column] == 0)) + lean * distance
        )
        merit[column] += table.hard * (lean * distance > FRACTIONAL)
        if merit[column] > merit[best]:
            best = column
    return best


def harmless_cost(table: Table, column: i32) -> int | None:
    """The column's cost, if taking it can break no row."""
    for literal in table.rows.items.view():
        if literal == 2 * column + 1:
            return None
    return table.cost[column]


def column_ids(table: Table) -> Sequence[int]:
    return int_array(table.ids.view())


def set_point(table: Table, point: object) -> None:
    """`point` holds each column's LP value as a 32-bit share of `WHOLE`."""
    values: Span[i32] = as_ints(point)
    whole: f64 = WHOLE
    for column in range(min(values.size(), table.primal.size())):
        table.primal[column] = values[column] / whole
