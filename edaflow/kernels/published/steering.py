"""Methods that drive the solver's propagation themselves: eclipse-bf, RelaxSAT and HBISAT.

Each takes a solver that holds a validated problem and eliminates no variable.
"""

from collections.abc import Sequence

import cython
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Rng,
    Span,
    Vec,
    as_ints,
    as_words,
    f64,
    i32,
    i64,
    int_array,
    to_bytes,
    u8,
    u64,
)
from cython.cimports.edaflow.kernels.published.flips import Flips
from cython.cimports.edaflow.kernels.sat.formula import Formula
from cython.cimports.edaflow.kernels.sat.layout import inner, literals_of, outer
from cython.cimports.edaflow.kernels.sat.solver import Solver

from edaflow.model.problem import Problem
from edaflow.model.rows import Rows


@cython.cfunc
@cython.exceptval(-1, check=False)
def count_occurrences(problem: Problem, counts: cython.pointer[Vec[i32]]) -> i32:
    """By variable."""
    counts.assign(problem.variables + 1, 0)
    view: Span[i32] = counts.view()
    for rows in (problem.clauses, problem.linear.rows):
        literals: Span[i32] = as_ints(rows.literals)
        for literal in literals:
            view[abs(literal)] += 1
    return 0


@cython.final
@cython.cclass
class BruteForce:
    """eclipse-bf: plain backtracking, costed variables first and unpaid first. No learning."""

    formula: Formula
    cost: Vec[u64]  # by literal
    order: Vec[i32]
    cursor: i64  # the variables before this place in the order are assigned
    # By level. A level whose decision is the second branch has the cursor's complement.
    cursors: Vec[i64]
    paths: Vec[u64]
    path: u64
    head: i32  # the path counts the trail up to here
    limit: u64
    best: Vec[u8]
    found: cython.bint
    nodes = cython.declare(i64, visibility="readonly")
    ended = cython.declare(cython.bint, visibility="readonly")  # nothing costs less than the limit

    def __init__(self, solver: Solver, problem: Problem, costed_first: cython.bint) -> None:
        self.formula, self.ended = solver.formula, solver.formula.refuted
        self.limit = ~cython.cast(u64, 0)
        self.cost.assign(2 * problem.variables + 2, 0)
        keys = cython.declare(Vec[i32])
        count_occurrences(problem, cython.address(keys))
        literals: Span[i32] = as_ints(problem.costs.literals)
        weights: Span[u64] = as_words(problem.costs.weights)
        for at in range(literals.size()):
            self.cost[inner(literals[at])] = weights[at]
            keys[abs(literals[at])] |= costed_first << 30
        for variable in range(1, keys.size()):
            keys[variable] = -keys[variable]
            self.order.push_back(variable)
        self.order.view().sort_by(keys.view())

    def run(self, budget: i64, limit: u64) -> int:
        """Look for solutions below `limit`. Returns the work done."""
        self.limit = min(self.limit, limit)
        started: i64 = self.formula.ticks
        with cython.nogil:
            while not self.ended and self.formula.ticks - started < budget:
                self.advance()
        return self.formula.ticks - started

    def improvement(self) -> bytes | None:
        found, self.found = self.found, False
        return to_bytes(self.best.view()) if found else None

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def advance(self) -> i32:
        self.formula.ticks += 30
        if self.formula.propagate():
            return self.backtrack()
        for literal in self.formula.trail.slice(self.head, self.formula.assigned):
            self.path += self.cost[literal]
        self.head = self.formula.assigned
        if self.path >= self.limit:
            return self.backtrack()
        while self.cursor < self.order.size() and self.formula.values[2 * self.order[self.cursor]]:
            self.cursor += 1
            self.formula.ticks += 2
        if self.cursor == self.order.size():
            self.best.resize(self.order.size())
            for at in range(self.best.size()):
                self.best[at] = self.formula.values[2 * at + 2] > 0
            self.limit, self.found = self.path, True
            return self.backtrack()
        self.nodes += 1
        self.cursors.push_back(self.cursor)
        self.paths.push_back(self.path)
        negative: i32 = 2 * self.order[self.cursor] + 1
        return self.formula.decide(negative ^ (self.cost[negative] > 0))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def backtrack(self) -> i32:
        while not self.cursors.empty() and self.cursors.back() < 0:
            self.cursors.pop()
        self.ended = self.cursors.empty()
        if self.ended:
            return 0
        level: i32 = self.cursors.size() - 1
        literal: i32 = self.formula.trail[self.formula.level_starts[level]]
        self.paths.truncate(level + 1)
        self.cursor, self.path = self.cursors[level], self.paths[level]
        self.cursors[level] = ~self.cursor
        self.formula.backtrack(level)
        self.head = self.formula.assigned
        return self.formula.decide(literal ^ 1)


@cython.final
@cython.cclass
class Constraints:
    """RelaxSAT's demands that a literal stay unpaid, and how many conflicts each is part of."""

    solver: Solver
    rng: Rng
    held: Vec[i32]  # the solver's inner literals
    weight: Vec[f64]  # by variable
    occurrences: Vec[i32]
    score: Vec[i32]
    scored: Vec[i32]
    rank: Vec[f64]

    def __init__(self, solver: Solver, problem: Problem, seed: u64) -> None:
        self.solver = solver
        self.rng.seed(seed)
        count_occurrences(problem, cython.address(self.occurrences))
        self.weight.resize(self.occurrences.size())
        self.rank.resize(self.occurrences.size())
        self.score.assign(self.occurrences.size(), 0)
        literals: Span[i32] = as_ints(problem.costs.literals)
        weights: Span[u64] = as_words(problem.costs.weights)
        for at in range(literals.size()):
            self.held.push_back(inner(-literals[at]))
            self.weight[abs(literals[at])] = weights[at]
            solver.pin_phase(-literals[at])

    def literals(self, but_for: i32 = 0) -> Sequence[int]:
        """The constraints, without that of the variable `but_for`."""
        signed = cython.declare(Vec[i32])
        for literal in self.held.view():
            if literal >> 1 != but_for:
                signed.push_back(outer(literal))
        self.solver.formula.ticks += 5 * signed.size()
        return int_array(signed.view())

    def score_by_propagation(self, ticks: i64) -> bool:
        """Impose the constraints in a random order, and skip each one that meets a conflict.

        Returns whether any has a score. Once one has, the pass ends when the ticks are spent.
        """
        last_tick: i64 = self.solver.formula.ticks + ticks
        with cython.nogil:
            if self.solver.settle():
                for at in range(self.held.size()):
                    other: i64 = at + self.rng.below(self.held.size() - at)
                    literal: i32 = self.held[other]
                    self.held[other] = self.held[at]
                    self.held[at] = literal
                    self.impose(literal)
                    if self.solver.formula.ticks > last_tick and not self.scored.empty():
                        break
                self.solver.formula.backtrack(0)
        return not self.scored.empty()

    def score_core(self) -> None:
        """After the solver has refuted the constraints."""
        for literal in self.solver.core.view():
            self.involve(abs(literal))

    def score_by_dives(self, ticks: i64) -> None:
        """Add to the scores the conflicts of random descents under all the constraints."""
        last_tick: i64 = self.solver.formula.ticks + ticks
        with cython.nogil:
            if self.solver.settle():
                for literal in self.held.view():
                    self.impose(literal)
                level: i32 = self.solver.formula.level
                while self.solver.formula.ticks < last_tick:
                    self.dive()
                    self.solver.formula.backtrack(level)
                self.solver.formula.backtrack(0)

    def ranking(self) -> Sequence[int]:
        """The variables of the scored constraints: the most conflicts for their weight first."""
        for variable in self.scored.view():
            tie: f64 = 1e-3 / (2 + self.occurrences[variable])
            self.rank[variable] = -(self.score[variable] + tie) / self.weight[variable]
        self.scored.view().sort_by(self.rank.view())
        self.solver.formula.ticks += 100 * self.scored.size()
        return int_array(self.scored.view())

    def relax(self, share: f64) -> int:
        """Drop this share of the scored constraints, and at least one. Returns how many."""
        self.ranking()
        for variable in self.scored.view():
            self.score[variable] = 0
        count: i64 = min(max(1, cython.cast(i64, share * self.scored.size())), self.scored.size())
        for variable in self.scored.slice(0, count):
            self.weight[variable] = 0
        kept: i64 = 0
        for literal in self.held.view():
            self.held[kept] = literal
            kept += self.weight[literal >> 1] > 0
        self.held.truncate(kept)
        self.solver.formula.ticks += 3 * kept
        self.scored.clear()
        return count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def impose(self, literal: i32) -> i32:
        self.solver.formula.ticks += 30
        if self.solver.formula.values[literal] < 0:
            self.solver.formula.conflict.assign(1, literal)
            self.involve(literal >> 1)
            return self.score_conflict()
        if not self.solver.formula.values[literal]:
            self.solver.formula.decide(literal)
            if self.solver.formula.propagate():
                self.score_conflict()
                self.solver.formula.backtrack(self.solver.formula.level - 1)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def dive(self) -> i32:
        count: i64 = self.solver.formula.variables
        variable: i64 = 0
        self.solver.formula.ticks += 30
        while self.solver.formula.assigned < count:
            variable = self.rng.below(count)
            self.solver.formula.ticks += 8
            if self.solver.formula.values[2 * variable + 2]:
                continue
            self.solver.formula.decide(2 * variable + 2 + (self.rng.word() & 1))
            if self.solver.formula.propagate():
                self.solver.learner.blame(self.solver.formula.conflict.view())
                for literal in self.solver.learner.clause.view():
                    self.score[literal >> 1] += self.score[literal >> 1] > 0
                break
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def score_conflict(self) -> i32:
        self.solver.learner.blame(self.solver.formula.conflict.view())
        for literal in self.solver.learner.clause.view():
            self.involve(literal >> 1)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def involve(self, variable: i32) -> i32:
        if not self.score[variable]:
            self.scored.push_back(variable)
        self.score[variable] += 1
        return 0


@cython.final
@cython.cclass
class Feeder:
    """HBISAT's link between its two searches. Every walk's layout starts with the same clauses."""

    solver: Solver
    given: Vec[u8]  # by clause: whether the solver has it
    clause: Vec[i32]
    is_wanted: Vec[u8]  # by literal: whether a broken clause holds it
    handed = cython.declare(i64, visibility="readonly")

    def __init__(self, solver: Solver, count: i64) -> None:
        """The solver is to get the first `count` clauses as they are needed. It has any others."""
        self.solver = solver
        self.given.assign(count, False)

    def hand_over(self, flips: Flips, padding: cython.bint) -> None:
        """Give the solver the broken clauses, one more at random, and any padding."""
        if self.given.size() > flips.clauses:
            raise ValueError("the walk has too few clauses")
        with cython.nogil:
            for clause in flips.broken_hard.view():
                self.give(flips, clause)
            if padding:
                self.pad(flips)
            first: i64 = flips.rng.below(self.given.size())
            for at in range(self.given.size()):
                if self.give(flips, (first + at) % self.given.size()):
                    break

    def lessons(self, most: i64, longest: i64) -> Rows:
        """The literals that the solver has fixed, and its latest short learnt clauses."""
        formula: Formula = self.solver.formula
        rows = cython.declare(Lists[i32])
        for at in range(formula.level_starts[0] if formula.level else formula.assigned):
            rows.items.push_back(outer(formula.trail[at]))
            rows.close()
        count: i64 = formula.learnts.size()
        for clause in formula.learnts.slice(max(0, count - most), count):
            literals: Span[i32] = literals_of(formula.arena.view(), clause)
            if literals.size() <= longest:
                for literal in literals:
                    rows.items.push_back(outer(literal))
                rows.close()
        return Rows(int_array(rows.starts.view()), int_array(rows.items.view()))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def give(self, flips: Flips, clause: i32) -> i32:
        """Returns whether the clause is new to the solver."""
        if clause >= self.given.size() or self.given[clause]:
            return False
        self.given[clause] = True
        self.handed += 1
        self.clause.clear()
        for literal in flips.members(clause):
            self.clause.push_back(((literal >> 1) + 1) * (2 * (literal & 1) - 1))
        self.solver.add(self.clause.view())
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def pad(self, flips: Flips) -> i32:
        """The clauses of the most flipped variable, and those that oppose broken ones twice."""
        busiest: i32 = 0
        for variable in range(flips.variables):
            if flips.times[variable] > flips.times[busiest]:
                busiest = variable
        self.is_wanted.assign(2 * flips.values.size(), False)
        for clause in flips.broken_hard.view():
            for literal in flips.members(clause):
                self.is_wanted[literal] = True
        for clause in range(self.given.size()):
            opposed: i64 = 0
            for literal in flips.members(clause):
                opposed += self.is_wanted[literal ^ 1] + 2 * (literal >> 1 == busiest)
            if opposed >= 2:
                self.give(flips, clause)
        flips.work += 2 * flips.layout.size
        return 0
