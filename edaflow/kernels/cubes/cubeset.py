"""A list of multi-output cubes, which every cube kernel takes and gives."""

from __future__ import annotations

from array import array

import cython
from cython.cimports.edaflow.kernels.cubes.bits import contains, count_literals, drop, has, nth, put
from cython.cimports.edaflow.kernels.native import (
    Span,
    Vec,
    as_bytes,
    as_ints,
    bit,
    i32,
    i64,
    int_array,
    to_bytes,
    u8,
    u64,
)

from edaflow.model.planes import MAX_COLUMNS


@cython.final
@cython.cclass
class CubeSet:
    """Bits past the last input and the last output are 0. Python never changes a filled set."""

    inputs: i32
    outputs: i32
    input_words: i64
    width: i64
    count: i64
    words: Vec[u64]

    def __init__(
        self, inputs: i32, outputs: i32, input_plane: bytes = b"", output_plane: bytes = b""
    ) -> None:
        """Take the rows of two planes that have a `1` for some output."""
        if not (0 <= inputs <= MAX_COLUMNS and 1 <= outputs <= MAX_COLUMNS):
            raise ValueError("the number of inputs or outputs is out of range")
        self.inputs, self.outputs = inputs, outputs
        self.input_words = (inputs + 31) // 32
        self.width = self.input_words + (outputs + 63) // 64
        symbols: Span[u8] = as_bytes(input_plane)
        marks: Span[u8] = as_bytes(output_plane)
        rows: i64 = marks.size() // outputs
        if marks.size() != rows * outputs or symbols.size() != rows * inputs:
            raise ValueError("the planes do not hold the same whole number of rows")
        for row in range(rows):
            self.add_row(
                symbols.slice(row * inputs, (row + 1) * inputs),
                marks.slice(row * outputs, (row + 1) * outputs),
            )

    def __len__(self) -> int:
        return self.count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def cube(self, at: i64) -> Span[u64]:
        return nth(self.words.view(), self.width, at)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def input_part(self, at: i64) -> Span[u64]:
        return self.cube(at).slice(0, self.input_words)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def feeds(self, at: i64, output: i64) -> cython.bint:
        return not has(self.cube(at), 64 * self.input_words + output)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add(self, cube: Span[u64]) -> i32:
        """Append a cube that is stored elsewhere."""
        self.words.extend(cube)
        self.count += 1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add_blank(self) -> i32:
        """Append the cube that has no input literal and feeds no output."""
        for _ in range(self.input_words):
            self.words.push_back(0)
        for word in range(self.width - self.input_words):
            left: i64 = self.outputs - 64 * word
            self.words.push_back(bit(left) - 1 if left < 64 else ~cython.cast(u64, 0))
        self.count += 1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add_row(self, symbols: Span[u8], marks: Span[u8]) -> i32:
        for mark in marks:
            if mark == ord("1"):
                break
        else:
            return 0
        self.add_blank()
        cube = self.cube(self.count - 1)
        for at in range(symbols.size()):
            if symbols[at] != ord("-"):
                put(cube, 2 * at + (symbols[at] & 1))
        for at in range(marks.size()):
            if marks[at] == ord("1"):
                drop(cube, 64 * self.input_words + at)
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def check_shape(self, other: CubeSet) -> i32:
        if other is None or other.inputs != self.inputs or other.outputs != self.outputs:
            raise ValueError("the cube sets differ in their inputs or outputs")
        return 0

    def planes(self) -> tuple[bytes, bytes]:
        """The input plane, of `0`, `1` and `-`, and the output plane, of `0` and `1`."""
        symbols = cython.declare(Vec[u8])
        marks = cython.declare(Vec[u8])
        for row in range(self.count):
            cube = self.cube(row)
            for at in range(self.inputs):
                plain = has(cube, 2 * at + 1)
                symbols.push_back(ord("0") + plain if plain or has(cube, 2 * at) else ord("-"))
            for output in range(self.outputs):
                marks.push_back(ord("0") + self.feeds(row, output))
        return to_bytes(symbols.view()), to_bytes(marks.view())

    def literal_counts(self) -> array[int]:
        """How many input literals each cube has."""
        counts = cython.declare(Vec[i32])
        for row in range(self.count):
            counts.push_back(count_literals(self.input_part(row)))
        return int_array(counts.view())

    def select(self, rows: array[int]) -> CubeSet:
        chosen: CubeSet = CubeSet(self.inputs, self.outputs)
        numbers: Span[i32] = as_ints(rows)
        for row in numbers:
            if not 0 <= row < self.count:
                raise IndexError(f"there is no cube {row}")
            chosen.add(self.cube(row))
        return chosen

    def joined(self, other: CubeSet) -> CubeSet:
        """These cubes and then the other's."""
        self.check_shape(other)
        both: CubeSet = CubeSet(self.inputs, self.outputs)
        both.words.extend(self.words.view())
        both.words.extend(other.words.view())
        both.count = self.count + other.count
        return both

    def connections(self) -> CubeSet:
        """Each cube once for each output that it feeds, feeding that one alone."""
        single: CubeSet = CubeSet(self.inputs, self.outputs)
        for row in range(self.count):
            for output in range(self.outputs):
                if self.feeds(row, output):
                    single.add_blank()
                    cube = single.cube(single.count - 1)
                    for at in range(self.input_words):
                        cube[at] = self.cube(row)[at]
                    drop(cube, 64 * self.input_words + output)
        return single

    def merged(self) -> CubeSet:
        """One cube for each run of neighbours that have the same input part."""
        joined: CubeSet = CubeSet(self.inputs, self.outputs)
        for row in range(self.count):
            part, before = self.input_part(row), self.input_part(max(row - 1, 0))
            if row and contains(part, before) and contains(before, part):
                cube = joined.cube(joined.count - 1)
                for at in range(self.input_words, self.width):
                    cube[at] &= self.cube(row)[at]
            else:
                joined.add(self.cube(row))
        return joined
