"""The cheapest path from a tree to one more sink, by A* over priced nodes."""

from __future__ import annotations

from array import array

import cython
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Span,
    Vec,
    as_ints,
    i32,
    i64,
    int_array,
    u64,
)
from cython.cimports.edaflow.kernels.route.indices import Node, copy_rows
from cython.cimports.edaflow.kernels.watch import Watch

from edaflow.model.fabric import MAX_COORDINATE, PLACE_FIELDS, Fabric

UNIT = 64  # the length of one step; lengths and prices are in sixty-fourths
STEP = cython.declare(i64, UNIT)
FAR = cython.declare(i32, MAX_COORDINATE)
DEAREST = cython.declare(i64, 1 << 30)  # costs stop rising here, which only ever understates them


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def gap(a: cython.pointer[Node], b: cython.pointer[Node]) -> i64:
    return max(a.x - b.x_high, b.x - a.x_high, 0) + max(a.y - b.y_high, b.y - a.y_high, 0)


@cython.final
@cython.cclass
class Maze:
    """Paths are the cheapest as long as `per_tile` is no more than crossing any tile costs."""

    nodes: Vec[Node]
    edges: Lists[i32]
    heap: Vec[u64]  # estimate, then node
    watch: Watch
    window: Node  # the box that a search keeps to
    goal: Node
    visit: i32
    target: i32
    penalty: i64
    per_tile: i32
    margin: i32  # of the window, around a net's terminals

    def __init__(
        self, fabric: Fabric, lengths: array[int], spanning: cython.bint, watch: Watch
    ) -> None:
        """With `spanning`, a node's length counts once for each tile that it spans."""
        length: Span[i32] = as_ints(lengths)
        capacity: Span[i32] = as_ints(fabric.capacities)
        place: Span[i32] = as_ints(fabric.places)
        fields: i64 = PLACE_FIELDS
        if fabric.edges is None or watch is None:
            raise TypeError("a maze needs edges and a watch")
        copy_rows(self.edges, fabric.edges, length.size())
        count: i64 = self.edges.size()
        if not length.size() == capacity.size() == place.size() // fields == count:
            raise ValueError("the arrays differ in length")
        self.watch, self.margin = watch, FAR
        self.nodes.resize(count)
        for at in range(count):
            node: cython.pointer[Node] = cython.address(self.nodes[at])
            node.x, node.y = place[fields * at], place[fields * at + 1]
            node.x_high, node.y_high = place[fields * at + 2], place[fields * at + 3]
            span: i64 = abs(node.x_high - node.x) + abs(node.y_high - node.y) if spanning else 0
            node.room = capacity[at]
            node.length = min(length[at] * (span + 1), DEAREST) if node.room > 0 else -1
            node.only = -1
            if self.edges[at].size() == 1 and self.edges[self.edges[at][0]].empty():
                node.only = self.edges[at][0]

    def prices(self) -> array[int]:
        prices = cython.declare(Vec[i32])
        for at in range(self.nodes.size()):
            prices.push_back(self.nodes[at].price)
        return int_array(prices.view())

    def distance(self, source: i32, target: i32) -> int | None:
        """The cost of the nodes after `source` on the cheapest path, whatever their load."""
        if not (0 <= source < self.nodes.size() and 0 <= target < self.nodes.size()):
            raise ValueError("there is no such node")
        self.penalty = 0
        self.look_everywhere()
        self.begin(target)
        self.reach(source, -1, 0)
        return self.nodes[target].cost if self.nodes[source].length >= 0 and self.search() else None

    @cython.cfunc
    @cython.exceptval(check=False)
    def tiles_between(self, node: i32, other: i32) -> i64:
        return gap(cython.address(self.nodes[node]), cython.address(self.nodes[other]))

    @cython.cfunc
    @cython.exceptval(check=False)
    def look_around(self, node: i32, only: cython.bint) -> cython.void:
        """Widen the window to the margin around a node, or make it `only` that."""
        box: Node = self.nodes[node]
        if only:
            self.window = box
        self.window.x = min(self.window.x, box.x - self.margin)
        self.window.y = min(self.window.y, box.y - self.margin)
        self.window.x_high = max(self.window.x_high, box.x_high + self.margin)
        self.window.y_high = max(self.window.y_high, box.y_high + self.margin)

    @cython.cfunc
    @cython.exceptval(check=False)
    def look_everywhere(self) -> cython.void:
        self.window.x = self.window.y = -FAR
        self.window.x_high = self.window.y_high = FAR

    @cython.cfunc
    @cython.exceptval(check=False)
    def begin(self, target: i32) -> cython.void:
        if self.visit == DEAREST:
            for at in range(self.nodes.size()):
                self.nodes[at].visit = 0
            self.visit = 0
        self.visit += 1
        self.target, self.goal = target, self.nodes[target]
        self.heap.clear()

    @cython.cfunc
    @cython.exceptval(check=False)
    def block(self, node: i32) -> cython.void:
        self.nodes[node].visit, self.nodes[node].cost = self.visit, -1

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1, check=False)
    def reach(self, node: i32, before: i32, cost: i64) -> i32:
        record: cython.pointer[Node] = cython.address(self.nodes[node])
        record.visit, record.before, record.cost = self.visit, before, cost
        estimate: u64 = min(cost + self.per_tile * gap(record, cython.address(self.goal)), DEAREST)
        entry: u64 = estimate << 32 | node
        at: i64 = self.heap.size()
        self.heap.push_back(entry)
        while at and self.heap[(at - 1) >> 1] > entry:
            self.heap[at] = self.heap[(at - 1) >> 1]
            at = (at - 1) >> 1
        self.heap[at] = entry
        return 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def pop(self) -> u64:
        first: u64 = self.heap[0]
        last: u64 = self.heap.pop()
        at: i64 = 0
        while 2 * at + 1 < self.heap.size():
            child: i64 = 2 * at + 1
            if child + 1 < self.heap.size():
                child += self.heap[child + 1] < self.heap[child]
            if self.heap[child] >= last:
                break
            self.heap[at] = self.heap[child]
            at = child
        if not self.heap.empty():
            self.heap[at] = last
        return first

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1, check=False)
    def expand(self, node: i32) -> i32:
        successors: Span[i32] = self.edges[node]
        so_far: i64 = self.nodes[node].cost
        for at in range(successors.size()):
            successor: i32 = successors[at]
            record: cython.pointer[Node] = cython.address(self.nodes[successor])
            if record.length < 0 or gap(record, cython.address(self.window)):
                continue
            if record.only >= 0 and self.target != record.only and self.target != successor:
                continue
            cost: i64 = record.length + record.price
            if record.room < 1:
                if self.penalty < 0:
                    continue
                cost += min(cost * self.penalty // STEP, DEAREST) * (1 - record.room)
            cost = min(so_far + cost, DEAREST)
            if record.visit != self.visit or cost < record.cost:
                self.reach(successor, node, cost)
        self.watch.work += 50 + 10 * successors.size()
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def search(self) -> i32:
        """Whether the target can be reached from the nodes that `reach` was given."""
        self.watch.spend(20 * self.heap.size())
        while not self.heap.empty():
            entry: u64 = self.pop()
            node: i32 = cython.cast(i32, entry)
            record: cython.pointer[Node] = cython.address(self.nodes[node])
            estimate: i64 = record.cost + self.per_tile * gap(record, cython.address(self.goal))
            if node == self.target:
                return True
            if cython.cast(i64, entry >> 32) <= estimate:
                self.expand(node)
                if self.watch.work >= self.watch.next_look:
                    self.watch.spend(0)
        return False

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def trace(self, path: cython.pointer[Vec[i32]]) -> i32:
        """Put the new nodes into `path`, last first. Returns the position that they hang from."""
        node: i32 = self.target
        path.clear()
        while self.nodes[node].before >= 0:
            path.push_back(node)
            node = self.nodes[node].before
        return ~self.nodes[node].before
