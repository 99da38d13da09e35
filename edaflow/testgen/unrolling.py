"""Copies of a circuit's gates, one for each clock cycle, as AND and XOR nodes with their clauses.

Equal nodes are made once, constants are folded, and inverters vanish into the literals. So nets
that are the same or opposite by construction share a variable, within a cycle and across cycles.
An AND that depends on just two nodes further back is rebuilt on those, which recovers an XOR from
its NANDs or its cubes.
"""

from array import array
from collections.abc import Callable, Iterable, Sequence
from functools import reduce

from edaflow.kernels.faults.network import Network
from edaflow.model.circuit import Circuit
from edaflow.model.gates import INVERTING, MUX_PRIMES, Gate
from edaflow.model.rows import Rows

LOOK_EVERY = 2048  # nodes and gates between looks at the clock
_FIRST, _SECOND, _ALWAYS = 0b1010, 0b1100, 0b1111  # truth tables over two nodes


class Unrolling:
    """Variables 1 to `inputs` are free, the next is `true`, and each later one is a node.

    Literals are signed, as in a `Problem`. `check` is called now and then, and may raise.
    """

    def __init__(self, inputs: int, check: Callable[[], object]) -> None:
        self.inputs, self.true, self.check = inputs, inputs + 1, check
        self.clauses = Rows.of([[self.true]])
        self._products: dict[tuple[int, ...], int] = {}  # from fan-ins to the variable
        self._parities: dict[tuple[int, int], int] = {}
        self._pairs: dict[int, tuple[int, ...]] = {}  # the fan-ins of each node that has two
        self._fanins = Rows(array("i", [0]) * (inputs + 2))  # in the network's literals
        self._is_xor = bytearray(inputs + 1)

    @property
    def variables(self) -> int:
        return len(self._is_xor)

    def cycle(self, circuit: Circuit, scan: Sequence[int], gates: Iterable[int]) -> dict[int, int]:
        """Each net's literal, from those of the scan inputs. `gates` come after their fan-ins."""
        literals = dict(enumerate(scan))
        for count, net in enumerate(gates):
            if not count % LOOK_EVERY:
                self.check()
            pins = [literals[pin] for pin in circuit.fanins[net]]
            kind = circuit.kinds[net]
            if kind in (Gate.BUF, Gate.NOT):
                literal = pins[0]
            elif kind in (Gate.AND, Gate.NAND, Gate.ONE):
                literal = self.all_of(pins)
            elif kind in (Gate.OR, Gate.NOR, Gate.ZERO):
                literal = self.any_of(pins)
            elif kind in (Gate.XOR, Gate.XNOR):
                literal = reduce(self.differ, pins)
            else:
                cubes = MUX_PRIMES if kind == Gate.MUX else circuit.cubes[net]
                literal = self.any_of([self._cube(cube, pins) for cube in cubes])
            literals[net] = -literal if kind in INVERTING else literal
        return literals

    def all_of(self, literals: Iterable[int]) -> int:
        factors = set(literals) - {self.true}
        if -self.true in factors or len(set(map(abs, factors))) < len(factors):
            return -self.true
        if len(factors) < 2:
            return factors.pop() if factors else self.true
        key = tuple(sorted(factors, key=abs))
        return (len(key) == 2 and self._rebuilt(*key)) or self._product(key)

    def any_of(self, literals: Iterable[int]) -> int:
        return -self.all_of([-literal for literal in literals])

    def differ(self, one: int, other: int) -> int:
        sign = 1 if (one > 0) == (other > 0) else -1
        a, b = key = min(abs(one), abs(other)), max(abs(one), abs(other))
        if a == b:
            return -sign * self.true
        if self.true in key:
            return -sign * (a + b - self.true)
        if key not in self._parities:
            self._parities[key] = self._node(key, is_xor=True)
            self.require_even(self._parities[key], a, b)
        return sign * self._parities[key]

    def require_even(self, a: int, b: int, c: int) -> None:
        """None or two of the literals are true."""
        for clause in (-a, b, c), (a, -b, c), (a, b, -c), (-a, -b, -c):
            self.clauses.append(clause)

    def parity_pins(self, literal: int) -> tuple[int, ...]:
        """Two literals of which this one is the XOR, or none."""
        if not self._is_xor[abs(literal) - 1]:
            return ()
        a, b = self._pairs[abs(literal)]
        return a, b if literal > 0 else -b

    def network(self) -> Network:
        """For simulation. Variable `v` is node `v - 1`, and every node is observed."""
        return Network(self.inputs, self._fanins, bytes(self._is_xor), b"\1" * self.variables)

    def _rebuilt(self, one: int, other: int) -> int:
        """Their AND from the fan-ins of one of them, or 0 if the other needs more than those."""
        for inner, outer in (one, other), (other, one):
            if pair := self._pairs.get(abs(inner)):
                a, b = map(abs, pair)
                if abs(outer) in (a, b) or {*map(abs, self._pairs.get(abs(outer), ()))} == {a, b}:
                    return self._from_table(self._table(one, a, b) & self._table(other, a, b), a, b)
        return 0

    def _table(self, literal: int, a: int, b: int) -> int:
        """The truth table of `a`, of `b`, or of a node with just those fan-ins."""
        if abs(literal) in (a, b):
            table = _FIRST if abs(literal) == a else _SECOND
        else:
            left, right = (self._table(pin, a, b) for pin in self._pairs[abs(literal)])
            table = left ^ right if self._is_xor[abs(literal) - 1] else left & right
        return table if literal > 0 else table ^ _ALWAYS

    def _from_table(self, table: int, a: int, b: int) -> int:
        if table & 1:
            return -self._from_table(table ^ _ALWAYS, a, b)
        if table == _FIRST ^ _SECOND:
            return self.differ(a, b)
        if table == _FIRST | _SECOND:
            return -self._product((-a, -b))
        if table.bit_count() == 1:
            return self._product((a if table & _FIRST else -a, b if table & _SECOND else -b))
        return {0: -self.true, _FIRST: a, _SECOND: b}[table]

    def _product(self, factors: tuple[int, ...]) -> int:
        """`factors` are in order of their variables."""
        if factors not in self._products:
            node = self._products[factors] = self._node(factors, is_xor=False)
            for factor in factors:
                self.clauses.append((-node, factor))
            self.clauses.append([node, *[-factor for factor in factors]])
        return self._products[factors]

    def _cube(self, cube: str, pins: Sequence[int]) -> int:
        symbols = zip(pins, cube, strict=True)
        return self.all_of([pin if bit == "1" else -pin for pin, bit in symbols if bit != "-"])

    def _node(self, fanins: tuple[int, ...], is_xor: bool) -> int:
        self._fanins.append([2 * v - 2 if v > 0 else -2 * v - 1 for v in fanins])
        self._is_xor.append(is_xor)
        if len(fanins) == 2:
            self._pairs[self.variables] = fanins
        if not self.variables % LOOK_EVERY:
            self.check()
        return self.variables


def holds(literal: int, values: bytes) -> bool:
    return values[abs(literal) - 1] == (literal > 0)


def bits(literals: Iterable[int], values: bytes) -> str:
    return "".join(["01"[holds(literal, values)] for literal in literals])
