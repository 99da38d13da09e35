"""A multi-output function with don't-cares, as the rows of a Berkeley PLA."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from edaflow.model.cover import Cover
from edaflow.model.cube_index import CubeIndex, column_sets, marking, members
from edaflow.model.errors import InputError
from edaflow.model.function import Function, Region
from edaflow.model.planes import Names, Planes
from edaflow.model.valued import as_value_sets

if TYPE_CHECKING:
    from edaflow.model.circuit import Circuit

TYPES = ("f", "fd", "fr", "fdr", "r", "dr")
_SYMBOLS = {"f": b"1", "d": b"-", "r": b"0"}  # what puts a row in the ON, don't-care and OFF sets


class Overlap(NamedTuple):
    """Two rows, counted from 0, that make one point both ON and OFF."""

    on_row: int
    off_row: int
    output: str


@dataclass(frozen=True, init=False)
class Pla(Planes):
    """`type` says which of the ON (`f`), don't-care (`d`) and OFF (`r`) sets the rows list.

    A cover is right if it holds ON minus the don't-cares and touches no OFF point. Points that no
    row mentions are OFF without `r`, ON without `f`, and don't-cares under `fr`. `phase`, if not
    empty, has a `0` for each output whose complement is to be minimised, and else a `1`.
    """

    type: str = "fd"
    phase: str = ""

    def __init__(
        self,
        rows: Iterable[str],
        *,
        inputs: Names = None,
        outputs: Names = None,
        type: str = "fd",
        phase: str = "",
    ) -> None:
        self._set_rows(rows, inputs, outputs, "01-~")
        if type not in TYPES:
            raise InputError(f"the type must be one of {', '.join(TYPES)}, not {type!r}")
        if phase and (len(phase) != len(self.outputs) or phase.strip("01")):
            raise InputError(f"the phase must be one 0 or 1 for each output, not {phase!r}")
        vars(self).update(type=type, phase=phase)
        if overlap := self.overlap():
            raise InputError(
                f"output {overlap.output} is ON in row {overlap.on_row + 1} "
                f"and OFF in row {overlap.off_row + 1} at the same point"
            )
        if gap := self.gap():
            raise InputError(gap)

    @property
    def function(self) -> Function:
        """What the rows say, before `phase` and `complemented`."""
        never, always = b"0" * len(self.outputs), b"1" * len(self.outputs)
        nothing = never * (len(self) + 1)
        everything = never * len(self) + always
        if "f" in self.type:
            required = Region(self._listed("f") + never, self._listed("d") + never)
        else:
            required = Region(everything, self._listed("dr") + never)
        if "r" in self.type:
            forbidden = Region(self._listed("r") + never, nothing)
        else:
            forbidden = Region(everything, self._listed("fd") + never)
        plane = self.input_plane + b"-" * len(self.inputs)
        shape = len(self.inputs), len(self.outputs)
        return Function(*shape, plane, required, forbidden, self.valued)

    @property
    def cover(self) -> Cover:
        """The rows as one implementation: the ON rows, or the inverse of the OFF rows."""
        marks, inverted = self._listed("f"), set(self.complemented)
        if "f" not in self.type:
            marks, inverted = self._listed("r"), inverted ^ set(range(len(self.outputs)))
        halves = self.replace(output_plane=marks).halves()
        terms = [(cube, outputs) for cube, outputs in halves if b"1" in outputs]
        return Cover.from_planes(
            inputs=self.inputs,
            outputs=self.outputs,
            input_plane=b"".join(cube for cube, _ in terms),
            output_plane=b"".join(outputs for _, outputs in terms),
            complemented=tuple(sorted(inverted)),
            valued=self.valued,
            name=self.name,
        )

    @property
    def circuit(self) -> Circuit:
        """The gates of `cover`."""
        return self.cover.circuit

    def overlap(self) -> Overlap | None:
        """The first ON row that meets an OFF row of the same output, if any does."""
        if self.type not in ("fr", "fdr"):
            return None
        rows = list(self.halves())
        if b"-" not in self.input_plane and len({cube for cube, _ in rows}) == len(rows):
            return None  # a truth table with no point twice
        index = CubeIndex.of_plane(self.input_plane, len(self.inputs), len(self))
        off = column_sets(self._listed("r"), len(self.outputs))
        for row, (cube, values) in enumerate(rows):
            if b"1" in values and (others := index.meeting(cube)) != 1 << row:
                for column, value in enumerate(values):
                    for other in members(others & off[column] if value == ord("1") else 0):
                        shared = bytes(map(max, cube, rows[other][0]))
                        if as_value_sets(shared, self.valued) is not None:
                            return Overlap(row, other, self.outputs[column])
        return None

    def gap(self) -> str | None:
        """Under `fdr`, which must list every point: words on one that is missing."""
        if self.type != "fdr":
            return None
        index = CubeIndex.of_plane(self.input_plane, len(self.inputs), len(self))
        listed = column_sets(self._listed("fdr"), len(self.outputs))
        for rows, output in dict(zip(listed, self.outputs, strict=True)).items():
            if (point := index.hole(b"-" * len(self.inputs), rows, self.valued)) is not None:
                return (
                    f"type fdr must list every point, but no row gives output {output} at "
                    f"{point.decode()}; under type fr such points are don't-cares"
                )
        return None

    def _listed(self, sets: str) -> bytes:
        """An output plane of `0` and `1` that marks the rows in any of these sets."""
        symbols = b"".join(_SYMBOLS[name] for name in sets if name in self.type)
        return self.output_plane.translate(marking(symbols))
