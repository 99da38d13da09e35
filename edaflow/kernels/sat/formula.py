"""The clauses, the trail, and unit propagation with two watched literals and a blocker.

Once propagation has ended, a clause's watched literal is false only if the clause has a true
literal from the same level or an earlier one. The watched literals are the clause's first two.
"""

from __future__ import annotations

import cython
from cython.cimports.edaflow.kernels.native import Span, Vec, i8, i32, i64, prefetch, u8
from cython.cimports.edaflow.kernels.sat.layout import (
    BINARY,
    FIRST_CLAUSE,
    HEADER,
    LEARNT,
    LEARNT_BINARY,
    RESUME,
    Fact,
    Pool,
    Watcher,
    literals_of,
)

LARGEST_ARENA = cython.declare(i64, 2**31 - 1)

# Ticks for each step of propagation.
LITERAL_TICKS = cython.declare(i64, 24)
WATCHER_TICKS = cython.declare(i64, 2)
CLAUSE_TICKS = cython.declare(i64, 16)


@cython.cclass
class Propagator:
    """The seam for constraints that are not clauses. Subclass it and call `Formula.attach`.

    Freeze the variables that it reads, and add its work to `formula.ticks`.
    """

    next: Propagator
    reason: i32  # what it passes to `Formula.assign`

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def propagate(self, formula: Formula) -> i32:
        """Runs whenever the clauses imply no more, and may assign literals.

        On a conflict, it fills `formula.conflict` with false literals, of which one must hold in
        any solution, and returns 1.
        """
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def explain(self, formula: Formula, literal: i32) -> i32:
        """Push on `formula.why` the false literals, assigned earlier, that forced `literal`."""
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def backtrack(self, formula: Formula, kept: i32) -> cython.void:
        """The trail is about to be cut to `kept` literals."""


@cython.final
@cython.cclass
class Formula:
    variables: i32
    values: Vec[i8]  # of each literal: 1, -1, or 0 while it is open
    facts: Vec[Fact]
    trail: Vec[i32]  # the first `assigned` are the true literals, in order
    assigned: i32
    head: i32  # the first literal on the trail that the clauses have not seen
    level: i32
    level_starts: Vec[i32]  # where on the trail each level above the root begins
    arena: Vec[i32]  # the clauses of three literals or more
    learnts: Vec[i32]
    binaries: i64
    watches: Pool[Watcher]  # visited when the literal turns false
    propagators: Propagator
    conflict: Vec[i32]
    conflict_clause: i32  # its place in the arena, or 0
    why: Vec[i32]  # a stack of propagators' explanations
    refuted: cython.bint  # there is no solution, whatever is assumed
    ticks: i64
    logging: cython.bint
    proof: Vec[u8]  # DRAT text that has not been fetched yet
    logged_units: i32

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def clear(self) -> i32:
        """Forget everything but the propagators, and keep the memory."""
        if self.propagators is not None:
            backtrack_all(self.propagators, self, 0)
        self.watches.clear()
        self.values.clear()
        self.facts.clear()
        self.level_starts.clear()
        self.learnts.clear()
        self.proof.clear()
        self.arena.assign(FIRST_CLAUSE, 0)
        self.assigned = self.head = self.level = self.logged_units = self.binaries = 0
        self.refuted = False
        return self.grow(0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, variables: i32) -> i32:
        self.values.resize(2 * variables + 2)
        self.facts.resize(variables + 1)
        self.trail.resize(variables)
        self.watches.reach(self.values.size())
        self.variables = variables
        return 0

    def attach(self, propagator: Propagator) -> None:
        """Propagators run in the order in which they were attached."""
        if self.propagators is None:
            self.propagators, propagator.reason = propagator, -1
            return
        last: Propagator = self.propagators
        while last.next is not None:
            last = last.next
        if last.reason - 1 == -FIRST_CLAUSE or propagator.reason:
            raise ValueError("too many propagators, or one that is attached already")
        last.next, propagator.reason = propagator, last.reason - 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def size(self) -> i64:
        """The words that one pass over everything reads."""
        return self.arena.size() + 4 * self.binaries + 4 * self.variables

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def assign(self, literal: i32, reason: i32) -> cython.void:
        fact = cython.address(self.facts[literal >> 1])
        fact.level, fact.position, fact.reason = self.level, self.assigned, reason
        self.trail[self.assigned] = literal
        self.assigned += 1
        values = self.values.view()
        values[literal], values[literal ^ 1] = 1, -1
        prefetch(self.watches[literal ^ 1].begin())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def decide(self, literal: i32) -> i32:
        """Open a level. It stays empty if the literal is true already."""
        self.level_starts.push_back(self.assigned)
        self.level += 1
        if not self.values[literal]:
            self.assign(literal, 0)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def backtrack(self, level: i32) -> cython.void:
        if level >= self.level:
            return
        kept = self.level_starts[level]
        if self.propagators is not None:
            backtrack_all(self.propagators, self, kept)
        values = self.values.view()
        for literal in self.trail.slice(kept, self.assigned):
            values[literal] = values[literal ^ 1] = 0
        self.level_starts.truncate(level)
        self.level, self.assigned, self.head = level, kept, min(self.head, kept)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def root_value(self, literal: i32) -> i32:
        return self.values[literal] if self.facts[literal >> 1].level == 0 else 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def watch(self, literal: i32, blocker: i32, clause: i32) -> i32:
        watcher = cython.declare(Watcher)
        watcher.blocker, watcher.clause = blocker, clause
        self.watches.push(literal, watcher)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def watch_clause(self, clause: i32) -> i32:
        first, second = self.arena[clause + HEADER], self.arena[clause + HEADER + 1]
        self.watch(first, second, clause)
        return self.watch(second, first, clause)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def allocate(self, literals: Span[i32], flags: i32) -> i32:
        """Put a clause in the arena, unwatched, and return its place."""
        clause = self.arena.size()
        if clause + HEADER + literals.size() > LARGEST_ARENA:
            with cython.gil:
                raise MemoryError("the clauses take more than 8 GB")
        self.arena.push_back(literals.size())
        self.arena.push_back(flags)
        self.arena.push_back(2)
        self.arena.extend(literals)
        return clause

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def store(self, literals: Span[i32], flags: i32) -> i32:
        """Keep a clause and watch its first two literals. Returns its place, or 0 if it has none.

        A unit is assigned, so it must come at the root.
        """
        if literals.size() > 2:
            clause = self.allocate(literals, flags)
            self.watch_clause(clause)
            if flags & LEARNT:
                self.learnts.push_back(clause)
            return clause
        if literals.size() == 2:
            kind: i32 = LEARNT_BINARY if flags & LEARNT else BINARY
            self.watch(literals[0], literals[1], kind)
            self.watch(literals[1], literals[0], kind)
            self.binaries += 1
        elif literals.empty() or self.values[literals[0]] < 0:
            self.refute()
        elif not self.values[literals[0]]:
            self.assign(literals[0], 0)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def refute(self) -> i32:
        if not self.refuted:
            self.refuted = True
            self.log(self.trail.slice(0, 0))
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def propagate(self) -> i32:
        """Assign all that is implied. Returns 1 on a conflict, which is left in `conflict`."""
        while not self.propagate_clauses():
            if self.propagators is None:
                return 0
            self.conflict_clause = 0
            if propagate_any(self.propagators, self):
                break
            if self.head == self.assigned:
                return 0
        if self.level == 0:
            self.refute()
        return 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def propagate_clauses(self) -> i32:
        while self.head < self.assigned:
            self.head += 1
            if self.visit_watchers(self.trail[self.head - 1] ^ 1):
                return 1
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def visit_watchers(self, falsified: i32) -> i32:
        values, arena = self.values.view(), self.arena.view()
        watchers = self.watches[falsified]
        ticks: i64 = LITERAL_TICKS + WATCHER_TICKS * watchers.size()
        kept: i64 = 0
        at: i64 = 0
        failed: i32 = 0
        while at < watchers.size():
            watcher = watchers[at]
            watchers[kept] = watcher
            at, kept = at + 1, kept + 1
            if values[watcher.blocker] > 0:
                continue
            other, reason = watcher.blocker, falsified
            if watcher.clause > 0:
                ticks += CLAUSE_TICKS
                literals = literals_of(arena, watcher.clause)
                other, reason = literals[0] ^ literals[1] ^ falsified, -watcher.clause
                if values[other] > 0:
                    watchers[kept - 1].blocker = other
                    continue
                found = find_watch(literals, arena[watcher.clause + RESUME], values)
                ticks += literals.size() >> 2
                if found:
                    arena[watcher.clause + RESUME] = found
                    literal = literals[found]
                    if values[literal] > 0:
                        watchers[kept - 1].blocker = literal
                        continue
                    literals[0], literals[1], literals[found] = other, literal, falsified
                    self.watch(literal, other, watcher.clause)
                    kept -= 1
                    continue
            if values[other] < 0:
                failed = self.note_conflict(falsified, watcher)
                break
            self.assign(other, reason)
        if kept < at:
            for rest in range(at, watchers.size()):
                watchers[kept] = watchers[rest]
                kept += 1
            self.watches.truncate(falsified, kept)
        self.ticks += ticks
        return failed

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def note_conflict(self, falsified: i32, watcher: Watcher) -> i32:
        self.conflict_clause = max(watcher.clause, 0)
        if self.conflict_clause:
            self.conflict.copy(literals_of(self.arena.view(), watcher.clause))
        else:
            self.conflict.assign(2, falsified)
            self.conflict[1] = watcher.blocker
        return 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def explain(self, variable: i32) -> i32:
        """Push on `why` the explanation of a variable that a propagator assigned."""
        literal = self.trail[self.facts[variable].position]
        return explain_by(self.propagators, self, literal, self.facts[variable].reason)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def log(self, literals: Span[i32]) -> i32:
        """Add a derived clause to the proof."""
        if self.logging:
            for literal in literals:
                if literal & 1:
                    self.proof.push_back(ord("-"))
                self.log_number(literal >> 1)
                self.proof.push_back(ord(" "))
            self.proof.push_back(ord("0"))
            self.proof.push_back(ord("\n"))
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def log_deletion(self, literals: Span[i32]) -> i32:
        if not self.logging or self.refuted:
            return 0
        # The clause may be all that implies a root literal, so those are stated first.
        while self.logged_units < (self.level_starts[0] if self.level else self.assigned):
            self.log(self.trail.slice(self.logged_units, self.logged_units + 1))
            self.logged_units += 1
        self.proof.push_back(ord("d"))
        self.proof.push_back(ord(" "))
        return self.log(literals)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def log_number(self, number: i32) -> i32:
        if number >= 10:
            self.log_number(number // 10)
        self.proof.push_back(ord("0") + number % 10)
        return 0


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def find_watch(literals: Span[i32], resume: i64, values: Span[i8]) -> i64:
    """The place of an unwatched literal that is not false, or 0. Resuming keeps this linear."""
    for at in range(resume, literals.size()):
        if values[literals[at]] >= 0:
            return at
    for at in range(2, resume):
        if values[literals[at]] >= 0:
            return at
    return 0


# The chain of propagators is walked by recursion: a loop variable would need the GIL.


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def propagate_any(propagator: Propagator, formula: Formula) -> i32:
    if propagator.propagate(formula):
        return 1
    if propagator.next is None or formula.head < formula.assigned:
        return 0
    return propagate_any(propagator.next, formula)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def explain_by(propagator: Propagator, formula: Formula, literal: i32, reason: i32) -> i32:
    if propagator.reason == reason:
        return propagator.explain(formula, literal)
    return explain_by(propagator.next, formula, literal, reason)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def backtrack_all(propagator: Propagator, formula: Formula, kept: i32) -> cython.void:
    propagator.backtrack(formula, kept)
    if propagator.next is not None:
        backtrack_all(propagator.next, formula, kept)
