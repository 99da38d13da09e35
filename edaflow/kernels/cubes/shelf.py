"""Cubes that can be changed, and searched 512 at a time for those near a given cube.

A block of 64 rows has a word for each literal, which marks the rows that have it. The words of
eight blocks, a tile, lie side by side for the vector loops in tiles.h. A search first takes a
`focus`, the rows near some cube, and later questions about that cube look at those alone.
"""

import cython
from cython.cimports.edaflow.kernels.cubes.bits import assign, contains, negated, nth
from cython.cimports.edaflow.kernels.cubes.cubeset import CubeSet
from cython.cimports.edaflow.kernels.cubes.tiles import (
    HAS_ALL,
    HAS_NONE,
    TILE,
    Sweep,
    count_paths,
    use_path,
)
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

VECTOR_PATHS = ("portable", "AVX2", "AVX-512")[: count_paths()]  # that this processor has


def use_vector_path(name: str) -> None:
    """For tests and benchmarks. The last of `VECTOR_PATHS` is the default."""
    use_path(VECTOR_PATHS.index(name))


use_vector_path(VECTOR_PATHS[len(VECTOR_PATHS) - 1])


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
    tiles: Vec[i32]  # all of them
    near: Sweep  # the focus
    met: Sweep  # the rows that the last `select` met
    selected: Vec[i32]  # the blocks that have any
    inner: Sweep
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
        self.tiles.clear()
        self.near.tiles.clear()
        self.selected.clear()
        self.cubes.count = self.size = 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add(self, cube: Span[u64]) -> i32:
        row: i64 = self.cubes.count
        if row % (64 * TILE) == 0:
            self.users.resize(self.users.size() + 64 * TILE * cube.size(), 0)
            self.present.resize(self.present.size() + TILE, 0)
            self.tiles.push_back(self.tiles.size())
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
    def place(self, block: i64, literal: i64) -> i64:
        """Where `users` has the rows of a block that have a literal."""
        return (block // TILE * 64 * self.cubes.width + literal) * TILE + block % TILE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def toggle(self, row: i64, word: i64, literals: u64) -> cython.void:
        while literals:
            self.users[self.place(row >> 6, 64 * word + lowest_bit(literals))] ^= bit(row)
            literals &= literals - 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def list_literals(self, cube: Span[u64], words: i64, opposite: i32) -> i32:
        """Those of the first words, in the order that `load` sorts by. Gives their count."""
        self.literals.resize(64 * cube.size())
        listed = self.literals.view()
        count: i64 = 0
        for word in range(words):
            literals: u64 = cube[word]
            while literals:
                top: i32 = highest_bit(literals)
                listed[count] = (64 * word + top) ^ opposite
                literals ^= bit(top)
                count += 1
        self.watch.spend(20 + 2 * count)
        return count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def focus(self, cube: Span[u64], slack: i32, hidden: i64) -> i32:
        """Keep to the rows, other than `hidden`, that clash in at most `slack` inputs (0 to 2)."""
        self.near.tiles.clear()
        if not self.size:
            return 0
        count: i64 = self.list_literals(cube, self.cubes.input_words, 1)
        present, stride = self.present.view(), 64 * self.cubes.width
        hiding: u64 = bit(hidden) & present[hidden >> 6] if hidden >= 0 else 0
        present[max(hidden, 0) >> 6] ^= hiding
        literals, users = self.literals.slice(0, count), self.users.view()
        self.near.run(HAS_NONE + slack, literals, users, stride, self.tiles.view(), present)
        present[max(hidden, 0) >> 6] ^= hiding
        return self.watch.spend(self.near.steps)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def select(self, cube: Span[u64]) -> i32:
        """Mark the focused rows whose input part meets the cube's, and say if there are any."""
        self.selected.clear()
        if self.near.tiles.empty():
            return 0
        count: i64 = self.list_literals(cube, self.cubes.input_words, 1)
        literals, stride = self.literals.slice(0, count), 64 * self.cubes.width
        among, rows = self.near.tiles.view(), self.near.passed.view()
        self.met.run(HAS_NONE, literals, self.users.view(), stride, among, rows)
        self.selected.resize(TILE * self.met.tiles.size())
        selected, passed = self.selected.view(), self.met.passed.view()
        count = 0
        for tile in self.met.tiles.view():
            for block in range(TILE * tile, TILE * tile + TILE):
                selected[count] = block
                count += passed[block] != 0
        self.selected.truncate(count)
        self.watch.spend(self.met.steps + 4 * self.selected.size())
        return not self.selected.empty()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def find_feeding(self, output: i64, one_is_enough: cython.bint) -> i32:
        """Find the selected rows that feed an output."""
        self.found.clear()
        for block in self.selected.view():
            absent: u64 = self.users[self.place(block, 64 * self.cubes.input_words + output)]
            rows: u64 = self.met.passed[block] & ~absent
            if one_is_enough and rows:
                return self.note(block, bit(lowest_bit(rows)))
            self.note(block, rows)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def find_within(self, cube: Span[u64], most: i64) -> i32:
        """Find the rows that a cube contains, or about `most` of them."""
        self.found.clear()
        count: i64 = self.list_literals(cube, cube.size(), 0)
        literals, stride = self.literals.slice(0, count), 64 * self.cubes.width
        among, rows = self.tiles.view(), self.present.view()
        self.inner.run(HAS_ALL, literals, self.users.view(), stride, among, rows)
        for tile in self.inner.tiles.view():
            for block in range(TILE * tile, TILE * tile + TILE):
                if self.found.size() < most:
                    self.note(block, self.inner.passed[block])
        return self.watch.spend(self.inner.steps + 2 * self.found.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def find_around(self, cube: Span[u64]) -> i32:
        """Find a row that contains a cube, and say whether there is one. This takes the focus."""
        self.focus(cube, 0, -1)
        self.found.clear()
        for tile in self.near.tiles.view():
            for block in range(TILE * tile, TILE * tile + TILE):
                self.note(block, self.near.passed[block])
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
        layers, users = self.near.layers.view(), self.users.view()
        for tile in self.near.tiles.view():
            for block in range(TILE * tile, TILE * tile + TILE):
                if not self.near.passed[block]:
                    continue
                at: i64 = block + 2 * TILE * tile
                none, one, two = layers[at], layers[at + TILE], layers[at + 2 * TILE]
                if flipped >= 0:
                    nearer = users[self.place(block, flipped)]
                    further = users[self.place(block, flipped ^ 1)]
                    none, one = (
                        none & ~further | one & nearer,
                        none & further | one & ~(nearer | further) | two & nearer,
                    )
                weight += 4 * popcount(none) + popcount(one)
                self.note(block, none | one & ~users[self.place(block, 64 * inputs + output)])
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
        self.watch.spend(10 + 40 * self.near.tiles.size() + self.found.size() * (6 + 2 * inputs))
        return weight
