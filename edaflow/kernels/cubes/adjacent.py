"""Joins cubes that differ only in the sign of one literal. Hashing finds them in linear time."""

import cython
from cython.cimports.edaflow.kernels.cubes.bits import (
    contains,
    count_literals,
    drop,
    flip,
    next_literal,
)
from cython.cimports.edaflow.kernels.cubes.cubeset import CubeSet
from cython.cimports.edaflow.kernels.native import Rng, Span, Vec, i32, i64, u8, u64
from cython.cimports.edaflow.kernels.watch import Watch

SLOTS_A_CUBE = cython.declare(i64, 4)  # a join fills one more, so at most half are ever full
PROBE_WORK = cython.declare(i64, 12)  # ticks: most probes miss the cache


def join_adjacent(cubes: CubeSet, watch: Watch) -> CubeSet:
    """The same points, in cubes of which no two are equal or adjacent."""
    if cubes is None or watch is None:
        raise TypeError("it needs cubes and a watch")
    joiner: Joiner = Joiner(cubes, watch)
    with cython.nogil:
        joiner.join_all()
    joined: CubeSet = CubeSet(cubes.inputs, cubes.outputs)
    for row in range(cubes.count):
        if joiner.alive[row]:
            joined.add(joiner.cubes.cube(row))
    return joined


@cython.final
@cython.cclass
class Joiner:
    watch: Watch
    cubes: CubeSet
    alive: Vec[u8]
    codes: Vec[u64]  # by literal; a cube's hash is the XOR of those of its literals
    hashes: Vec[u64]  # by row
    slots: Vec[i32]  # rows, or -1; a row that has changed since may stay in its old slot
    first: Vec[i32]  # by number of input literals: a list of rows, linked by `following`
    following: Vec[i32]

    def __init__(self, cubes: CubeSet, watch: Watch) -> None:
        self.watch, self.cubes = watch, cubes.joined(CubeSet(cubes.inputs, cubes.outputs))
        rng = cython.declare(Rng)
        rng.seed(0)
        for _ in range(64 * cubes.width):
            self.codes.push_back(rng.word())
        size: i64 = 1
        while size < SLOTS_A_CUBE * cubes.count:
            size *= 2
        self.slots.assign(size, -1)
        self.first.assign(cubes.inputs + 1, -1)
        self.following.assign(cubes.count, -1)
        self.alive.assign(cubes.count, 0)
        self.hashes.assign(cubes.count, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def join_all(self) -> i32:
        """The smallest cubes go first, so that a cube's other half is whole when it is sought."""
        for row in range(self.cubes.count):
            self.enter(row)
        for literals in range(self.cubes.inputs, 0, -1):
            while self.first[literals] >= 0:
                waiting: i64 = self.first[literals]
                self.first[literals] = self.following[waiting]
                if self.alive[waiting]:
                    self.join(waiting)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def enter(self, row: i64) -> i32:
        """Bring a row that is not alive to life, unless an equal one is."""
        cube = self.cubes.cube(row)
        code: u64 = 0
        literal: i64 = next_literal(cube, 0)
        while literal < 64 * cube.size():
            code ^= self.codes[literal]
            literal = next_literal(cube, literal + 1)
        slot: i64 = self.slot_of(cube, code)
        if self.slots[slot] < 0:
            self.slots[slot], self.hashes[row], self.alive[row] = row, code, 1
            literals: i64 = count_literals(self.cubes.input_part(row))
            self.following[row] = self.first[literals]
            self.first[literals] = row
        return self.watch.spend(PROBE_WORK + 2 * count_literals(cube))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def join(self, row: i64) -> i32:
        """Let a row take in the first adjacent one, if there is any."""
        cube, part = self.cubes.cube(row), self.cubes.input_part(row)
        literal: i64 = next_literal(part, 0)
        while literal < 64 * part.size():
            code: u64 = self.hashes[row] ^ self.codes[literal] ^ self.codes[literal ^ 1]
            self.alive[row] = 0
            flip(cube, literal)
            other: i64 = self.slots[self.slot_of(cube, code)]
            flip(cube, literal)
            if other >= 0:
                self.alive[other] = 0
                drop(cube, literal)
                return self.enter(row)
            self.alive[row] = 1
            self.watch.spend(PROBE_WORK)
            literal = next_literal(part, literal + 1)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def slot_of(self, cube: Span[u64], code: u64) -> i64:
        """The slot of the living row that equals a cube, or else the empty one where it belongs."""
        mask: u64 = self.slots.size() - 1
        slot: i64 = code & mask
        while self.slots[slot] >= 0:
            row: i64 = self.slots[slot]
            if self.hashes[row] == code and self.alive[row]:
                other = self.cubes.cube(row)
                if contains(cube, other) and contains(other, cube):
                    break
            slot = (slot + 1) & mask
        return slot
