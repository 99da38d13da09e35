"""Writes a circuit as a Verilog module of gate primitives, in the style of the ISCAS netlists."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from edaflow.formats.netlists import plain_gates, respelt, wrapped
from edaflow.model.circuit import Circuit, Statement
from edaflow.model.gates import Gate
from edaflow.model.netlist import FreshNames

_SIMPLE = re.compile(r"[A-Za-z_][A-Za-z0-9_$]*")
# Of Verilog and SystemVerilog. A net with such a name is escaped.
_KEYWORD_TEXT = """
accept_on alias always always_comb always_ff always_latch and assert assign assume automatic before
begin bind bins binsof bit bool break buf bufif0 bufif1 byte case casex casez cell chandle checker
class clocking cmos config const constraint context continue cover covergroup coverpoint cross
deassign default defparam design disable dist do edge else end endcase endchecker endclass
endclocking endconfig endfunction endgenerate endgroup endinterface endmodule endpackage
endprimitive endprogram endproperty endsequence endspecify endtable endtask enum event eventually
expect export extends extern final first_match for force foreach forever fork forkjoin function
generate genvar global highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies
import incdir include initial inout input inside instance int integer interconnect interface
intersect join join_any join_none large let liblist library local localparam logic longint
macromodule matches medium modport module nand negedge nettype new nexttime nmos nor
noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge primitive
priority program property protected pull0 pull1 pulldown pullup pulsestyle_ondetect
pulsestyle_onevent pure rand randc randcase randsequence rcmos real realtime ref reg reject_on
release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually s_nexttime
s_until s_until_with scalared sequence shortint shortreal showcancelled signed small soft solve
specify specparam static string strong strong0 strong1 struct super supply0 supply1 sync_accept_on
sync_reject_on table tagged task this throughout time timeprecision timeunit tran tranif0 tranif1
tri tri0 tri1 triand trior trireg type typedef union unique unique0 unsigned until until_with
untyped use uwire var vectored virtual void wait wait_order wand weak weak0 weak1 while wildcard
wire with within wone wor wreal xnor xor
"""
KEYWORDS = frozenset(_KEYWORD_TEXT.split())
_FLIP_FLOP = """\
module {name} (CK, Q, D);
  input CK, D;
  output Q;
  reg Q;
  initial Q = 1'b{initial};
  always @(posedge CK) Q <= D;
endmodule
"""


class Interface(NamedTuple):
    """How a circuit looks from outside its module. A testbench relies on the same names."""

    circuit: Circuit  # with names that Verilog can hold
    module: str
    outputs: list[str]  # a port of its own where an output is an input or is repeated
    notes: list[str]


def identifier(name: str) -> str:
    plain = _SIMPLE.fullmatch(name) and name not in KEYWORDS
    return name if plain else f"\\{name} "


def interface(circuit: Circuit) -> Interface:
    circuit, notes = respelt(circuit, r"[^!-~]|`")
    fresh, taken, outputs = FreshNames(circuit.names), set(circuit.inputs), []
    for name in circuit.outputs:
        outputs.append(fresh.like(f"{name}_out") if name in taken else name)
        taken.add(name)
    return Interface(circuit, re.sub(r"[^!-~]|`", "_", circuit.name) or "circuit", outputs, notes)


def module_text(original: Circuit) -> str:
    circuit, module, outputs, notes = interface(original)
    fresh = FreshNames([*circuit.names, *outputs])
    inputs = [fresh.like("CK"), *circuit.inputs] if circuit.flip_flops else [*circuit.inputs]
    gates = [g for g in plain_gates(circuit.statements(), fresh) if g.kind != Gate.INPUT]
    ports = set(outputs)
    lines = [f"// {note}" for note in notes]
    lines.append(f"module {identifier(module)} ({_listed(inputs + outputs)});")
    wires = [gate.name for gate in gates if gate.name not in ports]
    for keyword, names in ("input", inputs), ("output", outputs), ("wire", wires):
        if names:
            lines.append(f"  {keyword} {_listed(names)};")
    cells = {value: f"{module}_dff_{value}" for value in sorted(set(circuit.initial.lower()))}
    for gate, value in zip(gates, circuit.initial.lower(), strict=False):
        instance = identifier(fresh.like(f"{gate.name}_reg"))
        pins = _listed([inputs[0], gate.name, *gate.pins])
        lines.append(f"  {identifier(cells[value])} {instance} ({pins});")
    lines += _gate_lines(gates[len(circuit.initial) :])
    for port, net in zip(outputs, circuit.outputs, strict=True):
        if port != net:
            lines.append(f"  assign {identifier(port)} = {identifier(net)};")
    lines.append("endmodule\n")
    lines += [_FLIP_FLOP.format(name=identifier(cell), initial=at) for at, cell in cells.items()]
    return "\n".join(lines)


def _listed(names: Iterable[str]) -> str:
    return wrapped([f"{identifier(name)}," for name in names], "\n    ").removesuffix(",")


def _gate_lines(gates: list[Statement]) -> Iterator[str]:
    for name, kind, pins, _ in gates:
        if kind == Gate.MUX:
            yield "  assign {} = {} ? {} : {};".format(*map(identifier, [name, *pins]))
        elif kind in (Gate.ZERO, Gate.ONE):
            yield f"  assign {identifier(name)} = 1'b{int(kind == Gate.ONE)};"
        else:
            yield f"  {kind.name.lower()} ({_listed([name, *pins])});"
