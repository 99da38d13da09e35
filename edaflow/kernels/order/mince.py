"""MINCE: a linear order of a hypergraph's vertices by recursive min-cut bisection.

Blocks are finished from left to right, so an edge's pins outside a block lie to its left if they
are placed, and otherwise to its right. Each side's pins become one fixed terminal. An edge with
both terminals crosses the block whatever its order, and is left out.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence

import cython
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Rng,
    Span,
    Vec,
    as_ints,
    i32,
    i64,
    int_array,
    lowest_bit,
    u64,
)
from cython.cimports.edaflow.kernels.order.bisection import TERMINALS, Bisection, transpose
from cython.cimports.edaflow.kernels.watch import Watch

from edaflow.model.rows import Rows

EXACT = cython.declare(i64, 8)  # a block of this many vertices is ordered over all its subsets
DEPTH = 40  # of the coarsening


@cython.final
@cython.cclass
class Mince:
    """`order()` is a whole order at any time, and as fine as the work so far has made it."""

    edges: Lists[i32]  # none holds a vertex twice
    incident: Lists[i32]
    line: Vec[i32]
    placed: Vec[i32]  # for each edge, its pins to the left of the block in hand
    inside: Vec[i32]  # scratch for each edge, and zero between blocks
    touched: Vec[i32]
    ends: Vec[i32]
    uncut: Vec[i32]
    cheapest: Vec[i64]
    block: Bisection
    rng: Rng
    watch: Watch

    def __init__(self, edges: Rows, start: Sequence[int], seed: u64, watch: Watch) -> None:
        self.edges.starts.copy(as_ints(edges.starts))
        self.edges.items.copy(as_ints(edges.literals))
        self.line.copy(as_ints(start))
        transpose(cython.address(self.edges), self.line.size(), cython.address(self.incident))
        self.inside.assign(self.edges.size(), 0)
        self.rng.seed(seed)
        self.block = Bisection(DEPTH, self.rng.word(), watch)
        self.watch = watch

    def order(self) -> array[int]:
        return int_array(self.line.view())

    def place(self, cycles: i64) -> None:
        """Bisect all the way down, with up to `cycles` V-cycles for each bisection."""
        with cython.nogil:
            self.placed.assign(self.edges.size(), 0)
            self.place_block(self.line.view(), cycles)

    def polish(self, stride: i64) -> None:
        """Slide a window along the order and order it exactly, across the blocks' borders."""
        with cython.nogil:
            self.placed.assign(self.edges.size(), 0)
            for first in range(self.line.size()):
                if first % stride == 0:
                    self.order_exactly(self.line.slice(first, min(first + EXACT, self.line.size())))
                self.leave_behind(self.line.slice(first, first + 1))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def place_block(self, vertices: Span[i32], cycles: i64) -> i32:
        count: i64 = vertices.size()
        if count <= EXACT:
            self.order_exactly(vertices)
            return self.leave_behind(vertices)
        self.extract(vertices)
        # The balance varies, so that different seeds find a design's different natural seams.
        most: i64 = cython.cast(i64, count * (0.56 + 0.14 * self.rng.fraction())) + 1
        self.block.bisect(most, cycles)
        left: i64 = 0
        self.ends.clear()
        for at in range(count):
            if self.block.side[TERMINALS + at]:
                self.ends.push_back(vertices[at])
            else:
                vertices[left] = vertices[at]
                left += 1
        for at in range(left, count):
            vertices[at] = self.ends[at - left]
        left = max(1, min(left, count - 1))
        self.place_block(vertices.slice(0, left), cycles)
        return self.place_block(vertices.slice(left, count), cycles)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def leave_behind(self, vertices: Span[i32]) -> i32:
        for vertex in vertices:
            for edge in self.incident[vertex]:
                self.placed[edge] += 1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def extract(self, vertices: Span[i32]) -> i32:
        """Give `block` these vertices, in this order after its terminals, and their edges."""
        self.touched.clear()
        for vertex in vertices:
            self.watch.spend(10 * self.incident[vertex].size() + 10)
            for edge in self.incident[vertex]:
                if not self.inside[edge]:
                    self.touched.push_back(edge)
                self.inside[edge] += 1
        self.block.edges.truncate(0)
        for edge in self.touched:  # `inside` becomes the place of the edge's next pin, or 0
            pins: i32 = self.inside[edge]
            left: cython.bint = self.placed[edge] > 0
            right: cython.bint = self.placed[edge] + pins < self.edges[edge].size()
            self.inside[edge] = 0
            if left != right or (pins > 1 and not left):
                if left != right:
                    self.block.edges.items.push_back(right)
                self.inside[edge] = self.block.edges.items.size() + 1
                self.block.edges.items.resize(self.block.edges.items.size() + pins)
                self.block.edges.close()
        for at in range(vertices.size()):
            for edge in self.incident[vertices[at]]:
                if self.inside[edge]:
                    self.block.edges.items[self.inside[edge] - 1] = TERMINALS + at
                    self.inside[edge] += 1
        for edge in self.touched:
            self.inside[edge] = 0
        self.block.weight.assign(self.block.edges.size(), 1)
        self.block.mass.assign(TERMINALS + vertices.size(), 1)
        self.block.mass[0] = self.block.mass[1] = 0
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def order_exactly(self, vertices: Span[i32]) -> i32:
        """The cut after a prefix depends only on which vertices are in it."""
        self.extract(vertices)
        subsets: i32 = 1 << vertices.size()
        self.count_uncut(vertices.size())
        self.cheapest.assign(subsets, 0)
        for prefix in range(1, subsets):
            cut: i64 = -self.uncut[prefix] - self.uncut[2 * subsets - 1 - prefix]
            self.cheapest[prefix] = cut + self.cheapest[prefix ^ 1 << self.best_last(prefix)]
        self.ends.copy(vertices)
        rest: i32 = subsets - 1
        for at in range(vertices.size() - 1, -1, -1):
            last: i32 = self.best_last(rest)
            vertices[at] = self.ends[last]
            rest ^= 1 << last
        return self.watch.spend(20 * subsets)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def best_last(self, prefix: i32) -> i32:
        best: i32 = lowest_bit(prefix)
        rest: i32 = prefix & prefix - 1
        while rest:
            last: i32 = lowest_bit(rest)
            better: cython.bint = (
                self.cheapest[prefix ^ 1 << last] <= self.cheapest[prefix ^ 1 << best]
            )
            best = last if better else best
            rest &= rest - 1
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def count_uncut(self, count: i64) -> i32:
        """For each subset, the edges within it and the left terminal; then likewise the right."""
        subsets: i32 = 1 << count
        self.uncut.assign(2 * subsets, 0)
        for edge in range(self.block.edges.size()):
            pins: i32 = 0
            for pin in self.block.edges[edge]:
                pins |= 1 << pin
            self.uncut[pins >> TERMINALS] += not pins & 2
            self.uncut[subsets + (pins >> TERMINALS)] += not pins & 1
        for vertex in range(count):
            half: i32 = 1 << vertex
            for pair in range(subsets >> vertex):
                for subset in range(2 * pair * half, (2 * pair + 1) * half):
                    self.uncut[subset + half] += self.uncut[subset]
        return 0
