"""The conflict graph of a global routing: its core for a given width, and its cliques.

A vertex is a connection. Two conflict if they are of different nets and share a channel segment.
"""

from __future__ import annotations

from array import array

import cython
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Span,
    Vec,
    bit,
    i32,
    i64,
    int_array,
    lowest_bit,
    u8,
    u64,
)
from cython.cimports.edaflow.kernels.route.indices import copy_indices, copy_rows, transpose
from cython.cimports.edaflow.kernels.watch import Watch

from edaflow.model.errors import InputError
from edaflow.model.rows import Rows

MAX_CONFLICTS = 200_000_000
CLIQUE_STEPS = cython.declare(i64, 2000)  # for one vertex; then its best clique so far will do
CLIQUE_NEIGHBOURS = cython.declare(i64, 2048)


def conflict_graph(segments: Rows, nets: array[int], segment_count: i32, watch: Watch) -> Rows:
    """Each connection's neighbours, given the segments and the net of each."""
    paths = cython.declare(Lists[i32])
    users = cython.declare(Lists[i32])
    graph = cython.declare(Lists[i32])
    net = cython.declare(Vec[i32])
    seen = cython.declare(Vec[i32])
    copy_rows(paths, segments, segment_count)
    copy_indices(net, nets, paths.size())
    if net.size() != paths.size():
        raise ValueError("every connection needs a net")
    transpose(paths, users, segment_count)
    seen.assign(paths.size(), -1)
    for vertex in range(paths.size()):
        for step in range(paths.starts[vertex], paths.starts[vertex + 1]):
            sharers: Span[i32] = users[paths.items[step]]
            watch.spend(2 * sharers.size())
            for at in range(sharers.size()):
                other: i32 = sharers[at]
                if seen[other] != vertex and net[other] != net[vertex]:
                    seen[other] = vertex
                    graph.items.push_back(other)
        graph.close()
        if graph.items.size() > 2 * MAX_CONFLICTS:
            raise InputError(f"its connections have more than {MAX_CONFLICTS:,} conflicts")
    return Rows(int_array(graph.starts.view()), int_array(graph.items.view()))


@cython.final
@cython.cclass
class Conflicts:
    """Works on the subgraph of the vertices that are `present`."""

    graph: Lists[i32]
    net: Vec[i32]
    members: Lists[i32]  # of each net
    present: Vec[u8]
    degree: Vec[i32]
    mark: Vec[i32]  # all -1 between uses
    watch: Watch
    # The search for a clique among `local`, the neighbours of one vertex.
    local: Vec[i32]
    words: i64
    matrix: Vec[u64]
    open: Vec[u64]  # for each depth: the candidates, then two rows of scratch
    chosen: Vec[i32]
    best: Vec[i32]
    floor: i64  # a clique of `local` must be larger than this
    steps: i64

    def __init__(self, graph: Rows, nets: array[int], watch: Watch) -> None:
        owners = cython.declare(Lists[i32])
        copy_rows(self.graph, graph, len(nets))
        copy_indices(self.net, nets, len(nets))
        if self.graph.size() != self.net.size():
            raise ValueError("every connection needs a net")
        for vertex in range(self.net.size()):
            owners.items.push_back(self.net[vertex])
            owners.close()
        transpose(owners, self.members, self.net.size())
        self.mark.assign(self.net.size(), -1)
        self.watch = watch

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def select(self, vertices: array[int]) -> i32:
        copy_indices(self.local, vertices, self.net.size())
        self.present.assign(self.net.size(), 0)
        self.degree.assign(self.net.size(), 0)
        for at in range(self.local.size()):
            self.present[self.local[at]] = True
        for vertex in range(self.net.size()):
            if self.present[vertex]:
                self.count(vertex, 1)
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def count(self, vertex: i32, change: i32) -> i32:
        around: Span[i32] = self.graph[vertex]
        for at in range(around.size()):
            self.degree[around[at]] += change
        return self.watch.spend(around.size())

    def core(self, vertices: array[int], width: i32) -> tuple[array[int], array[int]]:
        """Split `vertices` into a core and the rest, which finds tracks whatever the core takes.

        The rest is in the order in which to give each the first free track: it has fewer than
        `width` neighbours before it, or all of those are also neighbours of an earlier connection
        of its own net.
        """
        rest = cython.declare(Vec[i32])
        kept = cython.declare(Vec[i32])
        self.select(vertices)
        before: i64 = -1
        while rest.size() > before:
            before = rest.size()
            for vertex in range(self.net.size()):
                if self.present[vertex] and (self.degree[vertex] < width or self.follows(vertex)):
                    self.present[vertex] = False
                    self.count(vertex, -1)
                    rest.push_back(vertex)
        for vertex in range(self.net.size()):
            if self.present[vertex]:
                kept.push_back(vertex)
        return int_array(kept.view()), int_array(rest.view())[::-1]

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def follows(self, vertex: i32) -> i32:
        """Whether a connection of the same net has all the neighbours of this one."""
        around: Span[i32] = self.graph[vertex]
        siblings: Span[i32] = self.members[self.net[vertex]]
        found: i32 = False
        for at in range(around.size()):
            self.mark[around[at]] = self.present[around[at]] - 1
        for which in range(siblings.size()):
            other: i32 = siblings[which]
            if other == vertex or not self.present[other]:
                continue
            if self.degree[other] >= self.degree[vertex] and not found:
                theirs: Span[i32] = self.graph[other]
                shared: i32 = 0
                for at in range(theirs.size()):
                    shared += self.mark[theirs[at]] + 1
                found = shared == self.degree[vertex]
                self.watch.spend(theirs.size())
        for at in range(around.size()):
            self.mark[around[at]] = -1
        return found

    def cliques(
        self, vertices: array[int], through: array[int], least: i32, rising: cython.bint
    ) -> list[array[int]]:
        """The largest clique of `vertices` through each of `through`, if it has `least` or more.

        Among equals, vertices that come early in `vertices` are preferred. With `rising`, each
        clique must also beat those before it.
        """
        rank = cython.declare(Vec[i32])
        seeds = cython.declare(Vec[i32])
        self.select(vertices)
        rank.assign(self.net.size(), 0)
        for at in range(self.local.size()):
            rank[self.local[at]] = at
        copy_indices(seeds, through, self.net.size())
        found = []
        for at in range(seeds.size()):
            self.load_neighbours(seeds[at], rank.view())
            self.floor, self.steps = max(least - 2, 0), 0
            self.best.clear()
            self.chosen.clear()
            self.grow(0)
            if self.best.size() + 1 >= least:
                self.best.push_back(seeds[at])
                found.append(int_array(self.best.view()))
                if rising:
                    least = self.best.size() + 1
            if rising:
                self.present[seeds[at]] = False
        return found

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def load_neighbours(self, vertex: i32, rank: Span[i32]) -> i32:
        around: Span[i32] = self.graph[vertex]
        self.local.clear()
        for at in range(around.size()):
            if self.present[around[at]]:
                self.local.push_back(around[at])
        self.local.view().sort_by(rank)
        self.local.truncate(min(self.local.size(), CLIQUE_NEIGHBOURS))
        self.words = self.local.size() // 64 + 1
        self.matrix.assign(self.local.size() * self.words, 0)
        self.open.assign(3 * self.words * (self.local.size() + 2), 0)
        for row in range(self.local.size()):
            self.mark[self.local[row]] = row
            self.open[row >> 6] |= bit(row)
        for row in range(self.local.size()):
            around = self.graph[self.local[row]]
            self.watch.spend(2 * around.size())
            for at in range(around.size()):
                column: i32 = self.mark[around[at]]
                if column >= 0 and column != row:
                    self.matrix[row * self.words + (column >> 6)] |= bit(column)
        for row in range(self.local.size()):
            self.mark[self.local[row]] = -1
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def grow(self, depth: i64) -> i32:
        """Branch on the candidates that a greedy colouring with the colours to spare leaves out."""
        words: i64 = self.words
        here: i64 = 3 * words * depth
        left: i64 = here + words
        if depth > self.floor:
            self.floor = depth
            self.best.copy(self.chosen.view())
        self.steps += 1
        for word in range(words):
            self.open[left + word] = self.open[here + word]
        for _ in range(self.floor - depth):
            self.remove_independent_set(left, left + words)
        for word in range(words):
            while self.open[left + word] and self.steps < CLIQUE_STEPS:
                vertex: i64 = 64 * word + lowest_bit(self.open[left + word])
                self.open[left + word] ^= bit(vertex)
                self.open[here + word] ^= bit(vertex)
                for at in range(words):
                    shared: u64 = self.open[here + at] & self.matrix[vertex * words + at]
                    self.open[here + 3 * words + at] = shared
                self.chosen.push_back(self.local[vertex])
                self.grow(depth + 1)
                self.chosen.pop()
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def remove_independent_set(self, left: i64, free: i64) -> i32:
        words: i64 = self.words
        taken: i64 = 0
        for word in range(words):
            self.open[free + word] = self.open[left + word]
        for word in range(words):
            while self.open[free + word]:
                vertex: i64 = 64 * word + lowest_bit(self.open[free + word])
                self.open[left + word] ^= bit(vertex)
                self.open[free + word] ^= bit(vertex)
                for at in range(word, words):
                    self.open[free + at] &= ~self.matrix[vertex * words + at]
                taken += 1
        return self.watch.spend((taken + 2) * (words + 3))
