"""Builds a formula's BDD from the top, by search with unit propagation (Huang and Darwiche).

Conjoining clauses can pass through diagrams far larger than the last one, since a part of a formula
allows much that the whole forbids. This search makes only nodes that the answer keeps. Two paths
meet again when they leave the same residue: the same open clauses and the same implied literals.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence

import cython
from cython.cimports.edaflow.kernels.bdd.builder import Builder
from cython.cimports.edaflow.kernels.bdd.node import FALSE, NONE, TRUE, Branch, Residue
from cython.cimports.edaflow.kernels.native import Lists, Rng, Span, Vec, as_ints, i32, i64, u8, u64
from cython.cimports.edaflow.kernels.order.bisection import transpose
from cython.cimports.edaflow.kernels.watch import Watch

from edaflow.model.bdd import NodeTable
from edaflow.model.rows import Rows

LOOKUP_TICKS = cython.declare(i64, 30)
TICKS_A_NODE = cython.declare(i64, 600)  # what the search may take, for each node of the budget


@cython.final
@cython.cclass
class TopDown:
    """Here literal `2 * level` says that the level's variable is true, and the next that it is not.

    Every clause must have two or more literals, on different variables.
    """

    clauses: Lists[i32]
    holders: Lists[i32]  # for each literal, its clauses
    satisfiers: Vec[i32]  # for each clause, its true literals
    unfalsified: Vec[i32]  # for each clause, its literals that are not false
    true: Vec[u8]
    trail: Vec[i32]
    # The signature of a residue is the XOR of two random words for each satisfied clause, for each
    # true literal that is still ahead, and for the level.
    clause_words: Vec[u64]
    literal_words: Vec[u64]
    level_words: Vec[u64]
    now: Residue
    met: Vec[Residue]  # hashed; an empty place has the edge NONE
    branches: Vec[Branch]
    residues: i64
    level: i32
    levels: i32
    result: i32  # the edge that the last branch was waiting for, or NONE on the way down
    store: Builder
    watch: Watch

    def __init__(self, clauses: Rows, order: Sequence[int], watch: Watch) -> None:
        self.store = Builder(array("i"), array("i"), order, watch)
        self.watch = watch
        self.levels = len(order)
        self.clauses.starts.copy(as_ints(clauses.starts))
        for literal in as_ints(clauses.literals):
            self.clauses.items.push_back(2 * self.store.level_of[abs(literal) - 1] + (literal < 0))
        transpose(cython.address(self.clauses), 2 * self.levels, cython.address(self.holders))
        self.satisfiers.assign(self.clauses.size(), 0)
        self.true.assign(2 * self.levels, 0)
        rng = cython.declare(Rng)
        for clause in range(self.clauses.size()):
            self.unfalsified.push_back(self.clauses[clause].size())
        for _ in range(2 * self.clauses.size()):
            self.clause_words.push_back(rng.word())
        for _ in range(4 * self.levels):
            self.literal_words.push_back(rng.word())
            self.level_words.push_back(rng.word())
        self.met.assign(1024, Residue(0, 0, NONE))
        self.result = NONE

    def run(self, budget: i64) -> bool:
        """Go on to the end, or to `budget` nodes or residues, or until their work is spent."""
        with cython.nogil:
            while self.result == NONE or not self.branches.empty():
                if max(self.store.nodes.size(), self.residues) > budget:
                    break
                if self.watch.work > TICKS_A_NODE * budget:
                    break
                if self.result == NONE:
                    self.descend()
                else:
                    self.ascend()
        return self.result != NONE and self.branches.empty()

    def table(self) -> NodeTable:
        """Only once `run` has ended."""
        roots = array("i", [self.result])
        return NodeTable(*self.store.arrays(as_ints(roots)))

    @property
    def progress(self) -> float:
        """A search cannot tell how much is left, so it ranks above any unfinished conjunction."""
        return 1.0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def descend(self) -> i32:
        """Pass the implied levels. Then either the result is known, or a new branch opens."""
        branch = cython.declare(Branch)
        while self.level < self.levels and self.is_set(self.level):
            self.toggle(self.literal_words.view(), 2 * self.level + self.true[2 * self.level + 1])
            self.level += 1
        if self.level == self.levels:
            self.result = TRUE
            return 0
        self.toggle(self.level_words.view(), self.level)
        self.result = self.met[self.place(self.now)].edge
        if self.result == NONE:
            self.now.edge = NONE  # until the low side is known
            branch.residue, branch.level, branch.trail = self.now, self.level, self.trail.size()
            self.branches.push_back(branch)
            self.decide(2 * self.level + 1)
        return self.watch.spend(LOOKUP_TICKS)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def ascend(self) -> i32:
        """Give the last branch the result of one side."""
        branch: Branch = self.branches.back()
        edge: i32 = self.result
        for level in range(self.level - 1 if edge != FALSE else 0, branch.level, -1):
            if self.true[2 * level]:
                edge = self.store.node(level, FALSE, edge)
            else:
                edge = self.store.node(level, edge, FALSE)
        self.watch.spend(LOOKUP_TICKS * (self.level - branch.level))
        self.undo(branch.trail)
        self.now, self.level = branch.residue, branch.level
        if branch.residue.edge == NONE:
            self.branches[self.branches.size() - 1].residue.edge = edge
            return self.decide(2 * self.level)
        self.branches.pop()
        self.result = self.now.edge = self.store.node(self.level, branch.residue.edge, edge)
        return self.remember()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def decide(self, decision: i32) -> i32:
        """Set a literal and all that it implies. A conflict makes the result FALSE."""
        self.toggle(self.level_words.view(), self.level)
        self.result = NONE
        head: i64 = self.trail.size()
        self.true[decision] = 1
        self.trail.push_back(decision)
        while head < self.trail.size() and self.result == NONE:
            literal: i32 = self.trail[head]
            head += 1
            self.toggle(self.literal_words.view(), literal)
            for clause in self.holders[literal]:
                if not self.satisfiers[clause]:
                    self.toggle(self.clause_words.view(), clause)
                self.satisfiers[clause] += 1
            for clause in self.holders[literal ^ 1]:
                self.unfalsified[clause] -= 1
                if self.unfalsified[clause] <= 1 and not self.satisfiers[clause]:
                    self.imply(clause)
            self.watch.spend(4 * (self.holders[literal].size() + self.holders[literal ^ 1].size()))
        while self.trail.size() > head:  # no clause has counted these yet
            self.true[self.trail.pop()] = 0
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def imply(self, clause: i32) -> i32:
        for literal in self.clauses[clause]:
            if not self.true[literal ^ 1]:
                if not self.true[literal]:
                    self.true[literal] = 1
                    self.trail.push_back(literal)
                return 0
        self.result = FALSE
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def undo(self, trail: i64) -> cython.void:
        while self.trail.size() > trail:
            literal: i32 = self.trail.pop()
            self.true[literal] = 0
            for clause in self.holders[literal]:
                self.satisfiers[clause] -= 1
            for clause in self.holders[literal ^ 1]:
                self.unfalsified[clause] += 1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_set(self, level: i32) -> cython.bint:
        return self.true[2 * level] | self.true[2 * level + 1] != 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def toggle(self, words: Span[u64], item: i64) -> cython.void:
        self.now.first ^= words[2 * item]
        self.now.second ^= words[2 * item + 1]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def place(self, residue: Residue) -> i64:
        at: i64 = residue.first & self.met.size() - 1
        while self.met[at].edge != NONE and (
            self.met[at].first != residue.first or self.met[at].second != residue.second
        ):
            at = at + 1 & self.met.size() - 1
        return at

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def remember(self) -> i32:
        self.met[self.place(self.now)] = self.now
        self.residues += 1
        if 3 * self.residues > 2 * self.met.size():
            old = cython.declare(Vec[Residue])
            old.swap(self.met)
            self.met.assign(2 * old.size(), Residue(0, 0, NONE))
            for residue in old:
                if residue.edge != NONE:
                    self.met[self.place(residue)] = residue
                    self.watch.spend(10)
        return 0
