"""Spares the cover checker most cubes of a long PLA: those that their neighbours plainly cover.

It only ever accepts. What it leaves in doubt gets the full search, whose every step costs time in
proportion to the whole PLA.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, reduce
from operator import and_, or_

from edaflow.model.cover import Cover
from edaflow.model.cube_index import CubeIndex, column_sets, marking, members
from edaflow.model.function import Function

MOST_NEIGHBOURS = 32
STEPS_A_PART, SPARE_STEPS = 4, 64  # rows that tile a cube need two steps each
MOST_SPLITS = 200  # on any one path: within Python's limit on recursion

_BOUND, _PLAIN = marking(b"01"), marking(b"1")
_Part = tuple[int, int, int]  # sets of bits: the inputs with a literal, the plain ones, the outputs


class Sieve:
    """`cubes` are the function's rows and then the cover's terms, as in `index`."""

    def __init__(
        self, function: Function, cover: Cover, index: CubeIndex, cubes: list[bytes]
    ) -> None:
        self._function, self._index, self._cubes = function, index, cubes
        self._excusing = function.required.outside + cover.output_plane

    def doubtful_rows(self, rows: int, terms: int) -> int:
        """Those that the terms and the don't-cares may not cover. `terms` are tried first."""
        wanted, excusing = self._function.required.inside, self._excusing
        helpers = self._marked(excusing)
        rows &= self._in_no_single(terms)

        def is_doubtful(row: int) -> bool:
            near = self._index.meeting(self._cubes[row]) & helpers
            return self._left_open(row, self._marks(wanted, row), near, excusing) != 0

        return _those(rows, is_doubtful)

    def doubtful_terms(self, terms: int, off: list[int]) -> int:
        """Those that may hold a forbidden point. `off` has each output's rows of such points."""
        allowed = self._function.forbidden.outside
        helpers = self._marked(allowed)

        def is_doubtful(term: int) -> bool:
            near = self._index.meeting(self._cubes[term])
            fed = self._marks(self._excusing, term)
            left = [at for at in members(fed) if near & off[at]]
            if left and self._minterms:
                points = 1 << self._cubes[term].count(b"-")
                left = [at for at in left if (near & self._minterms[at]).bit_count() < points]
            outputs = sum(1 << at for at in left)
            return bool(outputs and self._left_open(term, outputs, near & helpers, allowed))

        return _those(terms, is_doubtful)

    def _in_no_single(self, terms: int) -> int:
        """The rows that have a required output for which none of these terms contains them."""
        left = column_sets(self._function.required.inside, self._function.outputs)
        held = [0] * len(left)
        for term in members(terms):
            inside = self._index.within(self._cubes[term])
            for at in members(self._marks(self._excusing, term)):
                held[at] |= inside
        return reduce(or_, (rows & ~inside for rows, inside in zip(left, held, strict=True)), 0)

    @cached_property
    def _minterms(self) -> list[int]:
        """For each output, allowed rows that are distinct points, so that they can be counted."""
        function, firsts = self._function, dict[bytes, int]()
        marks = bytearray(b"0" * len(function.forbidden.outside))
        for row, cube in enumerate(self._cubes[: function.rows]):
            if b"-" not in cube:
                start = firsts.setdefault(cube, row) * function.outputs
                for at in members(self._marks(function.forbidden.outside, row)):
                    marks[start + at] = ord("1")
        return column_sets(bytes(marks), function.outputs) if firsts else []

    def _marked(self, plane: bytes) -> int:
        return reduce(or_, column_sets(plane, self._function.outputs), 0)

    def _marks(self, plane: bytes, row: int) -> int:
        outputs = self._function.outputs
        return int(plane[row * outputs : (row + 1) * outputs][::-1], 2)

    def _left_open(self, row: int, outputs: int, near: int, plane: bytes) -> int:
        """The outputs for which the `near` rows, as `plane` marks them, may miss some of a row."""
        cube = self._cubes[row]
        if (neighbours := _few(near)) is not None:
            return self._left_by(cube, outputs, neighbours, plane)
        inner = near & self._index.within(cube)
        if outputs := self._left_by(cube, outputs, _few(inner) or members(inner), plane):
            neighbours = _few(self._index.nearly_no_finer(cube, near)) or []
            return self._left_by(cube, outputs, neighbours, plane)
        return 0

    def _left_by(self, cube: bytes, outputs: int, rows: Iterable[int], plane: bytes) -> int:
        free = ~int(b"0" + cube.translate(_BOUND), 2)
        parts = [
            (
                int(b"0" + self._cubes[other].translate(_BOUND), 2) & free,
                int(b"0" + self._cubes[other].translate(_PLAIN), 2),
                self._marks(plane, other),
            )
            for other in rows
        ]
        steps = iter(range(SPARE_STEPS + STEPS_A_PART * len(parts)))
        return outputs & ~_covered(parts, outputs, MOST_SPLITS, steps)


def _those(rows: int, holds: Callable[[int], bool]) -> int:
    digits = bytearray(b"0" * (rows.bit_length() + 1))
    for row in filter(holds, members(rows)):
        digits[~row] = ord("1")
    return int(digits, 2)


def _few(rows: int) -> list[int] | None:
    found: list[int] = []
    while rows and len(found) < MOST_NEIGHBOURS:
        found.append(rows.bit_length() - 1)
        rows ^= 1 << found[-1]
    return None if rows else found


def _covered(parts: list[_Part], outputs: int, splits: int, steps: Iterator[int]) -> int:
    """Some of the outputs for which the parts hold every point. It gives up when `steps` end."""
    full = 0
    for bound, _, fed in parts:
        if not bound:
            full |= fed & outputs
    outputs ^= full
    parts = [part for part in parts if part[2] & outputs]
    if not parts or not splits or next(steps, None) is None:
        return full
    bounds = [bound for bound, _, _ in parts]
    choices = reduce(and_, bounds) or min(bounds, key=int.bit_count)
    split = choices & -choices
    for value in (0, split):
        half = [
            (bound & ~split, plain, fed)
            for bound, plain, fed in parts
            if not (plain ^ value) & bound & split
        ]
        outputs = outputs and _covered(half, outputs, splits - 1, steps)
    return full | outputs
