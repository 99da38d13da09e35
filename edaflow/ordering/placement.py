"""Linear placements of a hypergraph, and the hypergraph of each kind of input."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from edaflow.kernels.order import hypergraph
from edaflow.kernels.order.mince import Mince
from edaflow.kernels.watch import Watch
from edaflow.model.circuit import Circuit
from edaflow.model.errors import InputError
from edaflow.model.rows import Rows
from edaflow.model.run import Stopped

POLISH_STRIDE = 3  # places between the windows that are ordered exactly, so that they overlap
FORCE_ROUNDS = 200  # at most; it seldom gains for so long


class Hypergraph(NamedTuple):
    edges: Rows
    vertices: int

    @classmethod
    def of_circuit(cls, circuit: Circuit, dual: bool) -> Hypergraph:
        """Each net with its readers, or in the dual, each gate with the nets that it reads."""
        gates = cls(
            hypergraph.of_gates(circuit.fanins, len(circuit.scan_inputs)), len(circuit.names)
        )
        return gates if dual else gates.transposed()

    @classmethod
    def of_rows(cls, variables: int, *parts: Rows) -> Hypergraph:
        return cls(hypergraph.of_clauses(parts, variables), variables)

    def transposed(self) -> Hypergraph:
        return Hypergraph(hypergraph.transposed(self.edges, self.vertices), len(self.edges))

    def cuts(self, placement: Sequence[int]) -> array[int]:
        return hypergraph.cut_profile(self.edges, placement)

    def frontiers(self, placement: Sequence[int]) -> array[int]:
        return hypergraph.frontier_profile(self.edges, placement)

    def mince(
        self, seed: int, watch: Watch, cycles: int = 1, start: Sequence[int] | None = None
    ) -> array[int]:
        """When time runs out, the blocks that are left keep their order from `start`."""
        placer = Mince(self.edges, start or identity(self.vertices), seed % 2**64, watch)
        with suppress(Stopped):
            placer.place(cycles)
            placer.polish(POLISH_STRIDE)
        return placer.order()

    def force(self, start: array[int], watch: Watch) -> array[int]:
        """Rounds of FORCE for as long as the total cut falls."""
        best, least = start, sum(self.cuts(start))
        with suppress(Stopped):
            for _ in range(FORCE_ROUNDS):
                moved = hypergraph.force(self.edges, best, watch)
                if (total := sum(self.cuts(moved))) >= least:
                    break
                best, least = moved, total
        return best


def identity(count: int) -> array[int]:
    return array("i", range(count))


def one_of(value: object, choices: Sequence[str], what: str) -> None:
    if value not in choices:
        raise InputError(f"{what} must be one of {', '.join(choices)}, not {value!r}")
