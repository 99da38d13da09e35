"""What the circuit formats share: names that a format can hold, and gates that it lacks."""

import os
import re
from collections.abc import Iterable, Iterator

from edaflow.formats.source import COMPRESSED_SUFFIXES, Source
from edaflow.model.circuit import Circuit, Statement
from edaflow.model.cover import Cover
from edaflow.model.gates import Gate
from edaflow.model.netlist import FreshNames, Netlist
from edaflow.model.pla import Pla

Drawable = Circuit | Pla | Cover
DRAWABLE = (Circuit, Pla, Cover)
_LINE_WIDTH = 100


def netlist_for(source: Source) -> Netlist:
    """An empty netlist that is named after the file."""
    stem, suffix = os.path.splitext(os.path.basename(source.path))
    if suffix.lower() in COMPRESSED_SUFFIXES:
        stem = os.path.splitext(stem)[0]
    return Netlist("_".join(stem.strip("<>").split()) or "circuit", source.path)


def as_circuit(thing: Drawable) -> Circuit:
    if isinstance(thing, Circuit):
        return thing
    return Circuit.from_cover(thing.cover if isinstance(thing, Pla) else thing)


def respelt(circuit: Circuit, forbidden: str) -> tuple[Circuit, list[str]]:
    """The circuit with `_` for each match of `forbidden` in a name, and a note on each change."""
    pattern = re.compile(forbidden)
    if not any(map(pattern.search, circuit.names)):
        return circuit, []
    fresh = FreshNames(circuit.names)
    names = [fresh.like(pattern.sub("_", n)) if pattern.search(n) else n for n in circuit.names]
    notes = [
        f"{new} was {old!a}" for new, old in zip(names, circuit.names, strict=True) if new != old
    ]
    return circuit.renamed(names), notes


def plain_gates(statements: Iterable[Statement], fresh: FreshNames) -> Iterator[Statement]:
    """The statements, with each sum of products spelt out in AND, OR and NOT."""
    inverses: dict[str, str] = {}
    for statement in statements:
        if statement.kind in (Gate.SOP, Gate.NSOP):
            yield from _spelt_out(statement, fresh, inverses)
        else:
            yield statement


def _spelt_out(gate: Statement, fresh: FreshNames, inverses: dict[str, str]) -> Iterator[Statement]:
    inverted = gate.kind == Gate.NSOP
    products = [
        [(net, symbol) for net, symbol in zip(gate.pins, cube, strict=True) if symbol != "-"]
        for cube in gate.cubes
    ]
    if not products or not all(products):
        yield Statement(gate.name, Gate.ONE if bool(products) != inverted else Gate.ZERO, [])
        return
    is_sum = len(products) > 1
    literals = [] if is_sum else products[0]
    for product in products if is_sum else ():
        if len(product) == 1:
            literals += product
        else:
            term = fresh.like(f"{gate.name}_t{len(literals)}")
            yield from _joined(term, False, product, False, fresh, inverses)
            literals.append((term, "1"))
    yield from _joined(gate.name, is_sum, literals, inverted, fresh, inverses)


def _joined(
    name: str,
    is_sum: bool,
    literals: list[tuple[str, str]],
    inverted: bool,
    fresh: FreshNames,
    inverses: dict[str, str],
) -> Iterator[Statement]:
    """One gate over `literals`, after the inverters that it is the first to need."""
    if all(symbol == "0" for _, symbol in literals):  # De Morgan saves every inverter
        literals, is_sum, inverted = [(net, "1") for net, _ in literals], not is_sum, not inverted
    for net, symbol in literals:
        if symbol == "0" and net not in inverses:
            inverses[net] = fresh.like(f"{net}_n")
            yield Statement(inverses[net], Gate.NOT, [net])
    kinds = (Gate.OR, Gate.NOR) if is_sum else (Gate.AND, Gate.NAND)
    if len(literals) == 1:
        kinds = (Gate.BUF, Gate.NOT)
    pins = [net if symbol == "1" else inverses[net] for net, symbol in literals]
    yield Statement(name, kinds[inverted], pins)


def wrapped(words: Iterable[str], between: str) -> str:
    """Words joined by spaces, with `between` where a line would grow too long."""
    lines: list[list[str]] = [[]]
    width = 0
    for word in words:
        if lines[-1] and width + len(word) > _LINE_WIDTH - 12:
            lines.append([])
            width = 0
        lines[-1].append(word)
        width += len(word) + 1
    return between.join(" ".join(line) for line in lines)
