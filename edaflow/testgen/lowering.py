"""Lowers a circuit and its faults to the kernels' network of AND and XOR nodes.

Three-valued simulation gives the same values before and after. Buffers and inverters vanish into
the literals, unless one is a branch with branches of its own, where faults need a node to sit on.
"""

from array import array
from collections.abc import Iterable, Sequence

from edaflow.kernels.faults.network import Network
from edaflow.model.faults import Faults
from edaflow.model.gates import INVERTING, MUX_PRIMES, Cubes, Gate
from edaflow.model.rows import Rows

_TO_BYTES, _TO_TEXT = bytes.maketrans(b"01X", b"\0\1\2"), bytes.maketrans(b"\0\1\2", b"01X")
_WHOLE_NODE = -1
WIDEST_NODE = 32  # a wider AND becomes a tree: the kernels' work on a node is quadratic in its pins


def packed(patterns: Iterable[str]) -> bytes:
    """Patterns as the kernels take them: end to end, a byte for each input."""
    return "".join(patterns).encode().translate(_TO_BYTES)


def unpacked(values: bytes, count: int) -> list[str]:
    text, width = values.translate(_TO_TEXT).decode(), len(values) // (count or 1)
    return [text[at * width : (at + 1) * width] for at in range(count)]


class Lowered:
    """Fault `i` of `network` is `targets[i]`. `outputs` has the literal of each response bit."""

    def __init__(self, faults: Faults, targets: Sequence[int]) -> None:
        self.faults, self.circuit, self.targets = faults, faults.circuit, targets
        circuit, self.width = faults.circuit, len(faults.circuit.scan_inputs)
        self._fanins = Rows(array("i", [0] * (self.width + 1)))
        self._is_xor = bytearray(self.width)
        self._literals = list(range(0, 2 * self.width, 2))  # of each net
        self._owns = bytearray([True]) * self.width  # whether a net has all its node's readers
        self._edges = [_WHOLE_NODE] * len(circuit.fanins.literals)  # where each pin's faults sit
        for net in circuit.gate_nets:
            self._lower(net)
        self.outputs = array("i", [self._literals[net] for net in circuit.scan_output_nets])
        observed = bytearray(len(self._is_xor))
        for literal in self.outputs:
            observed[literal >> 1] = True
        self.network = Network(self.width, self._fanins, bytes(self._is_xor), bytes(observed))
        self._place_faults()

    @property
    def every(self) -> Sequence[int]:
        return array("i", range(len(self.targets)))

    def _place_faults(self) -> None:
        """A leader is never on a pin of a gate that vanished, and its tests are its class's.

        A branch to an output or flip-flop has the same tests as its node, which is observed.
        """
        faults, pins = self.faults, self.circuit.fanins.literals
        sites = [_WHOLE_NODE] * faults.first_pin + self._edges + [_WHOLE_NODE] * faults.first_pin
        for net, edge in zip(pins, self._edges, strict=True):
            if faults.readers[net] == 1:
                sites[net] = edge
        literals = [*self._literals, *(self._literals[net] for net in pins), *self._literals]
        leaders = list(map(faults.leaders.__getitem__, self.targets))
        self.network.set_faults(
            array("i", [literals[fault >> 1] ^ (fault & 1) for fault in leaders]),
            array("i", [sites[fault >> 1] for fault in leaders]),
        )

    def _lower(self, net: int) -> None:
        circuit, readers = self.circuit, self.faults.readers
        kind, first = circuit.kinds[net], circuit.fanins.starts[net]
        pins, inverted, cubes = circuit.fanins[net], kind in INVERTING, circuit.cubes[net]
        inputs = [(self._literals[pin], at) for at, pin in enumerate(pins, first)]
        owns = True
        if len(pins) == 1 and (kind < Gate.MUX or cubes in (("0",), ("1",))):
            owns = self._is_private(pins[0])
            literal = inputs[0][0] if owns or readers[net] == 1 else self._node(inputs)
            literal ^= cubes == ("0",)
            owns = owns or readers[net] != 1
        elif kind in (Gate.AND, Gate.NAND, Gate.ONE):
            literal = self._node(inputs)
        elif kind in (Gate.OR, Gate.NOR, Gate.ZERO):
            literal = self._either(inputs)
        elif kind in (Gate.XOR, Gate.XNOR):
            literal = self._node(inputs[:2], is_xor=True)
            for further in inputs[2:]:
                literal = self._node([(literal, -1), further], is_xor=True)
        else:
            literal = self._sum(MUX_PRIMES if kind == Gate.MUX else cubes, pins, inputs)
        self._literals.append(literal ^ inverted)
        self._owns.append(owns)

    def _is_private(self, net: int) -> bool:
        """Whether the net's one reader is its node's only one."""
        return bool(self._owns[net]) and self.faults.readers[net] == 1

    def _sum(self, cubes: Cubes, pins: Sequence[int], inputs: list[tuple[int, int]]) -> int:
        """A pin that is not in just one cube needs a node of its own."""
        for at, net in enumerate(pins):
            if sum(cube[at] != "-" for cube in cubes) != 1:
                own = inputs[at][0] if self._is_private(net) else self._node([inputs[at]])
                inputs[at] = own, -1
        products = [
            [
                (lit ^ (s == "0"), pin)
                for (lit, pin), s in zip(inputs, cube, strict=True)
                if s != "-"
            ]
            for cube in cubes
        ]
        if len(products) == 1:
            return self._node(products[0])
        return self._either([p[0] if len(p) == 1 else (self._node(p), -1) for p in products])

    def _either(self, inputs: list[tuple[int, int]]) -> int:
        return self._node([(literal ^ 1, pin) for literal, pin in inputs]) ^ 1

    def _node(self, inputs: list[tuple[int, int]], is_xor: bool = False) -> int:
        """A new node over literals, each with the pin that its edge stands for, or -1."""
        while len(inputs) > WIDEST_NODE:
            parts = (inputs[at : at + WIDEST_NODE] for at in range(0, len(inputs), WIDEST_NODE))
            inputs = [part[0] if len(part) == 1 else (self._node(part), -1) for part in parts]
        edges = self._fanins.literals
        for literal, pin in inputs:
            if pin >= 0:
                self._edges[pin] = len(edges)
            edges.append(literal)
        self._fanins.starts.append(len(edges))
        self._is_xor.append(is_xor)
        return 2 * len(self._is_xor) - 2
