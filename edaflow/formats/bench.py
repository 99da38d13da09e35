"""ISCAS bench: `INPUT(a)`, `OUTPUT(y)` and `y = NAND(a, b)`, one a line, in any order."""

import re
from typing import Literal

from edaflow.formats.netlists import (
    DRAWABLE,
    Drawable,
    as_circuit,
    netlist_for,
    plain_gates,
    respelt,
)
from edaflow.formats.source import Source
from edaflow.kernels.text.bench import plain_circuit
from edaflow.model.circuit import Circuit, from_fields
from edaflow.model.errors import InputError
from edaflow.model.gates import MAX_LUT_INPUTS, Gate, primes_of_table
from edaflow.model.netlist import FreshNames, Netlist

WRITES = DRAWABLE
MuxOrder = Literal["abc", "select-low"]

_NAME = r"[^\s(),=#]+"
_GATE = re.compile(
    rf"\s*({_NAME})\s*=\s*(\w+)(?:\s+(\w+))?\s*(?:\(\s*({_NAME}(?:\s*,\s*{_NAME})*)?\s*\)\s*)?(?:#|$)"
)
_PORT = re.compile(rf"\s*P?(INPUT|OUTPUT)\s*\(\s*({_NAME})\s*\)\s*(?:#|$)", re.IGNORECASE)
_FIRST = re.compile(
    rb"(?:\s|#[^\n]*+)*+(?:P?(?:IN|OUT)PUT\s*\(|[^\s(),=#]+\s*=\s*(?:[a-z]+\s*\(|lut\s|vdd|gnd))",
    re.IGNORECASE,
)
_CONSTANTS = {"VDD": Gate.ONE, "GND": Gate.ZERO, "VSS": Gate.ZERO}
_PLAIN = {
    **{
        name: Gate[name]
        for name in ("AND", "NAND", "OR", "NOR", "XOR", "XNOR", "NOT", "BUF", "DFF")
    },
    "BUFF": Gate.BUF,
    "INV": Gate.NOT,
    **_CONSTANTS,
}
_MAJORITY = 0xE8
_SPELLINGS = {Gate.BUF: "BUFF", Gate.ONE: "vdd", Gate.ZERO: "gnd"}


def recognises(source: Source) -> bool:
    return _FIRST.match(source.data) is not None


def read(source: Source, mux: MuxOrder | None = None) -> Circuit:
    """`MUX(s, a, b)` is `a` where `s` is 1, as in ABC, or under `select-low` where it is 0."""
    if mux not in (None, "abc", "select-low"):
        raise InputError(f"the MUX order must be abc or select-low, not {mux!r}")
    netlist = netlist_for(source)
    if fields := plain_circuit(source.data, _PLAIN):
        return from_fields({**fields, "name": netlist.name, "warnings": ()})
    for number, line in enumerate(source.text.split("\n"), 1):
        if gate := _GATE.match(line):
            name, kind, table, listed = gate.groups()
            kind, pins = kind.upper(), listed.replace(",", " ").split() if listed else []
            if kind in _PLAIN and not table:
                netlist.add(name, _PLAIN[kind], pins, number)
            elif kind == "MUX" and not table:
                mux = mux or _assume_mux_order(netlist, number)
                pins[1:] = pins[1:] if mux == "abc" else pins[:0:-1]
                netlist.add(name, Gate.MUX, pins, number)
            else:
                _add_unusual(netlist, name, kind, table, pins, number)
        elif port := _PORT.match(line):
            if port[1].upper() == "INPUT":
                netlist.add(port[2], Gate.INPUT, (), number)
            else:
                netlist.add_output(port[2], number)
        elif text := line.partition("#")[0].strip():
            raise source.error(_complaint(text), number)
    _define_constants(netlist)
    return Circuit.from_netlist(netlist)


def _assume_mux_order(netlist: Netlist, line: int) -> MuxOrder:
    netlist.warn(
        "MUX(s, a, b) is read as a where s is 1, as in ABC; some logic-locking files mean b, "
        "for which give --mux select-low",
        line,
    )
    return "abc"


def _add_unusual(
    netlist: Netlist, name: str, kind: str, table: str | None, pins: list[str], line: int
) -> None:
    def refusal(cause: str) -> InputError:
        return InputError(cause, netlist.path, line)

    if kind == "LUT":
        if len(pins) > MAX_LUT_INPUTS:
            raise refusal(f"a LUT can have at most {MAX_LUT_INPUTS} inputs, not {len(pins)}")
        if not table or not re.fullmatch(r"0[xX][0-9a-fA-F]+", table):
            raise refusal("a LUT needs a hexadecimal table, as in y = LUT 0x8 (a, b)")
        if int(table, 16) >> 2 ** len(pins):
            raise refusal(f"the table of {name} has more than {2 ** len(pins)} rows")
        netlist.add(name, Gate.SOP, pins, line, primes_of_table(int(table, 16), len(pins)))
    elif table:
        raise refusal(f"expected '(' after {kind}, not {table!r}")
    elif kind == "DFFRSE":
        if len(pins) != 5 or any(_CONSTANTS.get(pin.upper()) != Gate.ZERO for pin in pins[1:]):
            raise refusal(
                "a DFFRSE is read only as DFFRSE(d, gnd, gnd, gnd, gnd), as ABC writes it"
            )
        netlist.add(name, Gate.DFF, pins[:1], line)
    elif kind == "MAJ":
        if len(pins) != 3:
            raise refusal(f"{name} has {len(pins)} inputs, but a MAJ gate takes 3")
        netlist.add(name, Gate.SOP, pins, line, primes_of_table(_MAJORITY, 3))
    else:
        raise refusal(f"unknown gate type {kind}; known are {', '.join(_PLAIN)}, MUX, MAJ and LUT")


def _define_constants(netlist: Netlist) -> None:
    """`vdd` and `gnd` may be used as nets with no statement."""
    used = {spelling for name in _CONSTANTS for spelling in (name, name.lower())}
    if used := used.intersection(netlist.pins):
        for name in sorted(used.difference(netlist.names)):
            netlist.add(name, _CONSTANTS[name.upper()])


def _complaint(text: str) -> str:
    if text.lower().startswith(("<!doctype", "<html")):
        return "this is a web page, not a netlist; the download may have failed"
    return f"expected INPUT(net), OUTPUT(net) or net = TYPE(net, ...), not {text[:60]!r}"


def write(thing: Drawable) -> str:
    circuit, notes = respelt(as_circuit(thing), r"[(),=#]")
    if ones := [
        n for n, value in zip(circuit.flip_flops, circuit.initial, strict=True) if value == "1"
    ]:
        notes.append(f"this format cannot say that these flip-flops start at 1: {' '.join(ones)}")
    lines = [f"# {text}" for text in (" ".join(circuit.name.split()), *notes)]
    lines += [f"INPUT({name})" for name in circuit.inputs]
    lines += [f"OUTPUT({name})" for name in circuit.outputs]
    for name, kind, pins, _ in plain_gates(circuit.statements(), FreshNames(circuit.names)):
        if kind != Gate.INPUT:
            listed = f"({', '.join(pins)})" if pins else ""
            lines.append(f"{name} = {_SPELLINGS.get(kind, kind.name)}{listed}")
    return "\n".join([*lines, ""])
