"""Runs a program of ANDs and XORs on BDDs with complement edges, in one order, within a budget.

Nodes are only ever appended, so each comes after its children, and garbage is collected by sliding
the live ones down. No reference is counted. Operations keep their own stack, because a path may be
as long as there are variables.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence

import cython
from cython.cimports.edaflow.kernels.bdd.node import (
    FALSE,
    NONE,
    TRUE,
    Frame,
    Memo,
    Node,
    mix,
    redirected,
)
from cython.cimports.edaflow.kernels.native import Span, Vec, as_ints, i32, i64, int_array
from cython.cimports.edaflow.kernels.watch import Watch

from edaflow.model.bdd import NodeTable

FULL = cython.declare(i32, -2)  # in place of an edge: the operation outgrew its allowance
FEWEST_BUCKETS = cython.declare(i64, 1024)
TOLERATED_GARBAGE = cython.declare(i64, 30_000)  # nodes
STEP_TICKS = cython.declare(i64, 30)
NODE_TICKS = cython.declare(i64, 5)
STEPS_A_NODE = cython.declare(i64, 12)  # what one operation may take, for each node of the budget


@cython.final
@cython.cclass
class Builder:
    """Slot 0 holds true, slot `v + 1` variable `v`, and each further slot the result of a step.

    An operand is twice a slot, plus one for its inverse. A step is three numbers: 1 for XOR or 0
    for AND, and two operands. `roots` are the operands that the table keeps.
    """

    steps: Vec[i32]
    roots: Vec[i32]
    order: Vec[i32]
    level_of: Vec[i32]
    values: Vec[i32]  # for each step, its edge; NONE before it runs and after its last reader
    readers: Vec[i32]  # for each step, the operands that have yet to read it
    nodes: Vec[Node]
    buckets: Vec[i32]
    memos: Vec[Memo]
    stack: Vec[Frame]
    watch: Watch
    done: i64  # steps
    live: i64  # nodes, at the last collection

    def __init__(
        self, steps: Sequence[int], roots: Sequence[int], order: Sequence[int], watch: Watch
    ) -> None:
        self.steps.copy(as_ints(steps))
        self.roots.copy(as_ints(roots))
        self.watch = watch
        self.values.assign(self.steps.size() // 3, NONE)
        self.readers.assign(self.values.size(), 0)
        self.set_order(as_ints(order))
        for step in range(self.values.size()):
            self.count_reader(self.steps[3 * step + 1], 1)
            self.count_reader(self.steps[3 * step + 2], 1)
        for root in self.roots:
            self.count_reader(root, 1)
        self.nodes.push_back(Node(self.order.size(), TRUE, TRUE, 0))
        self.live = 1
        self.rehash(0)

    def run(self, budget: i64) -> bool:
        """Go on to the end, or to a step that needs more than about `budget` live nodes."""
        with cython.nogil:
            while self.done < self.values.size() and self.advance(budget):
                self.done += 1
        return self.done == self.values.size()

    @property
    def progress(self) -> float:
        return (self.done + 1.0) / (self.values.size() + 1)

    def table(self) -> NodeTable:
        """The program's roots once it has ended. Until then, the values that it still needs."""
        edges = cython.declare(Vec[i32])
        if self.done == self.values.size():
            for root in self.roots:
                edges.push_back(self.edge_of(root))
        else:
            for value in self.values:
                if value != NONE:
                    edges.push_back(value)
        return NodeTable(*self.arrays(edges.view()))

    @cython.cfunc
    def arrays(self, edges: Span[i32]) -> Sequence[array[int]]:
        """The fields of the table that has these roots."""
        flat = cython.declare(Vec[i32])
        with cython.nogil:
            self.collect(edges)
            flat.reserve(3 * self.nodes.size())
            for node in self.nodes:
                flat.push_back(node.label)
                flat.push_back(node.low)
                flat.push_back(node.high)
        return int_array(self.order.view()), int_array(flat.view()), int_array(edges)

    def start_from(self, table: NodeTable) -> None:
        """Let the roots of `table` stand for the results of the first steps."""
        self.done = len(table.roots)
        self.values.slice(0, self.done).fill(TRUE)
        self.resume_from(table)

    def resume_from(self, table: NodeTable) -> None:
        """Take back an unfinished `table()` in another order."""
        self.set_order(as_ints(table.order))
        flat: Span[i32] = as_ints(table.nodes)
        edges: Span[i32] = as_ints(table.roots)
        self.nodes.clear()
        for at in range(0, flat.size(), 3):
            self.nodes.push_back(Node(flat[at], flat[at + 1], flat[at + 2], 0))
        taken: i64 = 0
        for step in range(self.done):
            if self.values[step] != NONE:
                self.values[step] = edges[taken]
                taken += 1
        self.live = self.nodes.size()
        self.rehash(2 * self.live)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def set_order(self, order: Span[i32]) -> i32:
        self.order.copy(order)
        self.level_of.assign(order.size(), 0)
        for level in range(order.size()):
            self.level_of[order[level]] = level
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def count_reader(self, operand: i32, change: i32) -> cython.void:
        step: i64 = (operand >> 1) - self.order.size() - 1
        if step >= 0:
            self.readers[step] += change
            if self.readers[step] == 0:
                self.values[step] = NONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def edge_of(self, operand: i32) -> i32:
        slot: i32 = operand >> 1
        if slot > self.order.size():
            return self.values[slot - self.order.size() - 1] ^ operand & 1
        return self.node(self.level_of[slot - 1], FALSE, TRUE) ^ operand & 1 if slot else operand

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def advance(self, budget: i64) -> i32:
        """Run the next step, and say whether it fitted."""
        step: Span[i32] = self.steps.slice(3 * self.done, 3 * self.done + 3)
        # A collection visits every step so far, so it waits for that much garbage too.
        due: i64 = min(3 * self.live + TOLERATED_GARBAGE, max(budget, self.live + budget // 2))
        if self.nodes.size() > due + self.done // 8:
            self.collect(self.values.slice(0, 0))
            if self.live > budget:
                return False
        result: i32 = self.apply(step[0], self.edge_of(step[1]), self.edge_of(step[2]), budget)
        if result == FULL:
            return False
        self.values[self.done] = result if self.readers[self.done] else NONE
        self.count_reader(step[1], -1)
        self.count_reader(step[2], -1)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def apply(self, xor: i32, first: i32, second: i32, budget: i64) -> i32:
        """The AND or XOR of two edges, or FULL if it alone makes more nodes than `budget`."""
        frame = cython.declare(Frame)
        ceiling: i64 = self.nodes.size() + budget
        steps: i64 = 0
        self.stack.clear()
        while True:
            frame.flip = (first ^ second) & xor
            first, second = first & ~xor, second & ~xor
            # The order of the two operands tells an AND's memo from an XOR's.
            if (first > second) != xor:
                first, second = second, first
            result: i32 = self.known(xor, first, second)
            if result == NONE:
                steps += 1
                if steps & 1023 == 0:
                    self.watch.spend(1024 * STEP_TICKS)
                    if self.nodes.size() > ceiling or steps > STEPS_A_NODE * budget:
                        return FULL
                left: Node = self.nodes[first >> 1]
                right: Node = self.nodes[second >> 1]
                frame.level, frame.high = min(left.label, right.label), NONE
                frame.first = frame.first_low = first
                frame.second = frame.second_low = second
                if left.label == frame.level:
                    frame.first_low, first = left.low ^ first & 1, left.high ^ first & 1
                if right.label == frame.level:
                    frame.second_low, second = right.low ^ second & 1, right.high ^ second & 1
                self.stack.push_back(frame)
                continue
            result ^= frame.flip
            while not self.stack.empty() and self.stack.back().high != NONE:
                frame = self.stack.pop()
                result = self.node(frame.level, result, frame.high)
                at: i64 = mix(frame.first, frame.second) & self.memos.size() - 1
                self.memos[at] = Memo(frame.first, frame.second, result)
                result ^= frame.flip
            if self.stack.empty():
                self.watch.spend(((steps & 1023) + 1) * STEP_TICKS)
                return result
            self.stack[self.stack.size() - 1].high = result
            first, second = self.stack.back().first_low, self.stack.back().second_low

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def known(self, xor: i32, first: i32, second: i32) -> i32:
        if xor:
            if first == second or second == TRUE:
                return FALSE if first == second else first ^ 1
        elif first in (TRUE, second):
            return second
        elif first in (FALSE, second ^ 1):
            return FALSE
        memo: Memo = self.memos[mix(first, second) & self.memos.size() - 1]
        return memo.result if memo.first == first and memo.second == second else NONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def node(self, level: i32, low: i32, high: i32) -> i32:
        if low == high:
            return low
        flip: i32 = high & 1
        low, high = low ^ flip, high ^ flip
        bucket: i64 = self.bucket(level, low, high)
        at: i32 = self.buckets[bucket]
        while at:
            found: Node = self.nodes[at]
            if found.low == low and found.high == high and found.label == level:
                return at << 1 | flip
            at = found.link
        at = self.nodes.size()
        self.nodes.push_back(Node(level, low, high, self.buckets[bucket]))
        self.buckets[bucket] = at
        if at >= self.buckets.size():
            self.rehash(2 * at)
        return at << 1 | flip

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def bucket(self, level: i32, low: i32, high: i32) -> i64:
        return mix(low, high) + cython.cast(i64, level) & self.buckets.size() - 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def rehash(self, room: i64) -> i32:
        """Size the tables for `room` nodes, and forget every memo."""
        count: i64 = FEWEST_BUCKETS
        while count < room:
            count *= 2
        self.buckets.assign(count, 0)
        self.memos.assign(count // 2, Memo(NONE, NONE, NONE))
        for at in range(1, self.nodes.size()):
            node: Node = self.nodes[at]
            bucket: i64 = self.bucket(node.label, node.low, node.high)
            self.nodes[at].link = self.buckets[bucket]
            self.buckets[bucket] = at
            if at & 1023 == 0:
                self.watch.spend(1024 * NODE_TICKS)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def collect(self, extra: Span[i32]) -> i32:
        """Keep the nodes under the steps' values and under `extra`, and renumber both."""
        moved = cython.declare(Vec[i32])  # first whether a node is live, and then its new number
        moved.assign(self.nodes.size(), 0)
        values: Span[i32] = self.values.slice(0, self.done)
        mark(values, moved.view())
        mark(extra, moved.view())
        for at in range(self.nodes.size() - 1, 0, -1):
            if moved[at]:
                moved[self.nodes[at].low >> 1] = moved[self.nodes[at].high >> 1] = 1
        self.watch.spend(NODE_TICKS * moved.size() + self.done)
        moved[0], self.live = 0, 1
        for at in range(1, self.nodes.size()):
            if moved[at]:
                node: Node = self.nodes[at]
                node.low = redirected(moved[node.low >> 1], node.low)
                node.high = moved[node.high >> 1] << 1
                self.nodes[self.live] = node
                moved[at] = self.live
                self.live += 1
        self.nodes.truncate(self.live)
        renumber(values, moved.view())
        renumber(extra, moved.view())
        return self.rehash(max(2 * self.live, min(self.buckets.size(), TOLERATED_GARBAGE)))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def mark(edges: Span[i32], live: Span[i32]) -> cython.void:
    for edge in edges:
        if edge != NONE:
            live[edge >> 1] = 1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def renumber(edges: Span[i32], moved: Span[i32]) -> cython.void:
    for at in range(edges.size()):
        if edges[at] != NONE:
            edges[at] = redirected(moved[edges[at] >> 1], edges[at])
