"""Which gates bear on a fault, so that checking a large circuit need not simulate all of it."""

from collections.abc import Iterable
from functools import cached_property

from edaflow.model.circuit import Circuit

_SAMPLES = 4
_MOST_FOLLOWED = 16  # readers; a net with more, such as a reset, joins parts that are not close


class Cones:
    """Under full scan, so a flip-flop has no fan-in and is no reader."""

    def __init__(self, circuit: Circuit) -> None:
        self.fanins: list[list[int]] = [[] for _ in circuit.scan_inputs]
        self.readers: list[list[int]] = [[] for _ in circuit.names]
        pins, starts = circuit.fanins.literals.tolist(), circuit.fanins.starts
        for gate in circuit.gate_nets:
            self.fanins.append(pins[starts[gate] : starts[gate + 1]])
            for net in self.fanins[gate]:
                self.readers[net].append(gate)
        self.response_bits: dict[int, list[int]] = {}  # of each observed net
        for bit, net in enumerate(circuit.scan_output_nets):
            self.response_bits.setdefault(net, []).append(bit)

    def around(self, nets: Iterable[int]) -> list[int]:
        """In order, the nets that these reach, and all that those depend on."""
        return sorted(_closure(_closure(nets, self.readers), self.fanins))

    @cached_property
    def places(self) -> list[int]:
        """A rank for each net, close for nets that are: that of a depth-first walk."""
        places, count = [-1] * len(self.fanins), 0
        for start in range(len(places) - 1, -1, -1):
            stack = [start]
            while stack:
                if places[net := stack.pop()] < 0:
                    places[net], count = count, count + 1
                    if len(self.readers[net]) <= _MOST_FOLLOWED:
                        stack += self.readers[net]
                    stack += self.fanins[net]
        return places

    def share(self, fraction: float) -> float:
        """How much of the circuit lies around this fraction of its nets, if they are close."""
        nets = sorted(range(len(self.fanins)), key=self.places.__getitem__)
        size = int(fraction * len(nets)) + 1
        starts = (at * len(nets) // _SAMPLES for at in range(_SAMPLES))
        return sum(len(self.around(nets[at : at + size])) for at in starts) / _SAMPLES / len(nets)


def _closure(nets: Iterable[int], edges: list[list[int]]) -> set[int]:
    found = set(nets)
    stack = list(found)
    while stack:
        for other in edges[stack.pop()]:
            if other not in found:
                found.add(other)
                stack.append(other)
    return found
