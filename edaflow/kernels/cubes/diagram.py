"""All primes of a multi-output function, by the table of its 3^n cubes with equal parts shared.

The function is a decision diagram whose leaves are sets of outputs. With cofactors f0 and f1 on
an input, the primes without that input are those of f0 AND f1, and the others are the primes of
f0, or of f1, that are not among them (Coudert and Madre's recursion). Sets of primes are
zero-suppressed diagrams, so they are counted before any is listed, and never compared in pairs.
"""

import cython
from cython.cimports.edaflow.kernels.cubes.bits import drop, has, put
from cython.cimports.edaflow.kernels.cubes.cubeset import CubeSet
from cython.cimports.edaflow.kernels.native import Span, Vec, f64, i32, i64, lowest_bit, u32, u64
from cython.cimports.edaflow.kernels.watch import Watch

from edaflow.kernels.cubes import TooLarge

AND = cython.declare(i32, 0)
OR = cython.declare(i32, 1)
AND_NOT = cython.declare(i32, 2)
WITHOUT = cython.declare(i32, 3)
SCATTER = cython.declare(u64, 0x9E3779B97F4A7C15)
STEP = cython.declare(i64, 40)  # ticks for one step of a recursion: mostly cache misses


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def mix(tag: u32, first: u32, second: u32) -> u64:
    key: u64 = (cython.cast(u64, first) << 32 | second) + tag * SCATTER
    return (key ^ key >> 29) * SCATTER >> 32


@cython.final
@cython.cclass
class PrimeDiagram:
    """The primes of the function that is false on `inside` minus `outside`, and true elsewhere.

    Node 0 is no outputs, and no primes. The k-th input in `order` has level 2k in a function, and
    levels 2k and 2k + 1 for its two literals in a set of primes. A leaf holds 32 outputs in `low`,
    and the leaf of the further outputs in `high`. A node is younger than its children.
    """

    watch: Watch
    found: CubeSet
    most_nodes: i64
    leaf_level: i32
    order: Vec[i32]
    nodes: Vec[i32]  # four to a node: level, low, high, and its set of primes once known
    slots: Vec[i32]  # the unique table, at most half full
    cache: Vec[i32]  # four to an entry: operation, two operands, result
    rows: Vec[i32]
    path: Vec[u64]
    root: i32

    def __init__(self, inside: CubeSet, outside: CubeSet, most_nodes: i32, watch: Watch) -> None:
        inside.check_shape(outside)
        self.watch, self.most_nodes = watch, most_nodes
        self.found = CubeSet(inside.inputs, inside.outputs)
        self.leaf_level = 2 * inside.inputs
        self.nodes.assign(4, 0)
        self.nodes[0] = self.leaf_level
        with cython.nogil:
            self.rehash(1024)
            self.choose_order(inside, outside)
            false = self.apply(AND_NOT, self.union(inside), self.union(outside))
            self.path.assign(inside.width, 0)
            self.root = self.primes(self.apply(AND_NOT, self.leaf_of(self.path.view()), false))

    def count(self) -> float:
        """How many primes there are: exact up to 2^53."""
        counts = cython.declare(Vec[f64])
        counts.push_back(0)
        for node in range(1, self.root + 1):
            is_leaf = self.level(node) == self.leaf_level
            counts.push_back(1 if is_leaf else counts[self.low(node)] + counts[self.high(node)])
        return counts[self.root]

    def cubes(self) -> CubeSet:
        """List the primes. Ask for their `count` first."""
        self.found = CubeSet(self.found.inputs, self.found.outputs)
        self.path.fill(0)
        with cython.nogil:
            self.collect(self.root)
        return self.found

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def level(self, node: i64) -> i32:
        return self.nodes[4 * node]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def low(self, node: i64) -> i32:
        return self.nodes[4 * node + 1]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def high(self, node: i64) -> i32:
        return self.nodes[4 * node + 2]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def slot_of(self, level: i32, low: i32, high: i32) -> i64:
        """Where this node is in the unique table, or else belongs."""
        last: i64 = self.slots.size() - 1
        slot: i64 = mix(level, low, high) & last
        while self.slots[slot]:
            node = self.slots[slot]
            if self.low(node) == low and self.high(node) == high and self.level(node) == level:
                break
            slot = (slot + 1) & last
        return slot

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def rehash(self, size: i64) -> i32:
        self.slots.assign(size, 0)
        self.cache.assign(size, 0)
        for node in range(1, self.nodes.size() // 4):
            self.slots[self.slot_of(self.level(node), self.low(node), self.high(node))] = node
            if not node & 0xFFFF:
                self.watch.spend(STEP << 16)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def node(self, level: i32, low: i32, high: i32) -> i32:
        if not (low or high):
            return 0
        slot = self.slot_of(level, low, high)
        if self.slots[slot]:
            return self.slots[slot]
        node: i32 = self.nodes.size() // 4
        if node >= self.most_nodes:
            with cython.gil:
                raise TooLarge
        self.nodes.push_back(level)
        self.nodes.push_back(low)
        self.nodes.push_back(high)
        self.nodes.push_back(0)
        self.slots[slot] = node
        if 2 * node > self.slots.size():
            self.rehash(self.slots.size() * (4 if node < 100_000 else 2))
        return node

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def entry(self, operation: i32, first: i32, second: i32) -> Span[i32]:
        at: i64 = mix(operation, first, second) & (self.cache.size() - 4)
        return self.cache.slice(at, at + 4)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def apply(self, operation: i32, first: i32, second: i32) -> i32:
        """Combine two functions, or take one set of primes `WITHOUT` another."""
        if operation <= OR:
            first, second = min(first, second), max(first, second)
            if not first or first == second:
                return first if operation == AND else second
        elif not first or first == second:
            return 0
        elif not second:
            return first
        known = self.entry(operation, first, second)
        if known[1] == first and known[2] == second and known[0] == operation:
            return known[3]
        self.watch.spend(STEP)
        if operation == WITHOUT:
            result = self.subtract(first, second)
        else:
            result = self.combine(operation, first, second)
        known = self.entry(operation, first, second)  # the cache may have moved
        known[0], known[1], known[2], known[3] = operation, first, second, result
        return result

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def combine(self, operation: i32, first: i32, second: i32) -> i32:
        level = min(self.level(first), self.level(second))
        first_low = self.low(first) if self.level(first) == level else first
        first_high = self.high(first) if self.level(first) == level else first
        second_low = self.low(second) if self.level(second) == level else second
        second_high = self.high(second) if self.level(second) == level else second
        high = self.apply(operation, first_high, second_high)
        if level < self.leaf_level:
            low = self.apply(operation, first_low, second_low)
            return low if low == high else self.node(level, low, high)
        if operation == OR:
            return self.node(level, first_low | second_low, high)
        return self.node(level, first_low & (second_low if operation == AND else ~second_low), high)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def subtract(self, first: i32, second: i32) -> i32:
        level = self.level(first)
        if self.level(second) < level:
            return self.apply(WITHOUT, first, self.low(second))
        if level == self.leaf_level:
            return first
        high = self.high(first)
        if self.level(second) == level:
            high = self.apply(WITHOUT, high, self.high(second))
            second = self.low(second)
        low = self.apply(WITHOUT, self.low(first), second)
        return self.node(level, low, high) if high else low

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def primes(self, function: i32) -> i32:
        level, low, high = self.level(function), self.low(function), self.high(function)
        if level == self.leaf_level:
            return function
        at: i64 = 4 * cython.cast(i64, function) + 3
        if not self.nodes[at]:
            self.watch.spend(STEP)
            result = free = self.primes(self.apply(AND, low, high))
            plain = self.apply(WITHOUT, self.primes(high), free)
            if plain:
                result = self.node(level + 1, result, plain)
            complemented = self.apply(WITHOUT, self.primes(low), free)
            if complemented:
                result = self.node(level, result, complemented)
            self.nodes[at] = result
        return self.nodes[at]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def choose_order(self, inside: CubeSet, outside: CubeSet) -> i32:
        """The most used inputs first; among equals, those that first appear together stay so."""
        keys = cython.declare(Vec[i64])
        keys.assign(inside.inputs, 0)
        for row in range(inside.count + outside.count):
            part = (
                inside.input_part(row)
                if row < inside.count
                else outside.input_part(row - inside.count)
            )
            self.watch.spend(inside.inputs)
            for word in range(part.size()):
                literals: u64 = part[word]
                while literals:
                    at = 32 * word + lowest_bit(literals) // 2
                    keys[at] = (keys[at] or row) - (cython.cast(i64, 1) << 32)
                    literals &= literals - 1
        for at in range(inside.inputs):
            self.order.push_back(at)
        self.order.view().sort_by(keys.view())
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def leaf_of(self, cube: Span[u64]) -> i32:
        """The outputs that a cube feeds."""
        leaf: i32 = 0
        for half in range((self.found.outputs - 1) // 32, -1, -1):
            fed: u32 = ~cube[self.found.input_words + half // 2] >> (half & 1) * 32
            spare: i32 = max(0, 32 * (half + 1) - self.found.outputs)
            leaf = self.node(self.leaf_level, cython.cast(u32, fed << spare) >> spare, leaf)
        return leaf

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def union(self, cubes: CubeSet) -> i32:
        self.rows.clear()
        for row in range(cubes.count):
            self.rows.push_back(row)
        return self.build(cubes, self.rows.view(), 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def build(self, cubes: CubeSet, rows: Span[i32], depth: i32) -> i32:
        """The union of these rows, without their literals on the first `depth` inputs."""
        result: i32 = 0
        if rows.empty() or depth == cubes.inputs:
            for row in rows:
                result = self.apply(OR, result, self.leaf_of(cubes.cube(row)))
            return result
        self.watch.spend(STEP + 5 * rows.size())
        zeros = move_up(cubes, rows, 2 * self.order[depth])
        bound = zeros + move_up(cubes, rows.slice(zeros, rows.size()), 2 * self.order[depth] + 1)
        low = self.build(cubes, rows.slice(0, zeros), depth + 1)
        high = self.build(cubes, rows.slice(zeros, bound), depth + 1)
        result = low if low == high else self.node(2 * depth, low, high)
        return self.apply(OR, result, self.build(cubes, rows.slice(bound, rows.size()), depth + 1))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def collect(self, node: i32) -> i32:
        """List the primes below `node`, each with the literals on `path`."""
        while self.level(node) < self.leaf_level:
            literal = 2 * self.order[self.level(node) // 2] + (self.level(node) & 1)
            put(self.path.view(), literal)
            self.collect(self.high(node))
            drop(self.path.view(), literal)
            node = self.low(node)
        if node:
            self.watch.spend(STEP * self.found.width)
            self.found.add_blank()
            cube = self.found.cube(self.found.count - 1)
            for word in range(self.found.input_words):
                cube[word] = self.path[word]
            half: i64 = 2 * self.found.input_words
            while node:
                fed: u64 = cython.cast(u32, self.low(node))
                cube[half // 2] &= ~(fed << (half & 1) * 32)
                half, node = half + 1, self.high(node)
        return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def move_up(cubes: CubeSet, rows: Span[i32], literal: i32) -> i64:
    """Put the rows that have this literal first, and count them."""
    count: i64 = 0
    for at in range(rows.size()):
        row: i32 = rows[at]
        if has(cubes.words.view(), 64 * cubes.width * row + literal):
            rows[at] = rows[count]
            rows[count] = row
            count += 1
    return count
