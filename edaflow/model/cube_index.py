"""Questions about many cubes at once, in plain Python. A set of cubes is one big integer."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from operator import or_

from edaflow.model.valued import Sizes, groups

_CHUNK = 4  # inputs looked up together: at most 81 remembered sets a chunk


def marking(symbols: bytes) -> bytes:
    """A table for `bytes.translate` that turns these symbols into `1` and all others into `0`."""
    return bytes(b"01"[code in symbols] for code in range(256))


_ZEROS, _ONES = marking(b"0"), marking(b"1")


def column_sets(plane: bytes, width: int, marks: bytes = _ONES) -> list[int]:
    """For each column of a plane, the set of the rows that hold a marked symbol there."""
    backwards = plane.translate(marks)[::-1]
    return [int(backwards[width - 1 - column :: width] or b"0", 2) for column in range(width)]


def members(rows: int) -> Iterator[int]:
    digits = bin(rows)[:1:-1]
    at = -1
    while (at := digits.find("1", at + 1)) >= 0:
        yield at


class CubeIndex:
    """Knows, for each input, which cubes have it complemented and which have it plain."""

    def __init__(self, zeros: list[int], ones: list[int], count: int) -> None:
        self._zeros, self._ones = zeros, ones
        self._either = list(map(or_, zeros, ones))
        self.everything = (1 << count) - 1
        starts = range(0, len(zeros), _CHUNK)
        self._agree: list[tuple[int, dict[bytes, int]]] = [(start, {}) for start in starts]
        self._unbound: list[tuple[int, dict[bytes, int]]] = [(start, {}) for start in starts]
        self._bound: list[tuple[int, dict[bytes, int]]] = [(start, {}) for start in starts]

    @classmethod
    def of_plane(cls, plane: bytes, inputs: int, count: int) -> CubeIndex:
        return cls(column_sets(plane, inputs, _ZEROS), column_sets(plane, inputs), count)

    @classmethod
    def of_minterms(cls, inputs: int) -> CubeIndex:
        """All points in counting order, so that `meeting` gives a cube's truth table."""
        ones: list[int] = []
        for known in range(inputs):
            size = 1 << known
            ones = [((1 << size) - 1) << size, *(table << size | table for table in ones)]
        everything = (1 << (1 << inputs)) - 1
        return cls([everything ^ table for table in ones], ones, 1 << inputs)

    def meeting(self, cube: bytes) -> int:
        """The cubes that share a point with this one."""
        rows = self.everything
        for start, known in self._agree:
            part = cube[start : start + _CHUNK]
            if part != b"----":
                if part not in known:
                    known[part] = self._agreeing(start, part)
                rows &= known[part]
        return rows

    def within(self, cube: bytes) -> int:
        """The cubes that this one contains."""
        rows = self.everything
        for start, known in self._bound:
            part = cube[start : start + _CHUNK]
            if part != b"----":
                if part not in known:
                    known[part] = self.everything
                    for at, symbol in enumerate(part, start):
                        if symbol != ord("-"):
                            known[part] &= self._ones[at] if symbol == ord("1") else self._zeros[at]
                rows &= known[part]
        return rows

    def no_finer(self, cube: bytes) -> int:
        """The cubes that are free wherever this one is: if they meet it, they contain it."""
        rows = self.everything
        for start, known in self._unbound:
            part = cube[start : start + _CHUNK]
            if part not in known:
                known[part] = self.everything
                for at, symbol in enumerate(part, start):
                    if symbol == ord("-"):
                        known[part] &= ~self._either[at]
            rows &= known[part]
        return rows

    def nearly_no_finer(self, cube: bytes, rows: int) -> int:
        """Those of `rows` that have at most two literals where this cube is free."""
        return self._with_at_most_two(rows, [at for at, s in enumerate(cube) if s == ord("-")])

    def hole(self, cube: bytes, rows: int, valued: Sizes = ()) -> bytes | None:
        """A point of `cube` in none of `rows`, or None. All of `rows` must meet `cube`."""
        free = [
            at for at, symbol in enumerate(cube[: len(cube) - sum(valued)]) if symbol == ord("-")
        ]
        stack = [(left, free, chosen) for left, chosen in self._by_values(cube, rows, valued)]
        while stack:
            rows, free, chosen = stack.pop()
            rows, free, short = self._propagate(rows, free, chosen)
            if not rows:
                return bytes(b"01"[chosen.get(at, s == ord("1"))] for at, s in enumerate(cube))
            if free:
                split = max(free, key=partial(self._merit, rows, short))
                rest = [at for at in free if at != split]
                stack.append((rows & ~self._zeros[split], rest, {**chosen, split: 1}))
                stack.append((rows & ~self._ones[split], rest, {**chosen, split: 0}))
        return None

    def _by_values(self, cube: bytes, rows: int, valued: Sizes) -> list[tuple[int, dict[int, int]]]:
        """Values of the multiple-valued inputs, one choice for each set of rows that they leave."""
        choices: dict[int, dict[int, int]] = {rows: {}}
        for group in groups(len(cube), valued):
            columns, before, choices = range(group.start, group.stop), choices, {}
            rest = self.no_finer(b"0" * group.stop + cube[group.stop :])
            full = rest & self.no_finer(cube[: len(cube) - sum(valued)].ljust(len(cube), b"0"))
            for left, chosen in before.items():
                for value in columns:
                    kept = left & ~self._zeros[value]
                    if cube[value] != ord("0") and not kept & full and kept not in choices:
                        choices[kept] = {**chosen, value: 1}
        return list(choices.items())

    def _agreeing(self, start: int, part: bytes) -> int:
        clashing = 0
        for at, symbol in enumerate(part, start):
            if symbol != ord("-"):
                clashing |= self._zeros[at] if symbol == ord("1") else self._ones[at]
        return self.everything ^ clashing

    def _propagate(
        self, rows: int, free: list[int], chosen: dict[int, int]
    ) -> tuple[int, list[int], int]:
        """Set inputs against rows of one literal, and against their only sign: a hole survives.

        Gives the rows and the inputs that are left, and the rows of two literals. Rows without
        inputs mean that there is no hole.
        """
        either = self._either
        while True:
            once = twice = 0
            for at in free:
                users = either[at]
                twice |= once & users
                once |= users
            if rows & ~once:
                return rows, [], 0
            before, units = rows, rows & ~twice
            for at in [at for at in free if units & either[at]] if units else free:
                zeros, ones = rows & self._zeros[at], rows & self._ones[at]
                if not ones or zeros & units:
                    chosen[at], rows = 1, rows ^ zeros
                elif not zeros or ones & units:
                    chosen[at], rows = 0, rows ^ ones
            free = [at for at in free if at not in chosen]
            if rows == before:
                return rows, free, self._with_at_most_two(rows, free)

    def _with_at_most_two(self, rows: int, inputs: list[int]) -> int:
        """Those of `rows` that have at most two literals on these inputs."""
        once = twice = thrice = 0
        for at in inputs:
            users = rows & self._either[at]
            once, twice, thrice = once | users, twice | once & users, thrice | twice & users
        return rows ^ thrice

    def _merit(self, rows: int, short: int, at: int) -> tuple[int, int]:
        """Branch where both sides shorten many short rows, or else on the most used input."""
        zeros, ones = rows & self._zeros[at], rows & self._ones[at]
        both = (1 + (zeros & short).bit_count()) * (1 + (ones & short).bit_count())
        return both, (zeros | ones).bit_count()
