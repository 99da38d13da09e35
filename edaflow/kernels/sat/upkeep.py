"""Keeps the clauses few and short: deletion by glue, vivification, and compacting the arena.

Vivification assumes a clause's literals false one by one. If propagation fails before the last,
or settles some of them, the decisions to blame form a shorter clause.
"""

import cython
from cython.cimports.edaflow.kernels.native import Lists, Span, Vec, i32, i64
from cython.cimports.edaflow.kernels.sat.formula import Formula
from cython.cimports.edaflow.kernels.sat.layout import (
    CORE_GLUE,
    FIRST_CLAUSE,
    FLAGS,
    GARBAGE,
    GLUE_SHIFT,
    HEADER,
    LEARNT,
    SIZE,
    TIER_GLUE,
    USED,
    USED_ONCE,
    VIVIFIED,
    literals_of,
)
from cython.cimports.edaflow.kernels.sat.learning import Learner, Policy

WORD_TICKS = cython.declare(i64, 4)


@cython.final
@cython.cclass
class Upkeep:
    formula: Formula
    learner: Learner
    policy: Policy
    first_garbage: i64  # in the arena, or 0
    candidates: Vec[i32]
    ranking: Vec[i32]
    keys: Vec[i64]
    counts: Vec[i32]  # for each literal; 0 between uses
    listed: Vec[i32]  # literals
    sorted: Lists[i32]  # the literals of each candidate for vivification, commonest first

    def __init__(self, formula: Formula, learner: Learner) -> None:
        self.formula, self.learner, self.policy = formula, learner, Policy()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def discard(self, clause: i32) -> i32:
        arena = self.formula.arena.view()
        arena[clause + FLAGS] |= GARBAGE
        if not 0 < self.first_garbage < clause:
            self.first_garbage = clause
        return self.formula.log_deletion(literals_of(self.formula.arena.view(), clause))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def is_reason(self, clause: i32, literal: i32) -> cython.bint:
        return (
            self.formula.values[literal] > 0 and self.formula.facts[literal >> 1].reason == -clause
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def reduce(self) -> i32:
        """Delete the worse three quarters of the learnt clauses that were not used lately."""
        arena = self.formula.arena.view()
        self.candidates.clear()
        self.keys.clear()
        for clause in self.formula.learnts.view():
            flags = arena[clause + FLAGS]
            literals = literals_of(arena, clause)
            glue: i64 = flags >> GLUE_SHIFT
            if flags & USED:
                arena[clause + FLAGS] -= USED_ONCE
            elif glue > CORE_GLUE and not (
                self.is_reason(clause, literals[0]) or self.is_reason(clause, literals[1])
            ):
                self.candidates.push_back(clause)
                self.keys.push_back(-(glue << 32 | literals.size()))
        self.rank()
        for at in self.ranking.slice(0, 3 * self.ranking.size() // 4):
            self.policy.forget(self.formula, literals_of(arena, self.candidates[at]))
            self.discard(self.candidates[at])
        return self.collect()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def rank(self) -> i32:
        """Order the candidates by rising key."""
        self.ranking.clear()
        for at in range(self.keys.size()):
            self.ranking.push_back(at)
        self.ranking.view().sort_by(self.keys.view())
        self.formula.ticks += 100 * self.keys.size()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def sweep(self) -> i32:
        """Delete the clauses that hold at the root."""
        arena = self.formula.arena.view()
        clause: i64 = FIRST_CLAUSE
        while clause < arena.size():
            for literal in literals_of(arena, clause):
                if self.formula.root_value(literal) > 0:
                    self.discard(clause)
                    break
            clause += HEADER + arena[clause + SIZE]
        for literal in range(2, self.formula.values.size()):
            watchers = self.formula.watches[literal]
            kept: i64 = 0
            for watcher in watchers:
                if watcher.clause > 0 or self.formula.root_value(watcher.blocker) <= 0:
                    watchers[kept] = watcher
                    kept += 1
            self.formula.watches.truncate(literal, kept)
        self.formula.ticks += WORD_TICKS * self.formula.size()
        return self.collect()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def collect(self) -> i32:
        """Close the gaps in the arena. What lies before the first gap is not touched."""
        if not self.first_garbage:
            return 0
        self.unwatch_from(self.first_garbage)
        while (
            not self.formula.learnts.empty() and self.formula.learnts.back() >= self.first_garbage
        ):
            self.formula.learnts.pop()
        arena = self.formula.arena.view()
        clause = end = self.first_garbage
        while clause < arena.size():
            words = HEADER + arena[clause + SIZE]
            if not arena[clause + FLAGS] & GARBAGE:
                self.move(clause, end, words)
                end += words
            clause += words
        self.formula.ticks += 2 * WORD_TICKS * (arena.size() - self.first_garbage)
        self.formula.arena.truncate(end)
        self.first_garbage = 0
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def move(self, clause: i32, to: i32, words: i32) -> i32:
        arena = self.formula.arena.view()
        for literal in literals_of(arena, clause).slice(0, 2):
            if self.is_reason(clause, literal):
                self.formula.facts[literal >> 1].reason = -to
        for at in range(words):
            arena[to + at] = arena[clause + at]
        if arena[to + FLAGS] & LEARNT:
            self.formula.learnts.push_back(to)
        return self.formula.watch_clause(to)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def unwatch_from(self, first: i64) -> i32:
        arena = self.formula.arena.view()
        self.counts.resize(self.formula.values.size())
        self.listed.clear()
        clause = first
        while clause < arena.size():
            for literal in literals_of(arena, clause).slice(0, 2):
                if not self.counts[literal]:
                    self.counts[literal] = 1
                    self.listed.push_back(literal)
            clause += HEADER + arena[clause + SIZE]
        for literal in self.listed.view():
            self.counts[literal] = 0
            watchers = self.formula.watches[literal]
            kept: i64 = 0
            for watcher in watchers:
                watchers[kept] = watcher
                kept += watcher.clause < first
            self.formula.watches.truncate(literal, kept)
            self.formula.ticks += 20 + watchers.size()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def vivify(self, budget: i64) -> i32:
        """Shorten the useful learnt clauses, from a fully propagated root and back to it."""
        limit = self.formula.ticks + budget
        self.choose_for_vivifying()
        for at in self.ranking.view():
            if self.formula.ticks > limit or self.formula.refuted:
                break
            arena = self.formula.arena.view()
            arena[self.candidates[at] + FLAGS] |= VIVIFIED
            self.vivify_clause(self.candidates[at], self.sorted[at])
        self.formula.backtrack(0)
        return self.collect()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def choose_for_vivifying(self) -> i32:
        """Order the clauses and their literals so that neighbours share their first decisions."""
        arena = self.formula.arena.view()
        self.counts.resize(self.formula.values.size())
        self.candidates.clear()
        for clause in self.formula.learnts.view():
            flags = arena[clause + FLAGS]
            if flags >> GLUE_SHIFT <= TIER_GLUE and not flags & VIVIFIED:
                self.candidates.push_back(clause)
                for literal in literals_of(arena, clause):
                    self.counts[literal] -= 1
        self.sorted.truncate(0)
        self.keys.clear()
        for at in range(self.candidates.size()):
            self.sorted.append(literals_of(arena, self.candidates[at]))
            literals = self.sorted[at]
            literals.sort_by(self.counts.view())
            count: i64 = max(self.counts[literals[0]], -(1 << 20))
            self.keys.push_back(
                (count * 0x100000 + (literals[0] & 0xFFFFF)) * 0x100000 + literals[1]
            )
        for literal in self.sorted.items.view():
            self.counts[literal] = 0
        self.formula.ticks += 30 * self.sorted.items.size()
        return self.rank()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def vivify_clause(self, clause: i32, literals: Span[i32]) -> i32:
        level: i32 = 0
        for at in range(literals.size()):
            literal = literals[at]
            if level < self.formula.level:
                if self.formula.trail[self.formula.level_starts[level]] == literal ^ 1:
                    level += 1
                    continue
                if (
                    self.formula.values[literal] < 0
                    and self.formula.facts[literal >> 1].level <= level
                ):
                    continue
                self.formula.backtrack(level)
            if self.formula.root_value(literal) > 0:
                return self.discard(clause)
            if self.formula.values[literal] > 0:
                self.learner.blame(literals.slice(at, at + 1))
                self.learner.clause.push_back(literal)
                return self.replace(clause)
            if not self.formula.values[literal]:
                self.formula.decide(literal ^ 1)
                level += 1
                if self.formula.propagate():
                    self.learner.blame(self.formula.conflict.view())
                    self.formula.backtrack(level - 1)
                    return self.replace(clause)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def replace(self, clause: i32) -> i32:
        """Put the learner's clause in this one's place, if it is shorter."""
        shorter = self.learner.clause.view()
        if shorter.size() >= self.formula.arena[clause + SIZE]:
            return 0
        flags = self.formula.arena[clause + FLAGS]
        glue: i32 = min(flags >> GLUE_SHIFT, max(shorter.size() - 1, 0))
        self.formula.backtrack(0)
        self.formula.log(shorter)
        self.formula.store(shorter, flags & (LEARNT | VIVIFIED | USED) | glue << GLUE_SHIFT)
        self.discard(clause)
        return self.formula.propagate()
