"""A BDD whose adjacent levels can be swapped in place.

It keeps no unique table. A swap makes new nodes for the upper variable only, so it hashes just
those, in a scratch table that fits the processor's cache.
"""

from __future__ import annotations

import cython
from cython.cimports.edaflow.kernels.bdd.node import Node, mix, redirected
from cython.cimports.edaflow.kernels.native import Span, Vec, as_ints, i32, i64, int_array

from edaflow.model.bdd import NodeTable


@cython.final
@cython.cclass
class Levels:
    """A node's `link` counts the edges and roots that point to it, and no listed node is dead."""

    nodes: Vec[Node]
    members: Vec[Vec[i32]]  # for each variable, its nodes
    order: Vec[i32]
    roots: Vec[i32]
    free: Vec[i32]
    movers: Vec[i32]  # in a swap: the upper nodes that have a child on the lower level
    slots: Vec[i32]  # in a swap: the upper variable's nodes, hashed by their children
    size: i64
    ceiling: i64  # a swap that could need more nodes raises MemoryError, and changes nothing

    def load(self, table: NodeTable, ceiling: i64) -> None:
        self.order.copy(as_ints(table.order))
        self.roots.copy(as_ints(table.roots))
        flat: Span[i32] = as_ints(table.nodes)
        self.size, self.ceiling = flat.size() // 3, ceiling
        self.members.resize(self.order.size())
        self.nodes.push_back(Node(self.order.size(), 0, 0, 0))
        for at in range(1, self.size):
            node: Node = Node(self.order[flat[3 * at]], flat[3 * at + 1], flat[3 * at + 2], 0)
            self.nodes.push_back(node)
            self.members[node.label].push_back(at)
            self.nodes[node.low >> 1].link += 1
            self.nodes[node.high >> 1].link += 1
        for root in self.roots:
            self.nodes[root >> 1].link += 1

    def table(self) -> NodeTable:
        flat = cython.declare(Vec[i32])
        moved = cython.declare(Vec[i32])
        moved.assign(self.nodes.size(), 0)
        flat.assign(3 * self.size, 0)
        flat[0] = self.order.size()
        count: i64 = 1
        for level in range(self.order.size() - 1, -1, -1):
            for at in self.members[self.order[level]].view():
                node: Node = self.nodes[at]
                flat[3 * count] = level
                flat[3 * count + 1] = redirected(moved[node.low >> 1], node.low)
                flat[3 * count + 2] = moved[node.high >> 1] << 1
                moved[at] = count
                count += 1
        roots: Vec[i32] = self.roots
        for root in range(roots.size()):
            roots[root] = redirected(moved[roots[root] >> 1], roots[root])
        order = int_array(self.order.view())
        return NodeTable(order, int_array(flat.view()), int_array(roots.view()))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def copy_from(self, other: Levels) -> i64:
        """Become a copy of `other`, and return the ticks taken."""
        self.nodes.copy(other.nodes.view())
        self.order.copy(other.order.view())
        self.roots.copy(other.roots.view())
        self.free.copy(other.free.view())
        self.members.resize(other.members.size())
        for variable in range(other.members.size()):
            self.members[variable].copy(other.members[variable].view())
        self.size, self.ceiling = other.size, other.ceiling
        return self.nodes.size() // 2 + 5 * self.order.size() + 30

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def swap(self, level: i64) -> i64:
        """Exchange `level` with the one below it, and return the ticks taken."""
        upper: i32 = self.order[level]
        lower: i32 = self.order[level + 1]
        nodes: Span[Node] = self.nodes.view()
        members: Span[i32] = self.members[upper].view()
        if self.size + 2 * members.size() > self.ceiling:
            with cython.gil:
                raise MemoryError
        self.movers.resize(members.size())
        movers: Span[i32] = self.movers.view()
        staying: i64 = 0
        moving: i64 = 0
        for at in members:
            node: Node = nodes[at]
            moves: i64 = (nodes[node.low >> 1].label == lower) | (
                nodes[node.high >> 1].label == lower
            )
            members[staying] = movers[moving] = at
            staying += 1 - moves
            moving += moves
        self.order[level], self.order[level + 1] = lower, upper
        if not moving:
            return 15 + 2 * staying
        self.members[upper].truncate(staying)
        self.movers.truncate(moving)
        self.make_room(2 * moving)
        self.rewrite(upper, lower)
        self.sweep(lower)
        return 80 + 5 * staying + 24 * moving + 3 * self.members[lower].size()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def make_room(self, count: i64) -> i32:
        while self.free.size() < count:
            self.free.push_back(self.nodes.size())
            self.nodes.push_back(Node(0, 0, 0, 0))
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def rewrite(self, upper: i32, lower: i32) -> i32:
        """Each mover keeps its number and function, and becomes a node of the lower variable."""
        nodes: Span[Node] = self.nodes.view()
        mask: i64 = 15
        while mask < 3 * self.members[upper].size() + 6 * self.movers.size():
            mask = 2 * mask + 1
        self.slots.assign(mask + 1, 0)
        for at in self.members[upper].view():
            slot: i64 = mix(nodes[at].low, nodes[at].high) & mask
            while self.slots[slot]:
                slot = slot + 1 & mask
            self.slots[slot] = at
        for at in self.movers:
            low: i32 = nodes[at].low
            high: i32 = nodes[at].high
            left: Node = nodes[low >> 1]
            right: Node = nodes[high >> 1]
            nodes[low >> 1].link -= 1
            nodes[high >> 1].link -= 1
            left_splits: i32 = -cython.cast(i32, left.label == lower)
            right_splits: i32 = -cython.cast(i32, right.label == lower)
            nodes[at].label = lower
            nodes[at].low = self.share(
                upper,
                either(left_splits, left.low ^ low & 1, low),
                either(right_splits, right.low, high),
                mask,
            )
            nodes[at].high = self.share(
                upper,
                either(left_splits, left.high ^ low & 1, low),
                either(right_splits, right.high, high),
                mask,
            )
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def share(self, variable: i32, low: i32, high: i32, mask: i64) -> i32:
        """One more reference to the node with these children, which is made if it is new."""
        nodes: Span[Node] = self.nodes.view()
        if low == high:
            nodes[low >> 1].link += 1
            return low
        flip: i32 = high & 1
        low, high = low ^ flip, high ^ flip
        slot: i64 = mix(low, high) & mask
        while self.slots[slot]:
            at: i32 = self.slots[slot]
            if nodes[at].low == low and nodes[at].high == high:
                nodes[at].link += 1
                return at << 1 | flip
            slot = slot + 1 & mask
        at = self.slots[slot] = self.free.pop()
        nodes[at] = Node(variable, low, high, 1)
        nodes[low >> 1].link += 1
        nodes[high >> 1].link += 1
        self.members[variable].push_back(at)
        self.size += 1
        return at << 1 | flip

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def sweep(self, variable: i32) -> i32:
        """Free the lower variable's dead nodes. Their children live on under the new nodes."""
        nodes: Span[Node] = self.nodes.view()
        members: Span[i32] = self.members[variable].view()
        kept: i64 = 0
        for at in members:
            if nodes[at].link:
                members[kept] = at
                kept += 1
            else:
                nodes[nodes[at].low >> 1].link -= 1
                nodes[nodes[at].high >> 1].link -= 1
                self.free.push_back(at)
        self.size -= members.size() - kept
        self.members[variable].truncate(kept)
        self.members[variable].extend(self.movers.view())
        return 0


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def either(mask: i32, chosen: i32, otherwise: i32) -> i32:
    """A choice with no branch to mispredict. `mask` has every bit set or none."""
    return chosen & mask | otherwise & ~mask
