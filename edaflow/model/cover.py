"""A sum of products for each output, with the terms shared."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from edaflow.model.planes import Names, Planes

if TYPE_CHECKING:
    from edaflow.model.circuit import Circuit


@dataclass(frozen=True, init=False)
class Cover(Planes):
    """A row is a product term, and a `1` in its output part connects it to that output.

    An output listed in `complemented` is the inverse of the sum of its terms.
    """

    def __init__(self, rows: Iterable[str], *, inputs: Names = None, outputs: Names = None) -> None:
        self._set_rows(rows, inputs, outputs, "01")

    @property
    def connections(self) -> int:
        """How many ones the output plane holds."""
        return self.output_plane.count(b"1")

    @property
    def circuit(self) -> Circuit:
        """The two levels as gates."""
        from edaflow.model.circuit import Circuit  # kept off the start-up path of `minimize`

        return Circuit.from_cover(self)
