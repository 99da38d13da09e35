"""What a PLA means, whatever its `.type`: the points a cover must hold, and those it must not."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from edaflow.model.valued import Sizes


class Region(NamedTuple):
    """For each output, the points in a row marked in `inside` and in none marked in `outside`.

    Both are output planes of `0` and `1`, beside the input plane of the `Function`.
    """

    inside: bytes
    outside: bytes


class Function(NamedTuple):
    """The last row has no literals, so a region can be a complement without anyone building one."""

    inputs: int
    outputs: int
    input_plane: bytes
    required: Region
    forbidden: Region
    valued: Sizes = ()  # both regions hold only the one-hot points of these groups

    @property
    def rows(self) -> int:
        return len(self.required.inside) // self.outputs

    @property
    def unlisted(self) -> frozenset[int]:
        """The outputs whose required points are given only as a complement."""
        marks = self.required.inside[-self.outputs :]
        return frozenset(column for column, mark in enumerate(marks) if mark == ord("1"))

    @property
    def needed(self) -> Region:
        """A region that equals `required` on all points that are not forbidden, in fewer rows.

        Where only the listed points are allowed, it is every point but the don't-cares.
        """
        inside = bytearray(self.required.inside)
        for column in range(self.outputs):
            on, free, off, allowed = (
                int(plane[column :: self.outputs], 2) for plane in (*self.required, *self.forbidden)
            )
            if off == 1 and allowed == on | free:
                inside[column :: self.outputs] = self.forbidden.inside[column :: self.outputs]
        return Region(bytes(inside), self.required.outside)

    def select(self, columns: Sequence[int]) -> Function:
        """The function that has these outputs, in this order."""

        def picked(plane: bytes) -> bytes:
            marks = bytearray(self.rows * len(columns))
            for at, column in enumerate(columns):
                marks[at :: len(columns)] = plane[column :: self.outputs]
            return bytes(marks)

        return self._replace(
            outputs=len(columns),
            required=Region(*map(picked, self.required)),
            forbidden=Region(*map(picked, self.forbidden)),
        )

    def complement(self, columns: Collection[int]) -> Function:
        """The function with these outputs inverted: their two regions change places."""
        if not columns:
            return self

        def mixed(kept: bytes, taken: bytes) -> bytes:
            plane = bytearray(kept)
            for column in columns:
                plane[column :: self.outputs] = taken[column :: self.outputs]
            return bytes(plane)

        return self._replace(
            required=Region(*map(mixed, self.required, self.forbidden)),
            forbidden=Region(*map(mixed, self.forbidden, self.required)),
        )
