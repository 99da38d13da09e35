"""Berkeley BLIF: `.names` covers, `.latch` and `.subckt`. The first `.model` is the circuit."""

import re
from collections.abc import Iterator

from edaflow.formats.hierarchy import Cell, Instance, Module, fill, flattened
from edaflow.formats.netlists import DRAWABLE, Drawable, as_circuit, netlist_for, respelt, wrapped
from edaflow.formats.source import Source
from edaflow.model.circuit import Circuit, Statement
from edaflow.model.gates import INVERTING, MUX_PRIMES, Cubes, Gate
from edaflow.model.netlist import FreshNames

WRITES = DRAWABLE

_FIRST = re.compile(rb"(?:\s|#[^\n]*+)*+\.(?:model|inputs|outputs|names)\s", re.IGNORECASE)
_COMMENT = re.compile(r"(?<!\S)#.*")
_LATCH_TYPES = ("fe", "re", "ah", "al", "as")
_INITIAL = {"0": "0", "1": "1", "2": "X", "3": "X"}
# Timing and annotations, which do not change the logic.
_IGNORED = re.compile(
    r"\.(area|attr|cname|param|clock(_event)?|cycle|delay|wire(_load_slope)?|and_gate_delay"
    r"|(default_)?(input_(arrival|drive)|output_(required|load)|max_input_load))"
)
_WIDEST_PARITY = 4  # a wider XOR is written as a chain, since its cubes double with each pin


def recognises(source: Source) -> bool:
    return _FIRST.match(source.data) is not None


def read(source: Source) -> Circuit:
    return _Reader(source).circuit()


def _statements(text: str) -> Iterator[tuple[int, list[str]]]:
    """The words of each statement, and the line on which it starts."""
    held: list[str] = []
    first = 0
    for number, line in enumerate(text.split("\n"), 1):
        line = (_COMMENT.sub("", line) if "#" in line else line).rstrip()
        first = first if held else number
        if line.endswith("\\"):
            held += line[:-1].split()
        elif words := held + line.split():
            yield first, words
            held = []
    if held:
        yield first, held


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.netlist = netlist_for(source)
        self.modules: dict[str, Module] = {}
        self.module: Module | None = None
        self.header: tuple[int, list[str]] | None = None  # of the `.names` being read
        self.cubes: list[str] = []
        self.value = ""  # that its rows give
        self.covers: dict[Cubes, Cubes] = {}  # gates with equal covers share one

    def circuit(self) -> Circuit:
        skipping = False
        for line, words in _statements(self.source.text):
            keyword = words[0].lower()
            if skipping and keyword not in (".end", ".model"):
                continue
            if keyword[0] != ".":
                self._add_row(words, line)
                continue
            self._close_names()
            if skipping := keyword == ".exdc":
                self.netlist.warn("the don't-cares after .exdc are not part of the circuit", line)
            else:
                self._command(keyword, words[1:], line)
        self._close_names()
        if not self.modules:
            raise self.source.error("it holds no .model")
        top = next(iter(self.modules.values()))
        self.netlist.name = top.name
        fill(self.netlist, top, flattened(top, self.modules, self.source.path))
        return Circuit.from_netlist(self.netlist)

    def _command(self, keyword: str, words: list[str], line: int) -> None:
        if keyword == ".end":
            self.module = None
            return
        if keyword == ".model" or not self.modules:
            name = words[0] if keyword == ".model" and words else self.netlist.name
            if name in self.modules:
                raise self.source.error(f"model {name} is defined twice", line)
            self.module = self.modules[name] = Module(name)
        if self.module is None:
            raise self.source.error(f"{keyword} follows .end; a new .model must come first", line)
        if keyword == ".names" and words:
            self.header = line, words
        elif keyword in (".inputs", ".outputs"):
            declared = self.module.inputs if keyword == ".inputs" else self.module.outputs
            declared += [(name, line) for name in words]
            self.module.ports.update((name, [name]) for name in words)
        elif keyword == ".latch":
            self.module.body.append(self._latch(words, line))
        elif keyword == ".subckt" and words:
            self.module.body.append(self._instance(words, line))
        elif keyword in (".conn", ".barbuf") and len(words) == 2:
            self.module.body.append(Cell(words[1], Gate.BUF, words[:1], line))
        elif keyword in (".gate", ".mlatch", ".blackbox", ".search"):
            cause = f"{keyword} needs logic from outside this file; write the netlist unmapped"
            raise self.source.error(cause, line)
        elif keyword != ".model" and not _IGNORED.fullmatch(keyword):
            raise self.source.error(f"cannot read {' '.join([keyword, *words])[:60]!r}", line)

    def _latch(self, words: list[str], line: int) -> Cell:
        rest = words[4:] if len(words) > 3 and words[2].lower() in _LATCH_TYPES else words[2:]
        if len(words) < 2 or len(rest) > 1 or (rest and rest[0] not in _INITIAL):
            raise self.source.error("expected .latch INPUT OUTPUT [TYPE CLOCK] [0|1|2|3]", line)
        return Cell(words[1], Gate.DFF, words[:1], line, (), _INITIAL[rest[0] if rest else "3"])

    def _instance(self, words: list[str], line: int) -> Instance:
        connections: dict[str | int, list[str]] = {}
        for word in words[1:]:
            port, _, net = word.partition("=")
            if not port or not net or port in connections:
                raise self.source.error(
                    f"expected PORT=NET, once for each port, not {word!r}", line
                )
            connections[port] = [net]
        position = len(self.module.body) if self.module else 0
        return Instance(words[0], f"{words[0]}_{position}", connections, line)

    def _add_row(self, words: list[str], line: int) -> None:
        if self.header is None:
            raise self.source.error(f"expected a .command, not {' '.join(words)[:60]!r}", line)
        first, nets = self.header
        cube, value = "".join(words[:-1]), words[-1]
        if value not in ("0", "1") or len(cube) != len(nets) - 1 or cube.strip("01-"):
            raise self.source.error(
                f"the .names on line {first} has one output, {nets[-1]}, so a row needs "
                f"{len(nets) - 1} symbols from '01-' and then 0 or 1, not {' '.join(words)[:60]!r}",
                line,
            )
        if self.cubes and value != self.value:
            raise self.source.error(f"the rows of {nets[-1]} must all give 1, or all 0", line)
        self.cubes.append(cube)
        self.value = value

    def _close_names(self) -> None:
        if self.header is None or self.module is None:
            return
        (line, nets), cubes = self.header, tuple(self.cubes)
        inverted = bool(cubes) and self.value == "0"
        if len(nets) == 1:
            cell = Cell(nets[0], Gate.ONE if cubes and not inverted else Gate.ZERO, [], line)
        else:
            kind = Gate.NSOP if inverted else Gate.SOP
            cell = Cell(nets[-1], kind, nets[:-1], line, self.covers.setdefault(cubes, cubes))
        self.module.body.append(cell)
        self.header, self.cubes = None, []


def write(thing: Drawable) -> str:
    circuit, notes = respelt(as_circuit(thing), r"#|\\$")
    lines = [f"# {note}" for note in notes]
    lines.append(f".model {'_'.join(circuit.name.replace('#', '_').split())}")
    for keyword, names in (".inputs", circuit.inputs), (".outputs", circuit.outputs):
        if names:
            lines.append(wrapped([keyword, *names], " \\\n  "))
    fresh, initial = FreshNames(circuit.names), iter(circuit.initial.replace("X", "3"))
    for gate in circuit.statements():
        if gate.kind == Gate.DFF:
            lines.append(f".latch {gate.pins[0]} {gate.name} {next(initial)}")
        elif gate.kind != Gate.INPUT:
            for part in _narrowed(gate, fresh):
                lines += _names(part)
    return "\n".join([*lines, ".end", ""])


def _narrowed(gate: Statement, fresh: FreshNames) -> Iterator[Statement]:
    pins = gate.pins
    if gate.kind in (Gate.XOR, Gate.XNOR) and len(pins) > _WIDEST_PARITY:
        so_far = pins[0]
        for pin in pins[1:-1]:
            yield (link := Statement(fresh.like(f"{gate.name}_x"), Gate.XOR, [so_far, pin]))
            so_far = link.name
        pins = [so_far, pins[-1]]
    yield gate._replace(pins=pins)


def _names(gate: Statement) -> list[str]:
    count, inverted, cubes = len(gate.pins), gate.kind in INVERTING, gate.cubes
    if gate.kind in (Gate.BUF, Gate.NOT, Gate.AND, Gate.NAND, Gate.ONE):
        cubes = ("1" * count,)
    elif gate.kind in (Gate.OR, Gate.NOR):
        cubes, inverted = ("0" * count,), not inverted
    elif gate.kind in (Gate.XOR, Gate.XNOR):
        cubes = tuple(f"{row:0{count}b}" for row in range(2**count) if row.bit_count() % 2)
    elif gate.kind == Gate.MUX:
        cubes = MUX_PRIMES
    # No rows would mean 0, and ABC wants one if there are pins.
    if not cubes and (inverted or count):
        cubes, inverted = ("-" * count,), not inverted
    rows = [f"{cube} {0 if inverted else 1}".lstrip() for cube in cubes]
    return [wrapped([".names", *gate.pins, gate.name], " \\\n  "), *rows]
