"""Finds many faults of which no two share a test, which bounds the size of any complete set.

A local search first finds a clique among the pairs that need opposite values somewhere. From then
on, two faults are taken to exclude each other until a pattern is seen that detects both. Only when
a clique in that hopeful graph beats the best are its edges proved, by SAT.
A failed proof yields a pattern, which rules out many more edges.
"""

from collections.abc import Sequence

import cython
from cython.cimports.edaflow.kernels.faults.implications import Implications
from cython.cimports.edaflow.kernels.faults.lanes import LANES, lanes_below
from cython.cimports.edaflow.kernels.faults.miter import Miter
from cython.cimports.edaflow.kernels.faults.simulator import Simulator
from cython.cimports.edaflow.kernels.native import (
    Rng,
    Span,
    Vec,
    as_bytes,
    as_ints,
    bit,
    i32,
    i64,
    int_array,
    lowest_bit,
    popcount,
    u64,
)
from cython.cimports.edaflow.kernels.sat.layout import SATISFIABLE, UNSATISFIABLE
from cython.cimports.edaflow.kernels.watch import Watch

PROOF_TICKS = cython.declare(i64, 20_000_000)
TENURE = cython.declare(i32, 7)  # moves for which a fault that left may not return
SAMPLES = cython.declare(i32, 16)  # at most, for choosing a vertex
STALE = cython.declare(i32, 60)  # swaps with no gain, after which a fault is forced in


@cython.final
@cython.cclass
class Clique:
    simulator: Simulator
    watch: Watch
    miter: Miter
    implications: Implications
    rng: Rng
    faults: Vec[i32]  # the candidates; a vertex is a position here
    words: i64  # in a set of vertices
    friends: Vec[u64]  # for each vertex, those that are not known to exclude it; itself too
    proved: Vec[u64]  # and those that are proved to
    degrees: Vec[i32]  # and how many of those implications gave
    members: Vec[i32]
    best: Vec[i32]  # all of whose edges are proved
    once: Vec[u64]  # the vertices with a friend among the members
    twice: Vec[u64]  # and with more than one
    barred: Vec[i64]  # for each vertex, the move from which it may enter
    moves: i64
    stale: i32
    listed: Vec[i32]

    def __init__(self, simulator: Simulator, faults: Sequence[int], seed: i64) -> None:
        """Each of the faults must have a test."""
        self.simulator, self.watch = simulator, simulator.watch
        self.miter = Miter(simulator)
        self.implications = Implications(simulator.network, simulator.watch)
        self.rng.seed(seed)
        self.faults.copy(as_ints(faults))
        self.words = self.faults.size() // 64 + 1
        self.friends.resize(self.faults.size() * self.words)
        self.proved.resize(self.faults.size() * self.words)
        self.once.resize(self.words)
        self.twice.resize(self.words)
        self.barred.resize(self.faults.size())
        self.degrees.resize(self.faults.size())
        for vertex in range(self.faults.size()):
            if not 0 <= self.faults[vertex] < simulator.network.faults:
                raise ValueError(f"fault {self.faults[vertex]} is out of range")
        self.miter.start(self.miter.pattern.view())

    def start(self, ticks: i64, enough: i32) -> None:
        """Prove all the edges that implications can, and search for this long among those alone."""
        with cython.nogil:
            self.prove_clashes()
        for word in range(self.friends.size()):
            self.friends[word] = ~self.proved[word]
        try:
            self.run(ticks, enough)
        finally:
            self.friends.fill(0)
            for vertex in range(self.faults.size()):
                self.befriend(vertex, vertex)
            self.members.copy(self.best.view())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def prove_clashes(self) -> i32:
        """For a word of vertices at a time, find which need each literal, and so which clash."""
        needing = cython.declare(Vec[u64])
        needing.resize(2 * self.simulator.network.nodes)
        for fault in self.faults.view():
            self.implications.derive(fault)
            self.watch.spend(0)
        for word in range(self.words):
            for vertex in range(64 * word, min(64 * word + 64, self.faults.size())):
                for literal in self.implications.needs(self.faults[vertex]):
                    needing[literal] |= bit(vertex)
            for vertex in range(self.faults.size()):
                clashing: u64 = 0
                for literal in self.implications.needs(self.faults[vertex]):
                    clashing |= needing[literal ^ 1]
                self.proved[vertex * self.words + word] = clashing
                self.degrees[vertex] += popcount(clashing)
            needing.fill(0)
            self.watch.spend(self.implications.lists.items.size() // 2 + needing.size() // 4)
        return 0

    def observe(self, patterns: bytes, count: i64) -> None:
        """Learn which faults these patterns detect together."""
        bits = as_bytes(patterns)
        self.simulator.check(bits, count, self.faults.view(), self.simulator.network.faults)
        with cython.nogil:
            for block in range((count + LANES - 1) // LANES):
                size = self.simulator.load(bits, block * LANES, count)
                self.simulator.detect(self.faults.view(), lanes_below(size))
                for lane in range(size):
                    self.learn(lane)

    def run(self, ticks: i64, enough: i32) -> int:
        """Search for this long, or until the clique has `enough` faults, and return its size."""
        last_tick: i64 = self.watch.work + ticks
        with cython.nogil:
            while self.watch.work < last_tick and self.best.size() < min(
                enough, self.faults.size()
            ):
                if not self.grow():
                    if self.members.size() > self.best.size():
                        self.prove(last_tick)
                    else:
                        self.swap()
        return self.best.size()

    def found(self) -> list[int]:
        return [self.faults[vertex] for vertex in int_array(self.best.view())]

    # The graph

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def are_friends(self, first: i32, second: i32) -> cython.bint:
        return self.friends[first * self.words + (second >> 6)] & bit(second) != 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def befriend(self, first: i32, second: i32) -> cython.void:
        self.friends[first * self.words + (second >> 6)] |= bit(second)
        self.friends[second * self.words + (first >> 6)] |= bit(first)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def row(self, vertex: i32) -> Span[u64]:
        return self.friends.slice(vertex * self.words, (vertex + 1) * self.words)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def learn(self, lane: i32) -> i32:
        together = self.once.view()
        together.fill(0)
        self.listed.clear()
        for vertex in range(self.faults.size()):
            if self.simulator.masks[vertex].has(lane):
                together[vertex >> 6] |= bit(vertex)
                self.listed.push_back(vertex)
        for vertex in self.listed.view():
            row = self.row(vertex)
            for word in range(row.size()):
                row[word] |= together[word]
        return self.watch.spend(3 * self.faults.size() + self.listed.size() * self.words // 2)

    # Local search

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self) -> i32:
        """Add a vertex that has no friend among the members, if there is one."""
        once, twice = self.once.view(), self.twice.view()
        once.fill(0)
        twice.fill(0)
        for member in self.members.view():
            row = self.row(member)
            for word in range(row.size()):
                twice[word] |= once[word] & row[word]
                once[word] |= row[word]
        self.watch.spend(100 + (10 + self.members.size()) * self.words // 2)
        vertex = self.pick(0)
        if vertex >= 0:
            self.members.push_back(vertex)
            self.stale = 0
        return vertex >= 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2, check=False)
    def pick(self, friends: i32) -> i32:
        """A vertex with 0 or 1 friends among the members, or -1. Hard faults are preferred."""
        self.listed.clear()
        for word in range(self.words):
            bits: u64 = self.once[word] & ~self.twice[word] if friends else ~self.once[word]
            while bits:
                vertex = 64 * word + lowest_bit(bits)
                if vertex < self.faults.size() and self.barred[vertex] <= self.moves:
                    self.listed.push_back(vertex)
                bits &= bits - 1
        count: i64 = self.listed.size()
        self.watch.spend(4 * count)
        if not count:
            return -1
        chosen: i32 = self.listed[self.rng.below(1 + self.rng.below(count))]
        for _ in range(self.rng.below(SAMPLES)):
            other = self.listed[self.rng.below(count)]
            if self.degrees[other] > self.degrees[chosen]:
                chosen = other
        return chosen

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def swap(self) -> i32:
        self.moves += 1
        self.stale += 1
        for member in self.members.view():
            self.barred[member] = self.moves + 1
        vertex = self.pick(1)
        if vertex < 0 or self.stale > STALE:
            vertex, self.stale = self.rng.below(1 + self.rng.below(self.faults.size())), 0
        kept: i32 = 0
        for member in self.members.view():
            if self.are_friends(vertex, member):
                self.barred[member] = self.moves + TENURE + self.rng.below(TENURE)
            else:
                self.members[kept] = member
                kept += 1
        self.members.truncate(kept)
        self.members.push_back(vertex)
        return 0

    # Proof

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def prove(self, last_tick: i64) -> i32:
        """Keep the members that are proved to exclude all those before them."""
        kept: i32 = 0
        for vertex in self.members.view():
            if self.watch.work < last_tick and self.excludes(vertex, self.members.slice(0, kept)):
                self.members[kept] = vertex
                kept += 1
        self.members.truncate(kept)
        if kept > self.best.size():
            self.best.copy(self.members.view())
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def excludes(self, vertex: i32, others: Span[i32]) -> i32:
        self.watch.spend(5 * others.size())
        for other in others:
            if self.are_friends(vertex, other):
                return False
        for other in others:
            if not self.proved[vertex * self.words + (other >> 6)] & bit(other):
                if not self.refute(vertex, other):
                    return False
                self.proved[vertex * self.words + (other >> 6)] |= bit(other)
                self.proved[other * self.words + (vertex >> 6)] |= bit(vertex)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def refute(self, first: i32, second: i32) -> i32:
        """Whether SAT shows that two faults share no test. If not, they become friends."""
        if self.miter.selected.size() > 6:
            for node in range(self.miter.pattern.size()):
                self.miter.pattern[node] = self.rng.word() & 1
            self.miter.start(self.miter.pattern.view())
        self.listed.assign(1, self.faults[first])
        self.listed.push_back(self.faults[second])
        outcome = self.miter.meet(self.listed.view(), 2, PROOF_TICKS)
        if outcome == SATISFIABLE:  # the simulator still holds the test
            self.simulator.detect(self.faults.view(), lanes_below(1))
            self.learn(0)
        if outcome != UNSATISFIABLE:
            self.befriend(first, second)
        return outcome == UNSATISFIABLE
