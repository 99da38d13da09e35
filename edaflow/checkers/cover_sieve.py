"""Spares the cover checker most cubes of a long PLA: those that a few neighbours plainly cover.

It only ever accepts. What it leaves in doubt gets the full search, whose every step costs time in
proportion to the whole PLA.
"""

from collections.abc import Callable

from edaflow.model.cover import Cover
from edaflow.model.cube_index import CubeIndex, column_sets, marking, members
from edaflow.model.function import Function

MOST_NEIGHBOURS = 32
MOST_SPLITS = 10  # on any one path

_BOUND, _PLAIN = marking(b"01"), marking(b"1")
_Part = tuple[int, int, int]  # sets of bits: the inputs with a literal, the plain ones, the outputs


class Sieve:
    """`cubes` are the function's rows and then the cover's terms, as in `index`."""

    def __init__(
        self, function: Function, cover: Cover, index: CubeIndex, cubes: list[bytes]
    ) -> None:
        self._function, self._index, self._cubes = function, index, cubes
        self._excusing = function.required.outside + cover.output_plane

    def doubtful_rows(self, rows: int) -> int:
        """Those that the terms and the don't-cares may not cover."""
        wanted, excusing = self._function.required.inside, self._excusing
        helpers = self._marked(excusing)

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
            return any(
                near & off[at]
                for at in members(self._left_open(term, fed, near & helpers, allowed))
            )

        return _those(terms, is_doubtful)

    def _marked(self, plane: bytes) -> int:
        rows = 0
        for column in column_sets(plane, self._function.outputs):
            rows |= column
        return rows

    def _marks(self, plane: bytes, row: int) -> int:
        outputs = self._function.outputs
        return int(plane[row * outputs : (row + 1) * outputs][::-1], 2)

    def _left_open(self, row: int, outputs: int, near: int, plane: bytes) -> int:
        """The outputs for which the `near` rows, as `plane` marks them, may miss some of a row."""
        cube = self._cubes[row]
        if (neighbours := _few(near)) is None:
            neighbours = _few(self._index.nearly_no_finer(cube, near)) or []
        free = ~int(b"0" + cube.translate(_BOUND), 2)
        parts = [
            (
                int(b"0" + self._cubes[other].translate(_BOUND), 2) & free,
                int(b"0" + self._cubes[other].translate(_PLAIN), 2),
                self._marks(plane, other),
            )
            for other in neighbours
        ]
        return outputs & ~_covered(parts, outputs, MOST_SPLITS)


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


def _covered(parts: list[_Part], outputs: int, splits: int) -> int:
    """Some of the outputs for which the parts hold every point."""
    full = 0
    for bound, _, fed in parts:
        if not bound:
            full |= fed & outputs
    outputs ^= full
    parts = [part for part in parts if part[2] & outputs]
    if not parts or not splits:
        return full
    shortest = min([bound for bound, _, _ in parts], key=int.bit_count)
    split = shortest & -shortest
    for value in (0, split):
        half = [
            (bound & ~split, plain, fed)
            for bound, plain, fed in parts
            if not (plain ^ value) & bound & split
        ]
        outputs = outputs and _covered(half, outputs, splits - 1)
    return full | outputs
