"""An irredundant sum of products for each root of a BDD, by Minato and Morreale's recursion."""

from array import array

import cython
from cython.cimports.edaflow.kernels.bdd.builder import Builder
from cython.cimports.edaflow.kernels.bdd.node import FALSE, TRUE, mix
from cython.cimports.edaflow.kernels.cubes.bits import drop, put
from cython.cimports.edaflow.kernels.cubes.cubeset import CubeSet
from cython.cimports.edaflow.kernels.native import Span, Vec, as_ints, i32, i64, u64
from cython.cimports.edaflow.kernels.watch import Watch

from edaflow.kernels.cubes import TooLarge
from edaflow.model.bdd import NodeTable
from edaflow.model.errors import InternalError

NO_CUBES = cython.declare(i32, 0)
ONE_CUBE = cython.declare(i32, 1)  # which has no literal
MEMOS = cython.declare(i64, 2**16)


@cython.final
@cython.cclass
class Sums:
    """A sum is a number: of a split on one level into three smaller sums, or one of two leaves."""

    builder: Builder
    watch: Watch
    most_nodes: i64
    most_cubes: i64
    roots: Vec[i32]
    splits: Vec[i32]  # four to a sum: the level, and the sums where it is 0, 1 and absent
    edges: Vec[i32]  # by sum: its function
    sizes: Vec[i64]  # by sum: its cubes
    memos: Vec[i32]  # three to an entry: the two bounds, and their sum
    path: Vec[u64]
    found: CubeSet

    def __init__(self, table: NodeTable, most_nodes: i64, watch: Watch) -> None:
        """The table's high edges may invert."""
        self.builder = Builder(array("i"), array("i"), table.order, watch)
        self.watch, self.most_nodes = watch, most_nodes
        nodes: Span[i32] = as_ints(table.nodes)
        moved = cython.declare(Vec[i32])
        moved.push_back(TRUE)
        for node in range(1, nodes.size() // 3):
            low, high = nodes[3 * node + 1], nodes[3 * node + 2]
            low, high = moved[low >> 1] ^ low & 1, moved[high >> 1] ^ high & 1
            moved.push_back(self.builder.node(nodes[3 * node], low, high))
        roots: Span[i32] = as_ints(table.roots)
        for root in roots:
            self.roots.push_back(moved[root >> 1] ^ root & 1)
        self.splits.assign(8, 0)
        self.memos.assign(3 * MEMOS, FALSE)
        for leaf in range(2):
            self.edges.push_back(TRUE if leaf == ONE_CUBE else FALSE)
            self.sizes.push_back(leaf == ONE_CUBE)

    def cubes(self, most_cubes: i64) -> CubeSet:
        """Each feeds one root's output. Raises `TooLarge` if there are too many."""
        self.found = CubeSet(self.builder.order.size(), self.roots.size())
        self.found.add_blank()
        self.path.copy(self.found.cube(0))
        self.found = CubeSet(self.found.inputs, self.found.outputs)
        with cython.nogil:
            for output in range(self.roots.size()):
                self.most_cubes = most_cubes - self.found.count
                total: i32 = self.between(self.roots[output], self.roots[output])
                if self.edges[total] != self.roots[output]:
                    with cython.gil:
                        raise InternalError("a sum of products differs from its BDD")
                drop(self.path.view(), 64 * self.found.input_words + output)
                self.collect(total)
                put(self.path.view(), 64 * self.found.input_words + output)
        return self.found

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def both(self, first: i32, second: i32) -> i32:
        edge: i32 = self.builder.apply(0, first, second, self.most_nodes)
        if edge < 0 or self.builder.nodes.size() + self.edges.size() > self.most_nodes:
            with cython.gil:
                raise TooLarge
        return edge

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def cofactor(self, edge: i32, level: i32, value: cython.bint) -> i32:
        node = self.builder.nodes[edge >> 1]
        if node.label != level:
            return edge
        return (node.high if value else node.low) ^ edge & 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def between(self, lower: i32, upper: i32) -> i32:
        """A sum that holds `lower` and lies within `upper`."""
        if lower == FALSE or upper == TRUE:
            return NO_CUBES if lower == FALSE else ONE_CUBE
        memo: i64 = 3 * (mix(lower, upper) & MEMOS - 1)
        if self.memos[memo] == lower and self.memos[memo + 1] == upper:
            return self.memos[memo + 2]
        level: i32 = min(self.builder.nodes[lower >> 1].label, self.builder.nodes[upper >> 1].label)
        lower0, lower1 = self.cofactor(lower, level, False), self.cofactor(lower, level, True)
        upper0, upper1 = self.cofactor(upper, level, False), self.cofactor(upper, level, True)
        zero: i32 = self.between(self.both(lower0, upper1 ^ 1), upper0)
        one: i32 = self.between(self.both(lower1, upper0 ^ 1), upper1)
        left0: i32 = self.both(lower0, self.edges[zero] ^ 1)
        left1: i32 = self.both(lower1, self.edges[one] ^ 1)
        rest: i32 = self.between(self.both(left0 ^ 1, left1 ^ 1) ^ 1, self.both(upper0, upper1))
        total: i32 = self.add_split(level, zero, one, rest)
        self.memos[memo], self.memos[memo + 1], self.memos[memo + 2] = lower, upper, total
        return total

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add_split(self, level: i32, zero: i32, one: i32, rest: i32) -> i32:
        low: i32 = self.both(self.edges[zero] ^ 1, self.edges[rest] ^ 1) ^ 1
        high: i32 = self.both(self.edges[one] ^ 1, self.edges[rest] ^ 1) ^ 1
        self.edges.push_back(self.builder.node(level, low, high))
        self.sizes.push_back(self.sizes[zero] + self.sizes[one] + self.sizes[rest])
        if self.sizes.back() > self.most_cubes:
            with cython.gil:
                raise TooLarge
        self.splits.push_back(level)
        self.splits.push_back(zero)
        self.splits.push_back(one)
        self.splits.push_back(rest)
        return self.edges.size() - 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def collect(self, total: i64) -> i32:
        self.watch.spend(10)
        if total <= ONE_CUBE:
            return self.found.add(self.path.view()) if total == ONE_CUBE else 0
        for value in range(2):
            literal: i64 = 2 * self.builder.order[self.splits[4 * total]] + value
            put(self.path.view(), literal)
            self.collect(self.splits[4 * total + 1 + value])
            drop(self.path.view(), literal)
        return self.collect(self.splits[4 * total + 3])
