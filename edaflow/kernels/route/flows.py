"""Minimum cuts around a block: how many of its nets can get in at all, whatever the others do.

The flow is worked out near the block only, and the nets are taken to reach the rim of that region
freely. That can only let more through, so a shortfall holds for the whole graph.
"""

from __future__ import annotations

from array import array

import cython
from cython.cimports.edaflow.kernels.native import Lists, Span, Vec, i32, i64, int_array
from cython.cimports.edaflow.kernels.route.indices import copy_indices, copy_rows, transpose
from cython.cimports.edaflow.kernels.watch import Watch

from edaflow.model.rows import Rows

# The flow runs against the signals: from the block to the far ends. A node of the region is a pair
# of vertices, entrance and exit, with its capacity between them.
BLOCK = cython.declare(i32, 0)
FAR_ENDS = cython.declare(i32, 1)
RIM = cython.declare(i32, 2)
FIRST_PAIR = cython.declare(i32, 4)
PLENTY = cython.declare(i32, 1 << 30)
UNSEEN = cython.declare(i32, -1)


@cython.final
@cython.cclass
class Cuts:
    towards: Lists[i32]  # each node's neighbours on the side away from the block
    capacities: Vec[i32]
    region: Vec[i32]
    entrance: Vec[i32]  # by node; 0 outside the region
    # Arc `a` and its reverse `a ^ 1`, in a list for each tail.
    first: Vec[i32]
    following: Vec[i32]
    head: Vec[i32]
    residual: Vec[i32]
    came_by: Vec[i32]
    queue: Vec[i32]
    watch: Watch

    def __init__(
        self, edges: Rows, capacities: array[int], inward: cython.bint, watch: Watch
    ) -> None:
        """For nets that enter a block if `inward`, and else for those that leave it."""
        given = cython.declare(Lists[i32])
        copy_indices(self.capacities, capacities, 1 << 31)
        copy_rows(given, edges, self.capacities.size())
        if given.size() != self.capacities.size() or watch is None:
            raise ValueError("every node needs a capacity, and the search a watch")
        if inward:
            transpose(given, self.towards, given.size())
        else:
            self.towards.swap(given)
        self.entrance.assign(self.capacities.size(), 0)
        self.watch = watch

    def neighbours(self, node: i32) -> array[int]:
        if not 0 <= node < self.towards.size():
            raise ValueError("there is no such node")
        return int_array(self.towards[node])

    def bottleneck(
        self, block: array[int], far_ends: array[int], reach: i64
    ) -> tuple[array[int], list[int]] | None:
        """A cut, and the positions in `far_ends` of more nets than it has room for, which it parts
        from the `block`. None if there is no such cut among the `reach` nodes nearest the block.
        """
        ends = cython.declare(Vec[i32])
        copy_indices(ends, far_ends, self.capacities.size())
        for at in range(self.region.size()):
            self.entrance[self.region[at]] = 0
        self.region.clear()
        self.head.clear()
        self.residual.clear()
        self.following.clear()
        self.first.assign(FIRST_PAIR, UNSEEN)
        copy_indices(self.queue, block, self.capacities.size())
        for at in range(self.queue.size()):
            self.join(BLOCK, self.admit(self.queue[at]), PLENTY)
        self.explore(reach)
        nets: i32 = self.first.size()
        for at in range(ends.size()):
            self.first.push_back(UNSEEN)
            self.join(nets + at, FAR_ENDS, 1)
            self.join(RIM, nets + at, PLENTY)
            if self.entrance[ends[at]]:
                self.join(self.entrance[ends[at]] + 1, nets + at, PLENTY)
        for _ in range(ends.size()):
            if not self.augment():
                parted = [at for at in range(ends.size()) if self.came_by[nets + at] == UNSEEN]
                return self.cut(), parted
        return None

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def admit(self, node: i32) -> i32:
        if not self.entrance[node]:
            self.entrance[node] = self.first.size()
            self.region.push_back(node)
            self.first.resize(self.first.size() + 2, UNSEEN)
            self.join(self.entrance[node], self.entrance[node] + 1, self.capacities[node])
        return self.entrance[node]

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def explore(self, reach: i64) -> i32:
        done: i64 = 0
        while done < self.region.size():
            way_out: i32 = self.entrance[self.region[done]] + 1
            around: Span[i32] = self.towards[self.region[done]]
            if done < reach:
                for at in range(around.size()):
                    self.join(way_out, self.admit(around[at]), PLENTY)
            elif not around.empty():
                self.join(way_out, RIM, PLENTY)
            done += 1
        return self.watch.spend(10 * self.head.size())

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def join(self, tail: i32, head: i32, capacity: i32) -> i32:
        self.add_arc(tail, head, capacity)
        return self.add_arc(head, tail, 0)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def add_arc(self, tail: i32, head: i32, capacity: i32) -> i32:
        self.following.push_back(self.first[tail])
        self.first[tail] = self.head.size()
        self.head.push_back(head)
        self.residual.push_back(capacity)
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def augment(self) -> i32:
        """Send one more net through. If none can go, `came_by` marks the block's side of a cut."""
        self.came_by.assign(self.first.size(), UNSEEN)
        self.came_by[BLOCK] = 0
        self.queue.assign(1, BLOCK)
        done: i64 = 0
        while done < self.queue.size() and self.came_by[FAR_ENDS] == UNSEEN:
            arc: i32 = self.first[self.queue[done]]
            while arc != UNSEEN:
                if self.residual[arc] and self.came_by[self.head[arc]] == UNSEEN:
                    self.came_by[self.head[arc]] = arc
                    self.queue.push_back(self.head[arc])
                arc = self.following[arc]
            done += 1
        self.watch.spend(3 * self.head.size())
        if self.came_by[FAR_ENDS] == UNSEEN:
            return False
        vertex: i32 = FAR_ENDS
        while vertex != BLOCK:
            arc = self.came_by[vertex]
            self.residual[arc] -= 1
            self.residual[arc ^ 1] += 1
            vertex = self.head[arc ^ 1]
        return True

    @cython.cfunc
    def cut(self) -> array[int]:
        self.queue.clear()
        for at in range(self.region.size()):
            entrance: i32 = self.entrance[self.region[at]]
            if self.came_by[entrance] != UNSEEN and self.came_by[entrance + 1] == UNSEEN:
                self.queue.push_back(self.region[at])
        return int_array(self.queue.view())
