"""Cubes that can be changed, and searched 64 at a time for those near a given cube.

A block of 64 rows has a word for each literal, which marks the rows that have it. A search first
takes a `focus`, the rows near some cube, and later questions about that cube look at those alone.
"""

import cython
from cython.cimports.edaflow.kernels.cubes.bits import assign, contains, negated, nth
from cython.cimports.edaflow.kernels.cubes.cubeset import CubeSet
from cython.cimports.edaflow.kernels.native import (
    Span,
    Vec,
    bit,
    highest_bit,
    i32,
    i64,
    lowest_bit,
    popcount,
    u64,
)
from cython.cimports.edaflow.kernels.watch import Watch


@cython.final
@cython.cclass
class Shelf:
    """A row keeps its number until the next `load`. No change is ever left half done by a stop."""

    watch: Watch
    cubes: CubeSet
    size: i64  # the rows that are present
    users: Vec[u64]
    present: Vec[u64]
    literals: Vec[i32]
    focused: Vec[i32]  # blocks
    layers: Vec[u64]  # for each: its rows that clash with the focus in 0, 1 and 2 inputs
    met: Vec[u64]  # for each: its rows that the last `select` met
    found: Vec[i32]  # rows

    def __init__(self, cubes: CubeSet, watch: Watch) -> None:
        self.watch = watch
        self.cubes = CubeSet(cubes.inputs, cubes.outputs)
        self.load(cubes)

    def contents(self) -> CubeSet:
        cubes: CubeSet = CubeSet(self.cubes.inputs, self.cubes.outputs)
        for row in range(self.cubes.count):
            if self.has_row(row):
                cubes.add(self.cubes.cube(row))
        return cubes

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def load(self, cubes: CubeSet) -> i32:
        """Start afresh, with the rows sorted so that most blocks fail a search early."""
        keys = cython.declare(Vec[u64])
        order = cython.declare(Vec[i32])
        for row in range(cubes.count):
            keys.push_back(cubes.cube(row)[0])
            order.push_back(row)
        order.view().sort_by(keys.view())
        self.clear()
        for row in order:
            self.add(cubes.cube(row))
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def clear(self) -> cython.void:
        self.cubes.words.clear()
        self.users.clear()
        self.present.clear()
        self.focused.clear()
        self.cubes.count = self.size = 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add(self, cube: Span[u64]) -> i32:
        row: i64 = self.cubes.count
        if row % 64 == 0:
            self.users.resize(self.users.size() + 64 * cube.size(), 0)
            self.present.push_back(0)
        self.cubes.add(cube)
        self.present[row >> 6] |= bit(row)
        self.size += 1
        for word in range(cube.size()):
            self.toggle(row, word, cube[word])
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def replace(self, row: i64, cube: Span[u64]) -> cython.void:
        for word in range(cube.size()):
            self.toggle(row, word, cube[word] ^ self.cube(row)[word])
        assign(self.cube(row), cube)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def remove(self, row: i64) -> cython.void:
        self.size -= self.has_row(row)
        self.present[row >> 6] &= ~bit(row)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def has_row(self, row: i64) -> cython.bint:
        return self.present[row >> 6] >> (row & 63) & 1 != 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def cube(self, row: i64) -> Span[u64]:
        return nth(self.cubes.words.view(), self.cubes.width, row)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def block(self, block: i64) -> Span[u64]:
        return nth(self.users.view(), 64 * self.cubes.width, block)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def toggle(self, row: i64, word: i64, literals: u64) -> cython.void:
        users = self.block(row >> 6)
        while literals:
            users[64 * word + lowest_bit(literals)] ^= bit(row)
            literals &= literals - 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def list_literals(self, cube: Span[u64], words: i64, opposite: i32) -> i32:
        """Those of the first words, in the order that `load` sorts by."""
        self.literals.clear()
        for word in range(words):
            literals: u64 = cube[word]
            while literals:
                top: i32 = highest_bit(literals)
                self.literals.push_back((64 * word + top) ^ opposite)
                literals ^= bit(top)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def focus(self, cube: Span[u64], slack: i32, hidden: i64) -> i32:
        """Keep to the rows, other than `hidden`, that clash in at most `slack` inputs (0 to 2)."""
        self.focused.clear()
        self.layers.clear()
        if not self.size:
            return 0
        self.list_literals(cube, self.cubes.input_words, 1)
        steps: i64 = self.literals.size()
        ones: u64 = ~cython.cast(u64, 0) if slack >= 1 else 0
        twos: u64 = ones if slack >= 2 else 0
        for block in range(self.present.size()):
            users = self.block(block)
            none: u64 = self.present[block] & ~(bit(hidden) if hidden >> 6 == block else 0)
            one: u64 = 0
            two: u64 = 0
            for literal in self.literals.view():
                clash: u64 = users[literal]
                two = (two & ~clash | one & clash) & twos
                one = (one & ~clash | none & clash) & ones
                none &= ~clash
                steps += 1
                if not none | one | two:
                    break
            if none | one | two:
                self.focused.push_back(block)
                self.layers.push_back(none)
                self.layers.push_back(one)
                self.layers.push_back(two)
        self.met.resize(self.focused.size())
        return self.watch.spend(20 + 2 * steps + 8 * self.present.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def select(self, cube: Span[u64]) -> i32:
        """Mark the focused rows whose input part meets the cube's, and say if there are any."""
        if self.focused.empty():
            return 0
        self.list_literals(cube, self.cubes.input_words, 1)
        steps: i64 = 2 * self.literals.size()
        some: u64 = 0
        for at in range(self.focused.size()):
            users = self.block(self.focused[at])
            rows: u64 = self.layers[3 * at] | self.layers[3 * at + 1] | self.layers[3 * at + 2]
            for literal in self.literals.view():
                rows &= ~users[literal]
                steps += 1
                if not rows:
                    break
            self.met[at] = rows
            some |= rows
        self.watch.spend(20 + steps + 6 * self.focused.size())
        return some != 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def find_feeding(self, output: i64) -> i32:
        """Find the selected rows that feed an output."""
        self.found.clear()
        for at in range(self.focused.size()):
            block: i64 = self.focused[at]
            if self.met[at]:
                absent: u64 = self.block(block)[64 * self.cubes.input_words + output]
                self.note(block, self.met[at] & ~absent)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def find_within(self, cube: Span[u64], most: i64) -> i32:
        """Find the rows that a cube contains, or about `most` of them."""
        self.found.clear()
        self.list_literals(cube, cube.size(), 0)
        steps: i64 = 2 * self.literals.size()
        for block in range(self.present.size()):
            users = self.block(block)
            rows: u64 = self.present[block]
            for literal in self.literals.view():
                rows &= users[literal]
                steps += 1
                if not rows:
                    break
            self.note(block, rows)
            if self.found.size() >= most:
                break
        return self.watch.spend(20 + steps + 8 * self.present.size() + 2 * self.found.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def find_around(self, cube: Span[u64]) -> i32:
        """Find a row that contains a cube, and say whether there is one. This takes the focus."""
        self.focus(cube, 0, -1)
        self.found.clear()
        for at in range(self.focused.size()):
            self.note(self.focused[at], self.layers[3 * at])
        self.watch.spend(4 * self.found.size())
        for row in self.found.view():
            if contains(self.cube(row), cube):
                self.found[0] = row
                return 1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def note(self, block: i64, rows: u64) -> i32:
        while rows:
            self.found.push_back(64 * block + lowest_bit(rows))
            rows &= rows - 1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def reach(self, point: Span[u64], output: i64, flipped: i64, literals: Span[u64]) -> i32:
        """Add the literals of `point` whose removal leads into a row, and weigh the rows near it.

        `point` is the focus, or unless `flipped` is -1, differs from it by having that literal.
        The focus needs a slack of 1 for the first case, and of 2 for the second.
        """
        inputs: i64 = self.cubes.input_words
        weight: i32 = 0
        self.found.clear()
        for at in range(self.focused.size()):
            users = self.block(self.focused[at])
            none, one = self.layers[3 * at], self.layers[3 * at + 1]
            if flipped >= 0:
                nearer, further = users[flipped], users[flipped ^ 1]
                none, one = (
                    none & ~further | one & nearer,
                    none & further | one & ~(nearer | further) | self.layers[3 * at + 2] & nearer,
                )
            weight += 4 * popcount(none) + popcount(one)
            self.note(self.focused[at], none | one & ~users[64 * inputs + output])
        for row in self.found.view():
            cube = self.cube(row)
            clashes: u64 = 0
            for word in range(inputs):
                clashes |= point[word] & negated(cube[word])
                literals[word] |= point[word] & negated(cube[word])
            if not clashes:
                start: i64 = 0 if self.cubes.feeds(row, output) else inputs
                for word in range(start, point.size()):
                    literals[word] |= point[word] & ~cube[word]
        self.watch.spend(10 + 12 * self.focused.size() + self.found.size() * (6 + 2 * inputs))
        return weight
