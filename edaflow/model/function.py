"""What a PLA means, whatever its `.type`: the points a cover must hold, and those it must not."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple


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

    @property
    def rows(self) -> int:
        return len(self.required.inside) // self.outputs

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
