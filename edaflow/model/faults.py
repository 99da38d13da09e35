"""The stuck-at faults of a circuit: where they sit, what they are called, which are equivalent."""

from __future__ import annotations

import re
from array import array
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import cached_property

from edaflow.model.circuit import Circuit
from edaflow.model.errors import InputError
from edaflow.model.gates import INVERTING, Cubes, Gate

_STUCK = re.compile(r"\s*(\S.*?)\s*/\s*([01])\s*")
# The values of a pin that decide its gate's output, each with the output that it gives.
_DECIDING: dict[int, tuple[tuple[int, int], ...]] = {
    Gate.BUF: ((0, 0), (1, 1)),
    Gate.NOT: ((0, 1), (1, 0)),
    Gate.AND: ((0, 0),),
    Gate.NAND: ((0, 1),),
    Gate.OR: ((1, 1),),
    Gate.NOR: ((1, 0),),
}


class Faults:
    """Fault `2 * line + value` holds a line at a value.

    The lines are each net's stem, then every pin in the order of `circuit.fanins`, then each net's
    branch to an output. Only a net with several readers has branches: the pin that is a net's one
    reader is the same line as its stem. Being an output counts as one reader.
    """

    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self.first_pin = len(circuit.names)
        self.first_output = self.first_pin + len(circuit.fanins.literals)
        self.outputs = dict.fromkeys(circuit.output_nets)
        self.readers = [0] * len(circuit.names)
        for net in (*circuit.fanins.literals, *self.outputs):
            self.readers[net] += 1

    @cached_property
    def every(self) -> list[int]:
        """The uncollapsed faults."""
        readers, pins = self.readers, self.circuit.fanins.literals
        lines = [*range(self.first_pin)]
        lines += [line for line, net in enumerate(pins, self.first_pin) if readers[net] > 1]
        lines += [self.first_output + net for net in self.outputs if readers[net] > 1]
        return [fault for line in lines for fault in (2 * line, 2 * line + 1)]

    @cached_property
    def collapsed(self) -> list[int]:
        """One fault of each class of equivalent faults: the one nearest to the outputs."""
        leaders = self.leaders
        return [fault for fault in self.every if leaders[fault] == fault]

    @cached_property
    def leaders(self) -> array[int]:
        """For each fault, the equivalent one in `collapsed`."""
        circuit, readers = self.circuit, self.readers
        starts, pins = circuit.fanins.starts, circuit.fanins.literals
        leaders = array("i", range(2 * (self.first_output + self.first_pin)))
        for gate in reversed(circuit.gate_nets):  # so a gate's own faults are settled first
            kind, first = circuit.kinds[gate], starts[gate]
            for at in range(first, starts[gate + 1]):
                line = self.first_pin + at if readers[pins[at]] > 1 else pins[at]
                if cubes := circuit.cubes[gate]:
                    deciding = _deciding(cubes, at - first, kind in INVERTING)
                else:
                    deciding = _DECIDING.get(
                        kind if starts[gate + 1] > first + 1 else _lone(kind), ()
                    )
                for value, output in deciding:
                    leaders[2 * line + value] = leaders[2 * gate + output]
        return leaders

    def equivalents(self, leaders: Iterable[int]) -> list[int]:
        """Every fault whose leader is among these."""
        wanted, leader = set(leaders), self.leaders
        return [fault for fault in self.every if leader[fault] in wanted] if wanted else []

    def net(self, fault: int) -> int:
        """The net whose stem or branch is stuck."""
        line = fault >> 1
        if self.first_pin <= line < self.first_output:
            return self.circuit.fanins.literals[line - self.first_pin]
        return line if line < self.first_pin else line - self.first_output

    def pin(self, fault: int) -> tuple[int, int] | None:
        """For a branch to a gate or flip-flop: that reader, and its pin counted from 0."""
        if not self.first_pin <= fault >> 1 < self.first_output:
            return None
        at, starts = (fault >> 1) - self.first_pin, self.circuit.fanins.starts
        gate = bisect_right(starts, at) - 1
        return gate, at - starts[gate]

    def gate(self, fault: int) -> int:
        """The gate whose pin a fault's leader is on, or the number of nets if it is on none."""
        leader = self.leaders[fault]
        if at := self._sole_pins.get(leader >> 1):
            leader = 2 * at
        pin = self.pin(leader)
        return pin[0] if pin and pin[0] in self.circuit.gate_nets else self.first_pin

    def dominators(self, leader: int) -> list[int]:
        """Leaders on the next gate's output, one of which every test of this one detects too."""
        if (gate := self.gate(leader)) == self.first_pin:
            return []
        kind = self.circuit.kinds[gate]
        values = [leader & 1 ^ (kind in INVERTING)] if kind in _DECIDING else [0, 1]
        return [self.leaders[2 * gate + value] for value in values]

    @cached_property
    def _sole_pins(self) -> dict[int, int]:
        """For each net whose one reader is a pin, that pin's line."""
        pins = enumerate(self.circuit.fanins.literals, self.first_pin)
        return {net: line for line, net in pins if self.readers[net] == 1}

    def name(self, fault: int) -> str:
        """`NET/0`, `NET->GATE/0`, `NET->GATE:2/0` if the gate reads it twice, or `NET->/0`.

        Where a net's own `->` or `:` gives that a second meaning, blanks set the parts apart.
        """
        names, net = self.circuit.names, self.net(fault)
        parts = [names[net]] if fault >> 1 < self.first_pin else [names[net], "->"]
        if pin := self.pin(fault):
            parts.append(names[pin[0]])
            if self.circuit.fanins[pin[0]].count(net) > 1:
                parts.append(f":{pin[1] + 1}")
        name = f"{''.join(parts)}/{fault & 1}"
        if self._has_marks and self.matching(name) != [fault]:
            return f"{' '.join(parts)}/{fault & 1}"
        return name

    @cached_property
    def _has_marks(self) -> bool:
        return any("->" in name or ":" in name for name in self.circuit.names)

    def named(self, name: str) -> int:
        first, *others = self.matching(name)
        if others:
            choices = " or ".join(map(self.name, (first, *others)))
            raise InputError(f"the gate in {name} reads that net more than once: say {choices}")
        return first

    def matching(self, name: str) -> list[int]:
        """The faults that a name may mean: several, if it does not say which pin of a gate."""
        if not isinstance(name, str) or not (parts := _STUCK.fullmatch(name)):
            raise InputError(f"a fault is NET/0, NET/1 or NET->GATE/0, not {name!r}")
        place, index = parts[1], self.circuit.index
        lines = [index[place]] if place in index else list(self._branches(place))
        if not lines:
            net, _, reader = (part.strip() for part in place.partition("->"))
            cause = f"{net} has no branch to {reader or 'an output'}"
            raise InputError(f"fault {name}: {cause if net in index else f'there is no net {net}'}")
        return [2 * line + int(parts[2]) for line in lines]

    def _branches(self, place: str) -> Iterator[int]:
        index, fanins = self.circuit.index, self.circuit.fanins
        # A name may hold an arrow or a colon itself, but no blank.
        for arrow in re.finditer(r"\s->(?!\S)" if place.split()[1:2] == ["->"] else "->", place):
            net, reader = index.get(place[: arrow.start()].strip()), place[arrow.end() :].strip()
            if net is None:
                continue
            gate, _, number = (reader, "", "") if reader in index else reader.rpartition(":")
            gate = gate.rstrip()
            lines = [self.first_output + net] if not reader and net in self.outputs else []
            if gate in index:
                first = self.first_pin + fanins.starts[index[gate]]
                for at, pin in enumerate(fanins[index[gate]]):
                    if pin == net and number in ("", str(at + 1)):
                        lines.append(first + at)
            yield from (line if self.readers[net] > 1 else net for line in lines)


def _lone(kind: int) -> int:
    """What a gate with one pin amounts to."""
    if kind in (Gate.SOP, Gate.NSOP):  # with no cube, it is a constant
        return kind
    return Gate.NOT if kind in INVERTING else Gate.BUF


def _deciding(cubes: Cubes, pin: int, inverted: bool) -> tuple[tuple[int, int], ...]:
    """A value decides a sum of products if it kills every cube, or is a whole cube."""
    found = []
    for value in (0, 1):
        if all(cube[pin] == "10"[value] for cube in cubes):
            found.append((value, int(inverted)))
        elif f"{'-' * pin}{value}".ljust(len(cubes[0]), "-") in cubes:
            found.append((value, int(not inverted)))
    return tuple(found)
