"""An assignment under local search: what it breaks, what it pays, and what each flip would do.

The constraints are the layout's clauses, then its linear rows. Every soft clause belongs to a
group, which pays while any of its clauses is broken. The layout's excuses are never used.
"""

import cython
from cython.cimports.edaflow.kernels.local.layout import Layout
from cython.cimports.edaflow.kernels.native import (
    Rng,
    Span,
    Vec,
    as_bytes,
    f64,
    i32,
    i64,
    to_bytes,
    u8,
    u64,
)

if not cython.compiled:
    from cython.cimports.edaflow.kernels.published.flips import HARD, HARD_WEIGHT


@cython.final
@cython.cclass
class Flips:
    layout: Layout
    rng: Rng
    variables: i32
    clauses: i32
    group: Vec[i32]  # by constraint
    prices: Vec[u64]  # by group
    weight: Vec[i32]  # by clause, in `breaks` and `makes`
    values: Vec[u8]
    satisfiers: Vec[i32]
    owner: Vec[i32]  # the XOR of the variables that satisfy the clause
    shortfall: Vec[i64]  # by row
    missing: Vec[i32]  # by group: its broken clauses
    broken_hard: Vec[i32]
    broken_soft: Vec[i32]
    place: Vec[i32]  # of a broken constraint in its list
    breaks: Vec[i64]  # by variable: the weight of the clauses that only it satisfies
    makes: Vec[i64]  # and of the broken clauses that hold it
    flipped_at: Vec[i64]
    times: Vec[i32]  # its flips since the last restart
    best: Vec[u8]
    journal: Vec[i32]  # the flips since `best` was kept; once full, it is of no use
    cost: u64
    best_cost: u64
    found: cython.bint  # `best` has not been fetched yet
    steps: i64
    work: i64

    def __init__(
        self, layout: Layout, seed: u64, soft_counts: cython.bint = False, doubled: i32 = 0
    ) -> None:
        """Scores count soft clauses if `soft_counts`, and the last `doubled` hard ones twice."""
        self.layout, self.variables = layout, layout.given_variables
        self.clauses = layout.clauses.size()
        self.rng.seed(seed)
        constraints: i64 = self.clauses + layout.rows.size()
        self.group.assign(constraints, HARD)
        self.prices.resize(layout.variables - self.variables)
        for clause in range(self.clauses):
            literals: Span[i32] = layout.clauses[clause]
            group: i32 = HARD
            if not literals.empty():
                group = max((literals[literals.size() - 1] >> 1) - self.variables, HARD)
            if clause >= layout.hard_clauses:
                if group == HARD:
                    group = self.prices.size()
                    self.prices.push_back(0)
                self.prices[group] = layout.prices[clause - layout.hard_clauses]
            self.group[clause] = group
            weight: i32 = HARD_WEIGHT * (1 + (clause >= layout.hard_clauses - doubled))
            self.weight.push_back(weight if group == HARD else soft_counts)
        self.place.resize(constraints)
        self.broken_hard.reserve(constraints)
        self.broken_soft.reserve(constraints)
        self.journal.reserve(self.variables)
        self.values.assign(layout.variables, 0)
        self.best.assign(layout.variables, 0)
        self.flipped_at.assign(self.variables, -(1 << 30))
        self.best_cost = ~cython.cast(u64, 0)
        self.recount()

    def restart(self, start: bytes) -> None:
        values: Span[u8] = as_bytes(start)
        for variable in range(min(self.variables, values.size())):
            self.values[variable] = values[variable] != 0
        with cython.nogil:
            self.recount()

    def restart_unpaid(self) -> None:
        """A random assignment, in which no costed literal is true."""
        with cython.nogil:
            for variable in range(self.variables):
                self.values[variable] = self.rng.word() & 1
            for clause in range(self.layout.hard_clauses, self.clauses):
                literals: Span[i32] = self.layout.clauses[clause]
                if literals.size() == 1:
                    self.values[literals[0] >> 1] = literals[0] & 1
            self.recount()

    @property
    def feasible(self) -> bool:
        return self.broken_hard.empty()

    def assignment(self) -> bytes:
        return to_bytes(self.values.slice(0, self.variables))

    def improvement(self) -> bytes | None:
        """The best solution met, if it is new since the last call."""
        found, self.found = self.found, False
        return to_bytes(self.best.slice(0, self.variables)) if found else None

    def take_work(self) -> int:
        work, self.work = self.work, 0
        return work

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def members(self, constraint: i32) -> Span[i32]:
        """Its literals, without any excuse."""
        if constraint >= self.clauses:
            return self.layout.rows[constraint - self.clauses]
        literals: Span[i32] = self.layout.clauses[constraint]
        excused: cython.bint = 0 <= self.group[constraint] < self.values.size() - self.variables
        return literals.slice(0, literals.size() - excused)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def recount(self) -> i32:
        """Work everything out afresh from `values`."""
        self.satisfiers.assign(self.clauses, 0)
        self.owner.assign(self.clauses, 0)
        self.missing.assign(self.prices.size(), 0)
        self.breaks.assign(self.values.size(), 0)
        self.makes.assign(self.values.size(), 0)
        self.times.assign(self.variables, 0)
        self.journal.resize(self.variables)
        self.broken_hard.clear()
        self.broken_soft.clear()
        self.cost = 0
        for clause in range(self.clauses):
            for literal in self.layout.clauses[clause]:
                if self.values[literal >> 1] == literal & 1:
                    self.satisfiers[clause] += 1
                    self.owner[clause] ^= literal >> 1
            if not self.satisfiers[clause]:
                self.mark_broken(clause)
                self.add_makes(clause, self.weight[clause])
            elif self.satisfiers[clause] == 1:
                self.breaks[self.owner[clause]] += self.weight[clause]
        self.shortfall.copy(self.layout.degrees.view())
        for row in range(self.shortfall.size()):
            if self.shortfall[row] > 0:
                self.mark_broken(self.clauses + row)
        for variable in range(self.variables):
            self.shift_rows(2 * variable + self.values[variable], -1)
        self.work += 5 * self.layout.size + 5 * self.clauses
        self.keep_if_best()
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def mark_broken(self, constraint: i32) -> cython.void:
        group: i32 = self.group[constraint]
        broken = cython.address(self.broken_hard)
        if group != HARD:
            broken = cython.address(self.broken_soft)
            self.cost += self.prices[group] * (self.missing[group] == 0)
            self.missing[group] += 1
        self.place[constraint] = broken.size()
        broken.push_back(constraint)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def mark_mended(self, constraint: i32) -> cython.void:
        group: i32 = self.group[constraint]
        broken = cython.address(self.broken_hard)
        if group != HARD:
            broken = cython.address(self.broken_soft)
            self.missing[group] -= 1
            self.cost -= self.prices[group] * (self.missing[group] == 0)
        last: i32 = broken.back()
        broken.view()[self.place[constraint]] = last
        self.place[last] = self.place[constraint]
        broken.pop()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def add_makes(self, clause: i32, change: i64) -> cython.void:
        for literal in self.layout.clauses[clause]:
            self.makes[literal >> 1] += change
        self.work += 15 + self.layout.clauses[clause].size()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def flip(self, variable: i32) -> cython.void:
        self.values[variable] ^= 1
        literal: i32 = 2 * variable + self.values[variable]
        for clause in self.layout.occurrences[literal]:
            if not self.satisfiers[clause]:
                self.mark_mended(clause)
                self.add_makes(clause, -self.weight[clause])
                self.breaks[variable] += self.weight[clause]
            elif self.satisfiers[clause] == 1:
                self.breaks[self.owner[clause]] -= self.weight[clause]
            self.satisfiers[clause] += 1
            self.owner[clause] ^= variable
        for clause in self.layout.occurrences[literal ^ 1]:
            self.satisfiers[clause] -= 1
            self.owner[clause] ^= variable
            if not self.satisfiers[clause]:
                self.mark_broken(clause)
                self.add_makes(clause, self.weight[clause])
                self.breaks[variable] -= self.weight[clause]
            elif self.satisfiers[clause] == 1:
                self.breaks[self.owner[clause]] += self.weight[clause]
        self.shift_rows(literal, -1)
        self.shift_rows(literal ^ 1, 1)
        self.flipped_at[variable] = self.steps
        self.times[variable] += 1
        if self.journal.size() < self.variables:
            self.journal.push_back(variable)
        starts: Span[i32] = self.layout.occurrences.starts.view()
        self.work += 40 + 6 * (starts[2 * variable + 2] - starts[2 * variable])
        self.keep_if_best()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def shift_rows(self, literal: i32, sign: i64) -> cython.void:
        for term in self.layout.terms[literal]:
            row: i32 = self.layout.row_of_term[term]
            before: i64 = self.shortfall[row]
            self.shortfall[row] += sign * self.layout.coefficients[term]
            if before <= 0 < self.shortfall[row]:
                self.mark_broken(self.clauses + row)
            elif self.shortfall[row] <= 0 < before:
                self.mark_mended(self.clauses + row)
            self.work += 8

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def keep_if_best(self) -> cython.void:
        if self.cost >= self.best_cost or not self.broken_hard.empty():
            return
        if self.journal.size() == self.variables:
            self.best.copy(self.values.view())
        else:
            for variable in self.journal.view():
                self.best[variable] = self.values[variable]
        self.journal.clear()
        self.best_cost, self.found = self.cost, True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def harm_to_rows(self, variable: i32) -> f64:
        """What a flip adds to the rows' shortfalls. A largest term weighs as a hard clause."""
        harm: f64 = 0
        for literal in range(2 * variable, 2 * variable + 2):
            sign: i64 = 2 * (self.values[variable] == literal & 1) - 1
            for term in self.layout.terms[literal]:
                row: i32 = self.layout.row_of_term[term]
                after: i64 = self.shortfall[row] + sign * self.layout.coefficients[term]
                rise: f64 = max(after, 0) - max(self.shortfall[row], 0)
                harm += rise / self.layout.coefficients[self.layout.rows.starts[row]]
                self.work += 8
        return cython.cast(f64, HARD_WEIGHT) * harm
