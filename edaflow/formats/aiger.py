"""AIGER 1.9, ASCII (`aag`) and binary (`aig`).

An AND keeps its inverted inputs as one cube, so the circuit has no net that the file lacks, but
for one at each output and at each inverted next state. Bad-state, constraint, justice and fairness
literals follow the outputs, as further outputs.
"""

import re

from edaflow.formats.netlists import netlist_for
from edaflow.formats.source import Source
from edaflow.model.circuit import Circuit
from edaflow.model.errors import InputError
from edaflow.model.gates import Gate
from edaflow.model.netlist import MAX_NETS, FreshNames

_HEADER = re.compile(rb"\s*a[ai]g[ \t]+\d")
_SYMBOL = re.compile(rb"([ilobcjf])(\d{1,9})[ \t]+(\S.*)")
_CUBES = (("11",), ("01",), ("10",), ("00",))  # by the signs of the two inputs
_MOST_DIGITS = 18


def recognises(source: Source) -> bool:
    return source.raw.startswith(b"aig ") or _HEADER.match(source.data) is not None


def read(source: Source) -> Circuit:
    return _Reader(source).circuit()


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.binary = source.raw.startswith(b"aig")
        self.data = source.raw if self.binary else source.data
        self.at = self.line = 0
        self.largest = 0  # literal
        self.netlist = netlist_for(source)

    def circuit(self) -> Circuit:
        variables, inputs, latches, outputs, ands, bad, constraints, justice, fair = self._header()
        self.largest = 2 * variables + 1
        listed = range(0 if self.binary else inputs)
        sources = [(self._literals("an input", 1)[0], self.line) for _ in listed]
        states = [self._latch(2 * (inputs + at + 1)) for at in range(latches)]
        sinks = self._sinks("o", outputs) + self._sinks("b", bad) + self._sinks("c", constraints)
        sizes = [self._numbers("the size of a justice property", 1, 1)[0] for _ in range(justice)]
        for at, size in enumerate(sizes):
            sinks += self._sinks(f"j{at}_", size)
        sinks += self._sinks("f", fair)
        if self.binary:
            gates = self._packed_ands(2 * (inputs + latches + 1), ands)
        else:
            gates = [(*self._literals("an AND gate", 3), self.line) for _ in range(ands)]
        symbols = self._symbols()
        if self.binary:  # its inputs take no room, so they wait until the rest is known to be sound
            sources = [(2 * at + 2, 1) for at in range(inputs)]
        self._build(symbols, sources, states, sinks, gates)
        return Circuit.from_netlist(self.netlist)

    def _header(self) -> list[int]:
        words = self._words("the header")
        if words[0] not in (b"aag", b"aig") or not 6 <= len(words) <= 10:
            raise self._error("expected the header `aag M I L O A` or `aig M I L O A`")
        counts = self._parsed(words[1:], "the header") + [0] * (10 - len(words))
        if (defined := counts[1] + counts[2] + counts[4]) > MAX_NETS:
            raise self._error(f"it has more than the limit of {MAX_NETS:,} nets")
        if defined > counts[0]:
            raise self._error(f"the header gives {counts[0]} variables, but defines {defined}")
        return counts

    def _latch(self, implied: int) -> tuple[int, int, str, int]:
        """Its literal, next state, initial value and line."""
        least = 1 if self.binary else 2
        row = [implied] * self.binary + self._literals("a latch", least, least + 1) + [0]
        if row[2] not in (0, 1, row[0]):
            raise self._error("a latch must start at 0, at 1 or at its own literal")
        return row[0], row[1], "01X"[min(row[2], 2)], self.line

    def _sinks(self, prefix: str, count: int) -> list[tuple[str, int, int]]:
        return [
            (f"{prefix}{i}", self._literals("an output", 1)[0], self.line) for i in range(count)
        ]

    def _packed_ands(self, literal: int, count: int) -> list[tuple[int, ...]]:
        """Each gate is two differences, seven bits to a byte."""
        deltas: list[int] = []
        value = shift = 0
        while len(deltas) < 2 * count:
            if self.at >= len(self.data) or shift > 63:
                raise self.source.error(
                    f"it is cut short or damaged at AND gate {len(deltas) // 2}"
                )
            byte = self.data[self.at]
            self.at += 1
            value |= (byte & 0x7F) << shift
            shift += 7
            if byte < 0x80:
                deltas.append(value)
                value = shift = 0
        gates: list[tuple[int, ...]] = []
        for first, second in zip(deltas[::2], deltas[1::2], strict=True):
            if not first or first + second > literal:
                raise self.source.error(f"AND gate {len(gates)} has an input out of range")
            gates.append((literal, literal - first, literal - first - second, self.line))
            literal += 2
        return gates

    def _symbols(self) -> dict[str, str]:
        symbols = {}
        for text in self.data[self.at :].split(b"\n"):
            self.line += 1
            if symbol := _SYMBOL.match(text.strip()):
                name = "_".join(symbol[3].decode(errors="replace").split())
                symbols[f"{symbol[1].decode()}{int(symbol[2])}"] = name
            elif text.strip() == b"c" or (self.binary and text.startswith(b"c")):
                break
            elif text.strip():
                raise self._error("expected a symbol such as `i0 name`; the header may miscount")
        return symbols

    def _build(
        self,
        symbols: dict[str, str],
        sources: list[tuple[int, int]],
        states: list[tuple[int, int, str, int]],
        sinks: list[tuple[str, int, int]],
        gates: list[tuple[int, ...]],
    ) -> None:
        fresh, add = FreshNames(()), self.netlist.add
        keys = [f"i{at}" for at in range(len(sources))] + [f"l{at}" for at in range(len(states))]
        ports = [fresh.like(symbols.get(key, key)) for key in keys + [key for key, _, _ in sinks]]
        names = _Names(fresh)
        for at, row in enumerate([*sources, *states, *gates]):
            literal, line = int(row[0]), int(row[-1])
            if literal & 1 or not literal or literal >> 1 in names:
                raise self.source.error(f"literal {literal} cannot be defined here", line)
            names[literal >> 1] = ports[at] if at < len(keys) else fresh.like(f"n{literal >> 1}")
        for literal, line in sources:
            add(names[literal >> 1], Gate.INPUT, (), line)
        for literal, left, right, line in gates:
            pins, signs = (names[left >> 1], names[right >> 1]), (left & 1) + 2 * (right & 1)
            if signs:
                add(names[literal >> 1], Gate.SOP, pins, line, _CUBES[signs])
            else:
                add(names[literal >> 1], Gate.AND, pins, line)
        for literal, following, initial, line in states:
            name, data = names[literal >> 1], names[following >> 1]
            if following & 1:
                add(inverse := fresh.like(f"{name}_next"), Gate.NOT, [data], line)
                data = inverse
            add(name, Gate.DFF, [data], line)
            self.netlist.initial[name] = initial
        for name, (_, literal, line) in zip(ports[len(keys) :], sinks, strict=True):
            if literal < 2:
                add(name, Gate.ONE if literal else Gate.ZERO, (), line)
            else:
                add(name, Gate.NOT if literal & 1 else Gate.BUF, [names[literal >> 1]], line)
            self.netlist.add_output(name, line)
        if 0 in names:
            add(names[0], Gate.ZERO)

    def _words(self, what: str) -> list[bytes]:
        while self.at < len(self.data):
            end = self.data.find(b"\n", self.at) + 1 or len(self.data)
            words, self.at, self.line = self.data[self.at : end].split(), end, self.line + 1
            if words:
                return words
        raise self._error(f"the file ends where {what} should be")

    def _parsed(self, words: list[bytes], what: str) -> list[int]:
        if not all(word.isdigit() and len(word) <= _MOST_DIGITS for word in words):
            raise self._error(f"{what} must be whole numbers")
        return [int(word) for word in words]

    def _numbers(self, what: str, least: int, most: int) -> list[int]:
        words = self._words(what)
        if not least <= len(words) <= most:
            raise self._error(f"expected {what}, which has {least} numbers, not {len(words)}")
        return self._parsed(words, what)

    def _literals(self, what: str, least: int, most: int = 0) -> list[int]:
        literals = self._numbers(what, least, most or least)
        if max(literals) > self.largest:
            raise self._error(f"literal {max(literals)} is past the header's {self.largest}")
        return literals

    def _error(self, cause: str) -> InputError:
        return self.source.error(cause, self.line or 1)


class _Names(dict[int, str]):
    """Each variable's name. One that the file never defines is named on first use."""

    def __init__(self, fresh: FreshNames) -> None:
        self._fresh = fresh

    def __missing__(self, variable: int) -> str:
        return self.setdefault(variable, self._fresh.like(f"n{variable}"))
