"""A circuit under construction: statements by name, in any order, then checked and numbered."""

from array import array
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

from edaflow.model.errors import InputError, located
from edaflow.model.gates import PIN_COUNTS, VARIADIC, Cubes, Gate
from edaflow.model.rows import Rows

MAX_NETS = 20_000_000
_NAMES_SHOWN = 12  # of a long loop
_UNSEEN, _OPEN, _PLACED = range(3)


class FreshNames:
    """Hands out names that clash neither with the user's nor with each other."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)
        self._tried: dict[str, int] = {}

    def like(self, wanted: str) -> str:
        name = wanted
        while name in self._taken:
            self._tried[wanted] = self._tried.get(wanted, 0) + 1
            name = f"{wanted}_{self._tried[wanted]}"
        self._taken.add(name)
        return name


class Netlist:
    """Statement `i` drives the net `names[i]`. Errors name `path` and the statement's line."""

    def __init__(self, name: str = "circuit", path: str | None = None) -> None:
        self.name, self.path = name, path
        self.names: list[str] = []
        self.pins: list[str] = []  # of all statements, end to end
        self.outputs: list[str] = []
        self.initial: dict[str, str] = {}  # `0`, `1` or `X` for a flip-flop; `0` if absent
        self.warnings: list[str] = []
        self._kinds = bytearray()
        self._starts = array("i", [0])
        self._cubes: list[Cubes] = []
        self._lines: list[int | None] = []
        self._output_lines: list[int | None] = []

    def add(
        self,
        name: str,
        kind: Gate,
        pins: Sequence[str] = (),
        line: int | None = None,
        cubes: Cubes = (),
    ) -> None:
        count = len(pins)
        if PIN_COUNTS.get(kind, count) != count or (not count and kind in VARIADIC):
            wanted = PIN_COUNTS.get(kind, "1 or more")
            cause = f"{name} has {count} inputs, but a {kind.name} gate takes {wanted}"
            raise InputError(cause, self.path, line)
        if len(self.names) == MAX_NETS:
            raise InputError(f"it has more than the limit of {MAX_NETS:,} nets", self.path, line)
        self.names.append(name)
        self.pins += pins
        self._kinds.append(kind)
        self._starts.append(len(self.pins))
        self._cubes.append(cubes)
        self._lines.append(line)

    def add_output(self, name: str, line: int | None = None) -> None:
        self.outputs.append(name)
        self._output_lines.append(line)

    def warn(self, cause: str, line: int | None = None) -> None:
        self.warnings.append(located(cause, self.path, line))

    def fields(self) -> dict[str, Any]:
        """The fields of the `Circuit`. This uses the netlist up."""
        if not self.outputs and Gate.DFF not in self._kinds:
            raise InputError("the circuit has no outputs", self.path)
        driven = len(self.names)
        rows, outputs = self._resolved()
        order = self._sorted(rows)
        if driven < len(rows):
            self._check_undriven(rows, outputs, driven)
        return self._numbered(order, rows, outputs)

    def _resolved(self) -> tuple[Rows, Sequence[int]]:
        """Each statement's pins, and the outputs, as statements.

        Flat arrays from here on: a large netlist is walked out of order, and every number that is
        an object of its own would cost a further cache miss.
        """
        index = self._index()

        def statements(names: list[str]) -> "array[int]":
            return array("i", map(index.__getitem__, names))

        try:
            return Rows(self._starts, statements(self.pins)), statements(self.outputs)
        except KeyError:
            self._tie_undriven(index)
            return Rows(self._starts, statements(self.pins)), statements(self.outputs)

    def _index(self) -> dict[str, int]:
        index = dict(zip(self.names, range(len(self.names)), strict=True))
        if len(index) < len(self.names):
            index.clear()
            for at, name in enumerate(self.names):
                if (first := index.setdefault(name, at)) != at:
                    where = f" (first on line {self._lines[first]})" if self._lines[first] else ""
                    cause = f"net {name} is driven twice{where}"
                    raise InputError(cause, self.path, self._lines[at])
        return index

    def _tie_undriven(self, index: dict[str, int]) -> None:
        """Give each undriven net a statement of its own, on the line that first uses it."""
        pin_lines = [
            line
            for line, (start, end) in zip(self._lines, pairwise(self._starts), strict=True)
            for _ in range(start, end)
        ]
        uses = zip(self.pins + self.outputs, pin_lines + self._output_lines, strict=True)
        for name, line in uses:
            if name not in index:
                index[name] = len(self.names)
                self.add(name, Gate.ZERO, (), line)

    def _check_undriven(self, rows: Rows, outputs: Sequence[int], first: int) -> None:
        stack = [*outputs, *self._of_kind(Gate.DFF)]
        observed = set(stack)
        while stack:
            for pin in rows[stack.pop()]:
                if pin not in observed:
                    observed.add(pin)
                    stack.append(pin)
        for net in range(first, len(rows)):
            cause = f"nothing drives net {self.names[net]}"
            if net in observed:
                raise InputError(f"{cause}, which reaches an output", self.path, self._lines[net])
            self.warn(f"{cause}; it reaches no output, and is tied to 0", self._lines[net])

    def _of_kind(self, kind: int) -> list[int]:
        found, at = [], -1
        while (at := self._kinds.find(kind, at + 1)) >= 0:
            found.append(at)
        return found

    def _sorted(self, rows: Rows) -> Sequence[int]:
        """Inputs, flip-flops, then the gates as written, each put off until its fan-ins are in."""
        order = array("i", self._of_kind(Gate.INPUT) + self._of_kind(Gate.DFF))
        state, starts, pins = bytearray(len(rows)), rows.starts, rows.literals
        for net in order:
            state[net] = _PLACED
        root = 0
        while (root := state.find(_UNSEEN, root)) >= 0:
            path = [(root, starts[root])]  # each net that waits, with its next pin
            while path:
                net, at = path.pop()
                state[net], end = _OPEN, starts[net + 1]
                while at < end and state[pins[at]] == _PLACED:
                    at += 1
                if at == end:
                    state[net] = _PLACED
                    order.append(net)
                elif state[pin := pins[at]] == _UNSEEN:
                    path += (net, at + 1), (pin, starts[pin])
                else:
                    raise self._loop([net, *(waiting for waiting, _ in reversed(path))], pin)
        return order

    def _loop(self, path: list[int], closing: int) -> InputError:
        names = [self.names[net] for net in path[: path.index(closing) + 1]]
        if len(names) > _NAMES_SHOWN:
            names[_NAMES_SHOWN - 1 : -1] = [f"({len(names) - _NAMES_SHOWN} more)"]
        cause = f"these nets form a loop with no flip-flop: {' -> '.join([names[-1], *names])}"
        return InputError(cause, self.path, self._lines[closing])

    def _numbered(self, order: Sequence[int], rows: Rows, outputs: Sequence[int]) -> dict[str, Any]:
        number, starts, pins = array("i", [0]) * len(order), array("i", [0]), array("i")
        old_starts, old_pins = rows.starts, rows.literals
        for net, statement in enumerate(order):
            number[statement] = net
            pins += old_pins[old_starts[statement] : old_starts[statement + 1]]
            starts.append(len(pins))
        flip_flops = [self.names[statement] for statement in self._of_kind(Gate.DFF)]
        return {
            "names": tuple(map(self.names.__getitem__, order)),
            "kinds": bytes(map(self._kinds.__getitem__, order)),
            "fanins": Rows(starts, array("i", map(number.__getitem__, pins))),
            "cubes": tuple(map(self._cubes.__getitem__, order)),
            "output_nets": tuple([number[statement] for statement in outputs]),
            "initial": "".join(self.initial.get(name, "0") for name in flip_flops),
            "name": self.name,
            "warnings": tuple(self.warnings),
        }
