"""DLSAT's second layer of learning: clauses judged less useful are summed into ten rows.

A sum of implied clauses is implied, so an assignment that breaks a row is a true conflict. A summed
clause stays in the solver only while it is a reason. A hash table remembers it, and if it is ever
learnt again it is kept.
"""

from collections.abc import Sequence

import cython
from cython.cimports.edaflow.kernels.native import Rng, Span, Vec, f64, i32, i64, u8, u32, u64
from cython.cimports.edaflow.kernels.sat.formula import Formula, Propagator
from cython.cimports.edaflow.kernels.sat.layout import (
    FIRST_CLAUSE,
    FLAGS,
    LEARNT,
    SATISFIABLE,
    UNKNOWN,
    inner,
    literals_of,
)
from cython.cimports.edaflow.kernels.sat.learning import Learner, Policy
from cython.cimports.edaflow.kernels.sat.solver import Solver

ROWS = cython.declare(i32, 10)
SLOTS = cython.declare(i64, 1 << 17)
BURST = cython.declare(i64, 32)  # conflicts between two sweeps for summed clauses
FULL = cython.declare(i64, 1 << 30)  # a row takes no more clauses than this


@cython.final
@cython.cclass
class Sums(Propagator):
    """Row r says that the coefficients of its true variables add up to some degree."""

    coefficients: Vec[i32]  # by variable, then row; of either sign
    slack: Vec[i64]  # the most that the row can still reach, less its degree
    summed: Vec[i64]  # clauses in each row
    head: i32  # the slacks count the trail up to here
    conflicts: i64

    def __init__(self) -> None:
        self.slack.assign(ROWS, 0)
        self.summed.assign(ROWS, 0)

    def add_clause(self, solver: Solver, literals: Sequence[int]) -> None:
        """Sum up a clause of signed literals, as if it had been learnt."""
        clause = cython.declare(Vec[i32])
        for literal in literals:
            if not 0 < abs(literal) <= solver.formula.variables:
                raise ValueError(f"the solver has no variable for the literal {literal}")
            clause.push_back(inner(literal))
        self.add(solver.formula, clause.view())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add(self, formula: Formula, clause: Span[i32]) -> i32:
        """Add the clause to the row whose range of variables holds the most of it."""
        self.coefficients.resize(cython.cast(i64, ROWS) * (formula.variables + 1))
        row: i32 = 0
        most: i64 = 0
        for rival in range(ROWS):
            count: i64 = 0
            for literal in clause:
                count += cython.cast(i64, ROWS) * ((literal >> 1) - 1) // formula.variables == rival
            if count > most:
                row, most = rival, count
        if self.summed[row] < FULL:
            self.summed[row] += 1
            self.slack[row] -= 1
            for literal in clause:
                at: i64 = cython.cast(i64, ROWS) * (literal >> 1) + row
                self.slack[row] += (literal & 1) - self.reach(formula, literal >> 1, at)
                self.coefficients[at] += 1 - 2 * (literal & 1)
                self.slack[row] += self.reach(formula, literal >> 1, at)
        formula.ticks += 40 * clause.size()
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def reach(self, formula: Formula, variable: i32, at: i64) -> i32:
        if formula.values[2 * variable] and formula.facts[variable].position < self.head:
            return self.coefficients[at] * (formula.values[2 * variable] > 0)
        return max(self.coefficients[at], 0)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def loss(self, literal: i32, row: i32) -> i32:
        """What making the literal true takes from the row's slack."""
        coefficient: i32 = self.coefficients[cython.cast(i64, ROWS) * (literal >> 1) + row]
        return max(coefficient * (2 * (literal & 1) - 1), 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def propagate(self, formula: Formula) -> i32:
        self.coefficients.resize(cython.cast(i64, ROWS) * (formula.variables + 1))
        for literal in formula.trail.slice(self.head, formula.assigned):
            for row in range(ROWS):
                self.slack[row] -= self.loss(literal, row)
        formula.ticks += 2 * ROWS * (1 + formula.assigned - self.head)
        self.head = formula.assigned
        for row in range(ROWS):
            if self.slack[row] < 0:
                formula.conflict.clear()
                for literal in formula.trail.slice(0, self.head):
                    if self.loss(literal, row):
                        formula.conflict.push_back(literal ^ 1)
                self.conflicts += 1
                return 1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def backtrack(self, formula: Formula, kept: i32) -> cython.void:
        while self.head > kept:
            self.head -= 1
            for row in range(ROWS):
                self.slack[row] += self.loss(formula.trail[self.head], row)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def scrambled(literal: i32) -> u64:
    rng = cython.declare(Rng)
    rng.seed(literal)
    return rng.word()


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def signature(clause: Span[i32]) -> u64:
    """The same for any order of the literals."""
    total: u64 = 0
    for literal in clause:
        total += scrambled(literal)
    return total


@cython.final
@cython.cclass
class Judge(Policy):
    """Sorts learnt clauses into primary and supplementary. The solver eliminates no variable."""

    learner: Learner
    sums: Sums
    lowest: i32
    highest: i32
    graph: i64
    depth: i32
    spared: f64
    recovering: cython.bint
    rng: Rng
    # The recovery hash table. A newer clause takes an older one's slot.
    tags: Vec[u32]
    levels: Vec[u8]
    is_summed: Vec[u8]
    swept_at: i64
    supplementary: i64
    recovered: i64
    dropped: i64

    def __init__(
        self,
        solver: Solver,
        seed: u64,
        lowest: i32,
        highest: i32,
        graph: i64,
        depth: i32,
        spared: f64,
        recovering: cython.bint,
    ) -> None:
        self.learner, self.sums = solver.learner, Sums()
        self.lowest, self.highest, self.graph, self.depth = lowest, highest, graph, depth
        self.spared, self.recovering = spared, recovering
        self.rng.seed(seed)
        self.tags.assign(SLOTS, 0)
        self.levels.assign(SLOTS, 0)
        self.is_summed.assign(SLOTS, False)
        solver.attach(self.sums)
        solver.set_policy(self)

    def solve(self, solver: Solver, ticks: i64) -> bool | None:
        """As the solver's own `solve`, dropping summed clauses on the way."""
        outcome: i32 = UNKNOWN
        last_tick: i64 = solver.formula.ticks + ticks
        with cython.nogil:
            while outcome == UNKNOWN and solver.formula.ticks < last_tick:
                conflicts: i64 = self.swept_at + BURST - solver.conflicts
                outcome = solver.search(last_tick - solver.formula.ticks, max(conflicts, 1))
                if outcome == UNKNOWN and solver.conflicts >= self.swept_at + BURST:
                    self.sweep(solver)
        return None if outcome == UNKNOWN else outcome == SATISFIABLE

    def take_counts(self) -> dict[str, int]:
        counts = {
            "summed clauses": self.supplementary,
            "dropped clauses": self.dropped,
            "recovered clauses": self.recovered,
            "row conflicts": self.sums.conflicts,
        }
        self.supplementary = self.dropped = self.recovered = self.sums.conflicts = 0
        return counts

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def sweep(self, solver: Solver) -> i32:
        """Older ones that were still reasons last time are left to the solver's own deletion."""
        learnts: Span[i32] = solver.formula.learnts.view()
        for clause in learnts.slice(max(0, learnts.size() - 2 * BURST), learnts.size()):
            literals: Span[i32] = literals_of(solver.formula.arena.view(), clause)
            key: u64 = signature(literals)
            solver.formula.ticks += 3 * literals.size()
            if not (self.knows(key) and self.is_summed[key % SLOTS]):
                continue
            if not (
                solver.upkeep.is_reason(clause, literals[0])
                or solver.upkeep.is_reason(clause, literals[1])
            ):
                solver.upkeep.discard(clause)
                self.dropped += 1
        self.swept_at = solver.conflicts
        return solver.upkeep.collect()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def knows(self, key: u64) -> cython.bint:
        return self.tags[key % SLOTS] == key >> 32

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grade(self, formula: Formula, clause: Span[i32], glue: i32) -> i32:
        key: u64 = signature(clause)
        slot: i64 = key % SLOTS
        level: i32 = self.learning_level(formula, clause)
        summed: cython.bint = False
        if self.recovering and self.knows(key) and self.is_summed[slot]:
            self.recovered += 1
        elif clause.size() > 2 and self.is_supplementary(formula, clause, level):
            summed = True
            self.supplementary += 1
            self.sums.add(formula, clause)
        self.tags[slot], self.levels[slot], self.is_summed[slot] = key >> 32, level, summed
        return glue

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def is_supplementary(self, formula: Formula, clause: Span[i32], level: i32) -> cython.bint:
        """The solver has jumped back already, but the asserted literal still has its old level."""
        height: i32 = formula.facts[clause[0] >> 1].level
        jump: i32 = height - formula.level
        if not self.lowest < level < self.highest or self.rng.fraction() < self.spared:
            return False
        return self.learner.involved.size() < self.graph * jump or jump < min(
            height // 8, self.depth
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def learning_level(self, formula: Formula, clause: Span[i32]) -> i32:
        """One more than the highest among the reasons of its literals. A given clause has 0."""
        highest: i32 = 0
        for literal in clause:
            reason: i32 = formula.facts[literal >> 1].reason
            key: u64 = 0
            if reason > 0:
                key = scrambled(literal ^ 1) + scrambled(reason)
            elif reason <= -FIRST_CLAUSE and formula.arena[FLAGS - reason] & LEARNT:
                key = signature(literals_of(formula.arena.view(), -reason))
                formula.ticks += 2 * formula.arena[-reason]
            if key and self.knows(key):
                highest = max(highest, self.levels[key % SLOTS])
        formula.ticks += 15 * clause.size()
        return min(highest + 1, 255)
