"""All primes by iterated consensus, for wide, sparse functions whose diagram is too large.

One pass over the inputs is enough (Tison): at each, add the consensus of every two cubes that
differ in it, and drop the cubes that others contain. The multi-output primes are the largest
products that take, for each output, one of its primes or the literal "not fed".
"""

import cython
from cython.cimports.edaflow.kernels.cubes.bits import (
    contains,
    count_literals,
    drop,
    has,
    meet,
    nth,
    put,
)
from cython.cimports.edaflow.kernels.cubes.cubeset import CubeSet
from cython.cimports.edaflow.kernels.native import Span, Vec, i32, i64, lowest_bit, u64
from cython.cimports.edaflow.kernels.watch import Watch

from edaflow.kernels.cubes import TooLarge

SPARE = cython.declare(i64, 4096)  # cubes that may pile up before contained ones are first dropped


def consensus_primes(inside: CubeSet, outside: CubeSet, most: i64, watch: Watch) -> CubeSet:
    """The primes of the function that is false on `inside` minus `outside`, and true elsewhere."""
    inside.check_shape(outside)
    algebra: Algebra = Algebra(inside, most, watch)
    primes: CubeSet = algebra.universe()
    for output in range(inside.outputs):
        factor: CubeSet = algebra.complement(algebra.feeding(inside, output))
        listed: CubeSet = algebra.feeding(outside, output)
        for row in range(listed.count):
            factor.add(listed.cube(row))
        if listed.count:
            factor = algebra.closure(factor)
        factor.add(algebra.blank.view())
        put(factor.cube(factor.count - 1), 64 * inside.input_words + output)
        primes = algebra.product(primes, factor, algebra.empty())
    useful: CubeSet = algebra.empty()
    for row in range(primes.count):
        unfed = count_literals(primes.cube(row).slice(primes.input_words, primes.width))
        if unfed < primes.outputs:
            useful.add(primes.cube(row))
    return useful


@cython.final
@cython.cclass
class Algebra:
    """Operations on sums of cubes. One that comes to more than `most` cubes raises `TooLarge`."""

    shape: CubeSet
    most: i64
    watch: Watch
    blank: Vec[u64]  # the cube without literals

    def __init__(self, shape: CubeSet, most: i64, watch: Watch) -> None:
        self.shape, self.most, self.watch = shape, most, watch
        self.blank.assign(shape.width, 0)

    @cython.cfunc
    def empty(self) -> CubeSet:
        return CubeSet(self.shape.inputs, self.shape.outputs)

    @cython.cfunc
    def universe(self) -> CubeSet:
        cubes = self.empty()
        cubes.add(self.blank.view())
        return cubes

    @cython.cfunc
    def feeding(self, cubes: CubeSet, output: i32) -> CubeSet:
        """The input parts of the cubes that feed this output."""
        parts = self.empty()
        self.watch.spend(10 * cubes.count)
        for row in range(cubes.count):
            if cubes.feeds(row, output):
                parts.add(cubes.cube(row))
                parts.cube(parts.count - 1).slice(parts.input_words, parts.width).fill(0)
        return parts

    @cython.cfunc
    def cofactor(self, cubes: CubeSet, literal: i32) -> CubeSet:
        """The cubes that have this literal, without it."""
        rest = self.empty()
        self.watch.spend(10 * cubes.count)
        for row in range(cubes.count):
            if has(cubes.cube(row), literal):
                rest.add(cubes.cube(row))
                drop(rest.cube(rest.count - 1), literal)
        return rest

    @cython.cfunc
    def complement(self, cubes: CubeSet) -> CubeSet:
        """The primes of the complement: the product of one clause for each cube."""
        primes = self.universe()
        for row in range(cubes.count):
            clause = self.empty()
            for literal in range(2 * cubes.inputs):
                if has(cubes.cube(row), literal):
                    clause.add(self.blank.view())
                    put(clause.cube(clause.count - 1), literal ^ 1)
            self.watch.spend(4 * cubes.inputs + 100)
            primes = self.product(primes, clause, self.empty())
        return primes

    @cython.cfunc
    def closure(self, cubes: CubeSet) -> CubeSet:
        """The primes of a sum."""
        cubes = self.largest(cubes)
        for at in range(cubes.inputs):
            zeros, ones = self.cofactor(cubes, 2 * at), self.cofactor(cubes, 2 * at + 1)
            if zeros.count and ones.count:
                cubes = self.product(zeros, ones, cubes)
        return cubes

    @cython.cfunc
    def product(self, first: CubeSet, second: CubeSet, total: CubeSet) -> CubeSet:
        """The largest cubes of `total` + `first` * `second`. It uses up `total`."""
        crowded: i64 = 2 * total.count + SPARE
        for row in range(first.count):
            self.multiply(first.cube(row), second, total)
            if total.count > crowded:
                total = self.largest(total)
                crowded = 2 * total.count + SPARE
        return self.largest(total)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def multiply(self, cube: Span[u64], others: CubeSet, total: CubeSet) -> i32:
        self.watch.spend(others.count * (10 + 2 * others.width))
        for row in range(others.count):
            if contains(others.cube(row), cube):
                return total.add(cube)
        for row in range(others.count):
            if meet(others.input_part(row), cube):
                total.add(others.cube(row))
                both = total.cube(total.count - 1)
                for word in range(cube.size()):
                    both[word] |= cube[word]
        return 0

    @cython.cfunc
    def largest(self, cubes: CubeSet) -> CubeSet:
        """The cubes that no other contains, once each."""
        sizes = cython.declare(Vec[i32])
        order = cython.declare(Vec[i32])
        sieve: Sieve = Sieve(self.empty(), self.watch)
        for row in range(cubes.count):
            sizes.push_back(sieve.note(cubes.cube(row)))
            order.push_back(row)
        order.view().sort_by(sizes.view())
        if cubes.count and not sizes[order[0]]:
            return self.universe()
        with cython.nogil:
            for row in order:
                sieve.offer(cubes.cube(row))
        if sieve.kept.count > self.most:
            raise TooLarge
        return sieve.kept


@cython.final
@cython.cclass
class Sieve:
    """Keeps each cube that no kept cube contains. A kept cube is filed under its rarest literal."""

    kept: CubeSet
    watch: Watch
    uses: Vec[i32]
    newest: Vec[i32]  # by literal: the last cube filed under it, or -1
    older: Vec[i32]  # by cube: the one filed there before it

    def __init__(self, kept: CubeSet, watch: Watch) -> None:
        self.kept, self.watch = kept, watch
        self.uses.assign(64 * kept.width, 0)
        self.newest.assign(64 * kept.width, -1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def note(self, cube: Span[u64]) -> i32:
        """Count the literals of a cube that will be offered."""
        size: i32 = 0
        for word in range(cube.size()):
            literals: u64 = cube[word]
            while literals:
                self.uses[64 * word + lowest_bit(literals)] += 1
                literals &= literals - 1
                size += 1
        self.watch.spend(50 + 2 * size)
        return size

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def offer(self, cube: Span[u64]) -> i32:
        """`cube` has a literal, and no fewer than any cube offered before it."""
        rarest: i64 = -1
        steps: i64 = 1
        for word in range(cube.size()):
            literals: u64 = cube[word]
            while literals:
                literal: i64 = 64 * word + lowest_bit(literals)
                literals &= literals - 1
                if rarest < 0 or self.uses[literal] < self.uses[rarest]:
                    rarest = literal
                row: i64 = self.newest[literal]
                while row >= 0:
                    if contains(nth(self.kept.words.view(), cube.size(), row), cube):
                        return self.watch.spend(8 * steps)
                    row, steps = self.older[row], steps + 1
        self.older.push_back(self.newest[rarest])
        self.newest[rarest] = self.kept.count
        self.kept.add(cube)
        return self.watch.spend(8 * steps + 4 * cube.size())
