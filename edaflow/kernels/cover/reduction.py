"""Shrinks a table to its cyclic core: propagation, useless columns, and dominance.

Every step keeps at least one cheapest solution, and none looks at cuts except to propagate them.
Only a row or column that has lost entries is looked at again, so a child of a settled table is
quick. The LP point follows the dominating columns: if it was a solution, it stays one.
"""

from collections.abc import Sequence

import cython
from cython.cimports.edaflow.kernels.cover.table import FALSE, TRUE, Table
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Span,
    Vec,
    as_ints,
    bit,
    f32,
    f64,
    i32,
    i64,
    u8,
    u32,
    u64,
)
from cython.cimports.edaflow.kernels.watch import Watch

FREE = cython.declare(i32, 0)
# Dominance and passes over linear rows can take quadratic time, so they end at this much work.
BASE_EFFORT = cython.declare(i64, 1_000_000)
EFFORT_PER_ENTRY = cython.declare(i64, 300)
MOST_EFFORT = cython.declare(i64, 500_000_000)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def signature(items: Span[i32]) -> u64:
    """A subset's signature is a subset of the signature."""
    bits: u64 = 0
    for item in items:
        bits |= bit(cython.cast(u32, item) * cython.cast(u32, 2654435761) >> 26)
    return bits


@cython.final
@cython.cclass
class Reducer:
    """Scratch space for reducing one table after another."""

    watch: Watch
    table: Table
    work: i64
    most_work: i64
    conflict: cython.bint
    value: Vec[i32]  # by literal: FREE, TRUE or FALSE
    trail: Vec[i32]
    propagated: i64
    # The lists still hold fixed literals and dead rows, until they are pruned in place.
    clauses: Lists[i32]
    clause_size: Vec[i32]
    occurrences: Lists[i32]
    occurrence_size: Vec[i32]
    left: Vec[i32]  # by clause: its literals that are not yet false; 0 once it is dead
    clause_signature: Vec[u64]
    column_signature: Vec[u64]  # of the clauses that taking the column satisfies
    in_linear: Vec[u8]  # by literal: whether a hard linear row may still need it
    changed_clauses: Vec[i32]
    changed_columns: Vec[i32]
    clause_queued: Vec[u8]
    column_queued: Vec[u8]
    primal: Vec[f32]
    dual: Vec[f64]

    def __init__(self, watch: Watch) -> None:
        self.watch = watch

    def reduce(self, table: Table, fixed: Sequence[int], dominance: cython.bint) -> Table | None:
        """The core of `table` once the `fixed` literals are true, or None if it has no solution."""
        literals: Span[i32] = as_ints(fixed)
        core: Table = Table()
        self.table = table
        with cython.nogil:
            self.load()
            for literal in literals:
                self.assign(literal)
            self.settle(dominance)
            if not self.conflict:
                self.write(core)
            self.watch.spend(self.work)
        return None if self.conflict else core

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def load(self) -> i32:
        columns: i64 = self.table.cost.size()
        count: i64 = self.table.clauses
        self.work = 3000 + 6 * self.table.rows.items.size() + 25 * (columns + count)
        effort: i64 = BASE_EFFORT + EFFORT_PER_ENTRY * self.table.rows.items.size()
        self.most_work = self.watch.work + self.work + min(effort, MOST_EFFORT)
        self.conflict, self.propagated = False, 0
        self.value.assign(2 * columns, FREE)
        self.in_linear.assign(2 * columns, 0)
        self.trail.clear()
        self.trail.reserve(columns)
        self.primal.copy(self.table.primal.view())
        self.dual.copy(self.table.dual.view())
        self.clauses.starts.copy(self.table.rows.starts.slice(0, count + 1))
        self.clauses.items.copy(self.table.rows.items.slice(0, self.table.rows.starts[count]))
        self.table.index_clauses(cython.address(self.occurrences))
        self.clause_size.resize(count)
        self.clause_signature.resize(count)
        self.clause_queued.assign(count, 0)
        self.changed_clauses.clear()
        self.changed_clauses.reserve(count)
        for row in range(count):
            clause: Span[i32] = self.clauses[row]
            self.clause_size[row], self.clause_signature[row] = clause.size(), signature(clause)
            self.conflict |= clause.empty()
            if clause.size() == 1:
                self.assign(clause[0])
            if not self.table.settled:
                self.queue_clause(row)
        self.left.copy(self.clause_size.view())
        self.occurrence_size.resize(2 * columns)
        self.column_signature.resize(columns)
        self.column_queued.assign(columns, 0)
        self.changed_columns.clear()
        self.changed_columns.reserve(columns)
        for column in range(columns):
            self.occurrence_size[2 * column] = self.occurrences[2 * column].size()
            self.occurrence_size[2 * column + 1] = self.occurrences[2 * column + 1].size()
            self.column_signature[column] = signature(self.occurrences[2 * column])
            if not self.table.settled:
                self.queue_column(column)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def settle(self, dominance: cython.bint) -> i32:
        while True:
            self.propagate_clauses()
            self.propagate_linear_rows()
            if self.conflict:
                return 0
            if self.propagated < self.trail.size() and self.has_effort():
                continue
            self.propagate_clauses()
            fixed: i64 = self.trail.size()
            while not self.conflict and self.changed_clauses.size() + self.changed_columns.size():
                while not self.changed_clauses.empty():
                    row: i32 = self.changed_clauses.pop()
                    self.clause_queued[row] = False
                    if dominance and self.left[row] and self.has_effort():
                        self.drop_supersets(row)
                while not self.conflict and not self.changed_columns.empty():
                    column: i32 = self.changed_columns.pop()
                    self.column_queued[column] = False
                    if self.value[2 * column] == FREE:
                        self.review_column(column, dominance and self.has_effort() != 0)
                        self.propagate_clauses()
            linear: cython.bint = self.table.rows.size() > self.table.clauses
            if self.trail.size() == fixed or not linear or not self.has_effort():
                return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def has_effort(self) -> i32:
        if self.work > 100_000:
            self.watch.spend(self.work)
            self.work = 0
        return self.watch.work < self.most_work

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def assign(self, literal: i32) -> cython.void:
        self.conflict |= self.value[literal] == FALSE
        if self.value[literal] == FREE:
            self.value[literal], self.value[literal ^ 1] = TRUE, FALSE
            self.trail.push_back(literal)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def queue_clause(self, row: i32) -> cython.void:
        if not self.clause_queued[row]:
            self.clause_queued[row] = True
            self.changed_clauses.push_back(row)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def queue_column(self, column: i32) -> cython.void:
        if not self.column_queued[column]:
            self.column_queued[column] = True
            self.changed_columns.push_back(column)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def clause(self, row: i32) -> Span[i32]:
        return self.clauses[row].slice(0, self.clause_size[row])

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def holders(self, literal: i32) -> Span[i32]:
        return self.occurrences[literal].slice(0, self.occurrence_size[literal])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def pruned_clause(self, row: i32) -> Span[i32]:
        clause: Span[i32] = self.clause(row)
        kept: i32 = 0
        for literal in clause:
            clause[kept] = literal
            kept += self.value[literal] != FALSE
        self.clause_size[row] = kept
        self.work += 10 + 2 * clause.size()
        return clause.slice(0, kept)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def pruned_holders(self, literal: i32) -> Span[i32]:
        rows: Span[i32] = self.holders(literal)
        kept: i32 = 0
        for row in rows:
            rows[kept] = row
            kept += self.left[row] != 0
        self.occurrence_size[literal] = kept
        self.work += 10 + 2 * rows.size()
        return rows.slice(0, kept)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def drop_clause(self, row: i32) -> cython.void:
        self.left[row] = 0
        for literal in self.clause(row):
            self.queue_column(literal >> 1)
        self.work += 2 * self.clause_size[row]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate_clauses(self) -> cython.void:
        while self.propagated < self.trail.size() and not self.conflict:
            literal: i32 = self.trail[self.propagated]
            self.propagated += 1
            self.work += 20 + 2 * self.occurrence_size[literal ^ 1]
            for row in self.holders(literal):
                if self.left[row]:
                    self.drop_clause(row)
            for row in self.holders(literal ^ 1):
                if self.left[row] > 2:
                    self.left[row] -= 1
                    self.queue_clause(row)
                elif self.left[row]:
                    self.left[row] = 1
                    last: Span[i32] = self.pruned_clause(row)
                    if last.empty():
                        self.conflict = True
                    else:
                        self.assign(last[0])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate_linear_rows(self) -> cython.void:
        """One pass, which also renews `in_linear`."""
        self.in_linear.fill(False)
        for row in range(self.table.clauses, self.table.rows.size()):
            literals: Span[i32] = self.table.rows[row]
            coefficients: Span[i64] = self.table.coefficients(row)
            missing: i64 = self.table.degree[row]
            reach: i64 = 0
            largest: i64 = 0
            for at in range(literals.size()):
                free: i64 = coefficients[at] if self.value[literals[at]] == FREE else 0
                missing -= coefficients[at] if self.value[literals[at]] == TRUE else 0
                reach, largest = reach + free, max(largest, free)
            self.work += 10 + 2 * literals.size()
            self.conflict |= reach < missing
            if missing <= 0 and row < self.table.hard:
                for literal in literals:
                    self.queue_column(literal >> 1)
            if missing <= 0 or (row >= self.table.hard and largest <= reach - missing):
                continue
            for at in range(literals.size()):
                self.in_linear[literals[at]] |= row < self.table.hard
                if coefficients[at] > reach - missing and self.value[literals[at]] == FREE:
                    self.assign(literals[at])

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def within(self, few: Span[i32], many: Span[i32]) -> cython.bint:
        """Whether one sorted list is a subset of another."""
        spare: i64 = many.size() - few.size()
        skipped: i64 = 0
        for at in range(few.size()):
            while skipped <= spare and many[at + skipped] < few[at]:
                skipped += 1
            if skipped > spare or many[at + skipped] != few[at]:
                self.work += 15 + at + skipped
                return False
        self.work += 15 + many.size()
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def drop_supersets(self, row: i32) -> cython.void:
        clause: Span[i32] = self.pruned_clause(row)
        bits: u64 = signature(clause)
        self.clause_signature[row] = bits
        rarest: i32 = clause[0]
        for literal in clause:
            if self.occurrence_size[literal] < self.occurrence_size[rarest]:
                rarest = literal
        self.work += 2 * clause.size() + self.occurrence_size[rarest]
        for other in self.holders(rarest):
            if bits & ~self.clause_signature[other] or self.left[other] < clause.size():
                continue
            if other != row and self.within(clause, self.clause(other)):
                self.dual[row] += self.dual[other]
                self.drop_clause(other)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def review_column(self, column: i32, dominance: cython.bint) -> cython.void:
        """Fix a column that is of no use, or does no harm, or that another can stand in for."""
        helped: Span[i32] = self.pruned_holders(2 * column)
        harmed: Span[i32] = self.pruned_holders(2 * column + 1)
        if helped.empty() and not self.in_linear[2 * column]:
            self.assign(2 * column + 1)
        elif harmed.empty() and not self.in_linear[2 * column + 1] and not self.table.cost[column]:
            self.assign(2 * column)
        elif dominance and not self.in_linear[2 * column]:
            better: i32 = self.dominator(column, helped, harmed)
            if better >= 0:
                self.primal[better] = min(1, self.primal[better] + self.primal[column])
                self.assign(2 * column + 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def dominator(self, column: i32, helped: Span[i32], harmed: Span[i32]) -> i32:
        """A column that costs no more, helps every row that this one does and harms no other."""
        bits: u64 = signature(helped)
        self.column_signature[column] = bits
        shortest: i32 = helped[0]
        for row in helped:
            if self.left[row] < self.left[shortest]:
                shortest = row
        self.work += 2 * helped.size() + self.clause_size[shortest]
        for literal in self.clause(shortest):
            other: i32 = literal >> 1
            if bits & ~self.column_signature[other] or literal & 1 or other == column:
                continue
            if (
                self.value[literal] == FREE
                and self.table.cost[other] <= self.table.cost[column]
                and not self.in_linear[literal + 1]
                and self.within(helped, self.holders(literal))
                and self.within(self.pruned_holders(literal + 1), harmed)
            ):
                return other
        return -1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def write(self, core: Table) -> i32:
        """Fill the empty `core`. This turns `value` into the literals' new names."""
        core.paid, core.settled = self.table.paid, True
        core.taken.copy(self.table.taken.view())
        for column in range(self.table.cost.size()):
            if self.value[2 * column] == TRUE:
                core.paid += self.table.cost[column]
                core.taken.push_back(self.table.ids[column])
            elif self.value[2 * column] == FREE:
                name: i32 = core.add_column(
                    self.table.ids[column], self.table.cost[column], self.primal[column]
                )
                self.value[2 * column], self.value[2 * column + 1] = 2 * name, 2 * name + 1
        core.rows.items.reserve(self.table.rows.items.size())
        rows = cython.declare(Vec[i32])
        for row in range(self.table.rows.size()):
            if row >= self.table.clauses:
                rows.push_back(row)
            elif self.left[row]:
                core.copy_clause(self.clause(row), self.value.view(), self.dual[row])
        core.extract(self.table, rows.view(), self.value.view())
        for row in range(core.clauses):
            self.conflict |= core.rows[row].empty()
        self.work += 3 * core.rows.items.size()
        return 0
