"""Row-weighting local search on a table's clauses.

It keeps its columns cheaper than the best solution. Each step drops the columns that lose the
least weight for their cost, repairs one broken clause with the flip that gains the most, and makes
every clause that is still broken heavier. Ties go to the column left alone for longest.

Losses are kept up to date. Gains are summed only when a clause is repaired, which on tables with
long rows is several times less work than keeping a score for every column.
"""

from collections.abc import Sequence

import cython
from cython.cimports.edaflow.kernels.cover.table import Table
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Rng,
    Span,
    Vec,
    f32,
    f64,
    float_bits,
    i32,
    i64,
    int_array,
    u8,
    u32,
    u64,
)

WINDOW = cython.declare(i64, 2048)  # the most taken columns that one removal looks at
HEAVIEST = cython.declare(i32, 1 << 22)  # weights are halved here, while floats still count them
NEVER = cython.declare(u64, 2**64 - 1)


@cython.cfunc
@cython.callspec("EF_CLONES")
@cython.nogil
@cython.exceptval(check=False)
def place_of_least(keys: Span[u64]) -> i64:
    least: u64 = NEVER
    for at in range(keys.size()):
        least = min(least, keys[at])
    place: i64 = -1
    for at in range(keys.size()):
        place = max(place, at if keys[at] == least else -1)
    return place if least != NEVER else -1


@cython.final
@cython.cclass
class RowWeighting:
    """Starts from the table's rounded LP point. Costs include what the table has paid."""

    table: Table
    occurrences: Lists[i32]
    rng: Rng
    value: Vec[u8]
    inverse_cost: Vec[f32]
    loss: Vec[i64]  # by column: the weight of the clauses that only its value satisfies
    gain: Vec[f32]  # by literal; of meaning only just after `sum_gains`
    flipped_at: Vec[u32]
    weight: Vec[i32]
    satisfiers: Vec[i32]
    owner: Vec[i32]  # the XOR of the columns that satisfy the clause
    broken: Vec[i32]
    broken_place: Vec[i32]
    broken_entries: i64
    # The taken columns that cost something, from place 1. Place 0 absorbs the others' updates.
    taken: Vec[i32]
    removal_key: Vec[u64]  # beside `taken`: loss for cost, then the step of the last flip
    taken_place: Vec[i32]
    step: u32
    last_added: i32
    tabu_from: u32  # columns flipped since this step are not used for repair
    cost: u64
    cheapest: u64
    work: i64
    best: Vec[u8]
    best_cost = cython.declare(u64, visibility="readonly")  # 2^64 - 1 until there is a solution

    def __init__(self, table: Table, seed: u64) -> None:
        self.table = table
        self.rng.seed(seed)
        with cython.nogil:
            self.load()

    def run(self, budget: i64, limit: u64, enough: u64) -> int:
        """Look for solutions below `limit`, until one costs `enough`. Returns the work done."""
        with cython.nogil:
            while self.work < budget and min(limit, self.best_cost) > max(enough, self.table.paid):
                self.advance(min(limit, self.best_cost))
        work, self.work = self.work, 0
        return work

    def best_ids(self) -> Sequence[int]:
        ids: Vec[i32] = self.table.taken
        for column in range(self.best.size()):
            if self.best[column]:
                ids.push_back(self.table.ids[column])
        return int_array(ids.view())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def load(self) -> i32:
        columns: i64 = self.table.cost.size()
        clauses: i64 = self.table.clauses
        self.table.index_clauses(cython.address(self.occurrences))
        self.cost, self.best_cost, self.cheapest = self.table.paid, NEVER, NEVER
        for cost in self.table.cost.view():
            self.cheapest = min(self.cheapest, cost) if cost else self.cheapest
        for cost in self.table.cost.view():
            self.inverse_cost.push_back(cython.cast(f64, self.cheapest) / cost if cost else 2)
        self.value.assign(columns, 0)
        self.best.reserve(columns)
        self.loss.assign(columns, 0)
        self.gain.assign(2 * columns, 0)
        self.flipped_at.assign(columns, 0)
        self.taken_place.assign(columns, 0)
        self.taken.reserve(columns + 1)
        self.removal_key.reserve(columns + 1)
        self.taken.push_back(-1)
        self.removal_key.push_back(NEVER)
        self.weight.assign(clauses, 1)
        self.satisfiers.assign(clauses, 0)
        self.owner.assign(clauses, 0)
        self.broken.reserve(clauses)
        self.broken_place.assign(clauses, 0)
        for row in range(clauses):
            for literal in self.table.rows[row]:
                if literal & 1:
                    self.satisfiers[row] += 1
                    self.owner[row] ^= literal >> 1
            if not self.satisfiers[row]:
                self.break_clause(row)
        self.sum_losses()
        for column in range(columns):
            if self.table.primal[column] > 0.5:
                self.flip(column)
        self.last_added, self.tabu_from = -1, 1
        self.work += 2000 + 5 * self.table.rows.items.size() + 15 * (columns + clauses)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def sum_losses(self) -> cython.void:
        self.loss.fill(0)
        for row in range(self.weight.size()):
            if self.satisfiers[row] == 1:
                self.add_loss(self.owner[row], self.weight[row])

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def add_loss(self, column: i32, change: i64) -> cython.void:
        self.loss[column] += change
        ratio: f32 = self.loss[column] * self.inverse_cost[column]
        self.removal_key[self.taken_place[column]] = (
            cython.cast(u64, float_bits(ratio)) << 32 | self.flipped_at[column]
        )

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def break_clause(self, row: i32) -> cython.void:
        self.broken_place[row] = self.broken.size()
        self.broken.push_back(row)
        self.broken_entries += self.table.rows[row].size()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def mend_clause(self, row: i32) -> cython.void:
        moved: i32 = self.broken.back()
        self.broken[self.broken_place[row]] = moved
        self.broken_place[moved] = self.broken_place[row]
        self.broken.pop()
        self.broken_entries -= self.table.rows[row].size()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def flip(self, column: i32) -> cython.void:
        made_true: i32 = 2 * column + self.value[column]
        self.value[column] ^= 1
        self.flipped_at[column] = self.step
        if self.table.cost[column]:
            self.list_taken(column)
        satisfiers: Span[i32] = self.satisfiers.view()
        owner: Span[i32] = self.owner.view()
        loss: i64 = 0
        for row in self.occurrences[made_true]:
            if satisfiers[row] == 1:
                self.add_loss(owner[row], -self.weight[row])
            elif satisfiers[row] == 0:
                self.mend_clause(row)
                loss += self.weight[row]
            satisfiers[row] += 1
            owner[row] ^= column
        for row in self.occurrences[made_true ^ 1]:
            satisfiers[row] -= 1
            owner[row] ^= column
            if satisfiers[row] == 1:
                self.add_loss(owner[row], self.weight[row])
            elif satisfiers[row] == 0:
                self.break_clause(row)
        self.add_loss(column, loss - self.loss[column])
        self.work += 50 + 9 * (
            self.occurrences.starts[2 * column + 2] - self.occurrences.starts[2 * column]
        )

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def list_taken(self, column: i32) -> cython.void:
        if self.value[column]:
            self.cost += self.table.cost[column]
            self.taken_place[column] = self.taken.size()
            self.taken.push_back(column)
            self.removal_key.push_back(0)
            return
        self.cost -= self.table.cost[column]
        place: i32 = self.taken_place[column]
        self.taken[place], self.removal_key[place] = self.taken.back(), self.removal_key.back()
        self.taken_place[self.taken.pop()] = place
        self.removal_key.pop()
        self.taken_place[column] = 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def least_useful(self, spared: i32) -> i32:
        """The taken column to drop, or -1 if there is none but `spared`."""
        count: i64 = min(WINDOW, self.taken.size() - 1)
        first: i64 = 1
        if count == WINDOW:  # the ends are clamped, so that they are looked at no less often
            first = self.rng.below(self.taken.size() + WINDOW) - WINDOW
            first = min(max(first, 1), self.taken.size() - WINDOW)
        hidden: i32 = self.taken_place[spared] if spared >= 0 else 0
        key: u64 = self.removal_key[hidden]
        self.removal_key[hidden] = NEVER
        place: i64 = place_of_least(self.removal_key.slice(first, first + count))
        self.removal_key[hidden] = key
        self.work += 20 + count // 2
        return self.taken[first + place] if place >= 0 else -1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def sum_gains(self, clause: Span[i32]) -> cython.void:
        """For each literal of `clause`, the weight of the broken clauses that hold it."""
        gain: Span[f32] = self.gain.view()
        by_column: i64 = 0
        for literal in clause:
            gain[literal] = 0
            by_column += self.occurrences[literal].size()
        self.work += 3 * clause.size() + min(by_column, self.broken_entries)
        if self.broken_entries <= by_column:
            for row in self.broken.view():
                weight: f32 = self.weight[row]
                for literal in self.table.rows[row]:
                    gain[literal] += weight
            return
        for literal in clause:
            total: i64 = 0
            for row in self.occurrences[literal]:
                total += self.weight[row] if self.satisfiers[row] == 0 else 0
            gain[literal] = total

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def best_repair(self, clause: Span[i32]) -> i32:
        self.sum_gains(clause)
        chosen: i32 = clause[self.rng.below(clause.size())] >> 1
        highest: f32 = -1e30
        for literal in clause:
            column: i32 = literal >> 1
            score: f32 = (self.gain[literal] - self.loss[column]) * self.inverse_cost[column]
            if score < highest or self.flipped_at[column] >= self.tabu_from:
                continue
            if score > highest or self.flipped_at[column] < self.flipped_at[chosen]:
                chosen, highest = column, score
        return chosen

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def weigh_broken(self) -> cython.void:
        heaviest: i32 = 0
        count: i64 = min(WINDOW, self.broken.size())
        for row in self.broken.slice(0, count):
            self.weight[row] += 1
            heaviest = max(heaviest, self.weight[row])
        self.work += 10 + count
        if heaviest > HEAVIEST:
            for row in range(self.weight.size()):
                self.weight[row] = (self.weight[row] + 1) >> 1
            self.sum_losses()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def advance(self, limit: u64) -> cython.void:
        """One step. The table has paid less than `limit`."""
        self.step += 1
        if self.broken.empty():
            column: i32 = self.least_useful(-1)
            if column >= 0 and (self.cost >= limit or not self.loss[column]):
                self.flip(column)
            else:
                self.best.copy(self.value.view())
                self.best_cost = self.cost
                self.work += self.value.size() // 16
            return
        is_full: cython.bint = self.cost >= limit or limit - self.cost <= self.cheapest
        if is_full and self.drop_one(self.last_added):
            return
        row: i32 = self.broken[self.rng.below(self.broken.size())]
        self.last_added = self.best_repair(self.table.rows[row])
        self.flip(self.last_added)
        self.tabu_from = self.step
        while self.cost >= limit and self.drop_one(self.last_added):
            self.step += 1
        self.weigh_broken()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def drop_one(self, spared: i32) -> cython.bint:
        column: i32 = self.least_useful(spared)
        if column >= 0:
            self.flip(column)
        return column >= 0
