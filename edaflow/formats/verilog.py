"""Structural Verilog: gate primitives, bitwise `assign`s, plain flip-flops and module instances."""

import re
from collections.abc import Callable

from edaflow.formats.hierarchy import Cell, Instance, Module, fill, flattened
from edaflow.formats.netlists import DRAWABLE, Drawable, as_circuit, netlist_for
from edaflow.formats.source import Source
from edaflow.formats.verilog_gates import cells_of
from edaflow.formats.verilog_syntax import ONE, ZERO, Bits, Expressions, Term, Tokens
from edaflow.formats.verilog_writer import KEYWORDS, module_text
from edaflow.model.circuit import Circuit
from edaflow.model.gates import Gate
from edaflow.model.netlist import Netlist
from edaflow.model.patterns import Patterns

WRITES = (*DRAWABLE, Patterns)

_FIRST = re.compile(rb"(?>\s|//[^\n]*|`[^\n]*|/\*.*?\*/|\(\*.*?\*\))*+module\s", re.DOTALL)
_PRIMITIVES = {
    name: Gate[name.upper()] for name in ("and", "nand", "or", "nor", "xor", "xnor", "buf", "not")
}
_DIRECTIONS = ("input", "output")
_NET_TYPES = ("wire", "reg", "logic", "tri")
_SUPPLIES = {"supply0": ZERO, "supply1": ONE}
_ISCAS_PORTS = ("CK", "Q", "D")  # of the `dff` that ISCAS'89 netlists define by switches, or omit


def recognises(source: Source) -> bool:
    return _FIRST.match(source.data) is not None


def read(source: Source) -> Circuit:
    tokens, netlist = Tokens(source), netlist_for(source)
    modules: dict[str, Module] = {}
    while tokens.next or not modules:
        line = tokens.line
        module = _ModuleReader(tokens).read()
        if modules.setdefault(module.name, module) is not module:
            raise source.error(f"module {module.name} is defined twice", line)
    top = _top(modules, netlist)
    modules.setdefault("dff", _iscas_flip_flop(1))
    netlist.name = top.name
    cells = flattened(top, modules, source.path)
    _drop_clocks(top, cells, netlist)
    fill(netlist, top, cells)
    return Circuit.from_netlist(netlist)


def write(thing: Drawable | Patterns) -> str:
    """A module for a circuit, and a testbench for patterns."""
    if isinstance(thing, Patterns):
        from edaflow.formats import testbench

        return testbench.write(thing)
    return module_text(as_circuit(thing))


def _top(modules: dict[str, Module], netlist: Netlist) -> Module:
    used = {instance.module for module in modules.values() for instance in module.instances}
    roots = [module for module in modules.values() if module.name not in used]
    top = max(roots or modules.values(), key=lambda m: (m.name == netlist.name, len(m.body)))
    if others := [module.name for module in roots if module is not top]:
        netlist.warn(f"module {top.name} is taken as the circuit, and not {', '.join(others)}")
    return top


def _drop_clocks(top: Module, cells: list[Cell], netlist: Netlist) -> None:
    """An input that only clocks flip-flops is no bit of a pattern, as in a bench file."""
    if clocks := {cell.clock for cell in cells if cell.clock}:
        clocks -= {pin for cell in cells for pin in cell.pins} | {name for name, _ in top.outputs}
        for name, line in top.inputs:
            if name in clocks:
                netlist.warn(
                    f"{name} only clocks flip-flops, so it is left out of the inputs", line
                )
        top.inputs = [port for port in top.inputs if port[0] not in clocks]


def _iscas_flip_flop(line: int) -> Module:
    ports = {name: [name] for name in _ISCAS_PORTS}
    cell = Cell("Q", Gate.DFF, ["D"], line, clock="CK")
    return Module("dff", [("CK", line), ("D", line)], [("Q", line)], ports, [cell])


class _ModuleReader:
    def __init__(self, tokens: Tokens) -> None:
        tokens.expect("module")
        self.tokens, self.syntax = tokens, Expressions(tokens)
        self.module = Module(tokens.name())
        self.initial: dict[str, str] = {}
        self.made = 0  # nets of our own
        self.line = tokens.line  # of the statement being read

    def read(self) -> Module:
        tokens, module, first = self.tokens, self.module, self.line
        self._header()
        if module.name == "dff" and tuple(module.ports) == _ISCAS_PORTS:
            while tokens.take() != "endmodule":
                pass
            return _iscas_flip_flop(first)
        while not tokens.skip("endmodule"):
            self._statement()
        if missing := [port for port, nets in module.ports.items() if not nets]:
            raise tokens.error(f"port {missing[0]} is declared neither input nor output")
        for at, cell in enumerate(module.body if self.initial else ()):
            if isinstance(cell, Cell) and cell.kind == Gate.DFF:
                module.body[at] = cell._replace(initial=self.initial.get(cell.name, "0"))
        return module

    def _header(self) -> None:
        tokens = self.tokens
        if tokens.skip("(") and not tokens.skip(")"):
            if tokens.next in _DIRECTIONS:
                while tokens.next in _DIRECTIONS:
                    self._declaration()
            else:
                self._each(lambda: self.module.ports.setdefault(tokens.name(), []))
            tokens.expect(")")
        tokens.expect(";")

    def _statement(self) -> None:
        tokens, self.line = self.tokens, self.tokens.line
        if tokens.next in _PRIMITIVES:
            kind = _PRIMITIVES[tokens.take()]
            self._skip_delay()
            self._each(lambda: self._primitive(kind))
        elif tokens.next in (*_DIRECTIONS, *_NET_TYPES, *_SUPPLIES):
            self._declaration()
        elif tokens.skip("assign"):
            self._skip_delay()
            self._each(self._assignment)
        elif tokens.skip("always") or tokens.skip("always_ff"):
            return self._always()
        elif tokens.skip("initial"):
            return self._block(lambda: self._start(self.syntax.target()))
        elif tokens.next in KEYWORDS:
            raise tokens.unexpected("a declaration, a gate, an assign or a flip-flop")
        elif tokens.next != ";":
            module = tokens.name()
            self._each(lambda: self._instance(module))
        return tokens.expect(";")

    def _each(self, item: Callable[[], object]) -> None:
        item()
        while self.tokens.skip(",") and self.tokens.next not in _DIRECTIONS:
            item()

    def _block(self, item: Callable[[], object]) -> None:
        """One statement, or several between `begin` and `end`."""
        several = self.tokens.skip("begin")
        while not (several and self.tokens.skip("end")):
            item()
            self.tokens.expect(";")
            if not several:
                return

    def _skip_delay(self) -> None:
        if self.tokens.skip("#") and self.tokens.take() == "(":
            while self.tokens.take() != ")":
                pass

    def _declaration(self) -> None:
        words = [self.tokens.take()]
        while self.tokens.next in (*_NET_TYPES, "signed"):
            words.append(self.tokens.take())
        indices = self.tokens.indices()
        self._each(lambda: self._declare(words, indices))

    def _declare(self, words: list[str], indices: range | None) -> None:
        line, name = self.tokens.line, self.tokens.name()
        if indices:
            self.syntax.ranges[name] = indices
        if "signed" in words:
            self.syntax.signed.add(name)
        nets = self.syntax.nets_of(name)
        if words[0] in _DIRECTIONS:
            self.module.ports[name] = nets
            declared = self.module.inputs if words[0] == "input" else self.module.outputs
            declared += [(net, line) for net in nets]
        if words[0] in _SUPPLIES:
            self._drive(nets, [_SUPPLIES[words[0]]] * len(nets))
        elif self.tokens.next == "=" and ("reg" in words or "logic" in words):
            self._start(nets)
        elif self.tokens.skip("="):
            self._drive(nets, self._value(len(nets)))

    def _value(self, width: int) -> Bits:
        return self.syntax.widened(self.syntax.expression(), width)[-width:]

    def _assignment(self) -> None:
        nets = self.syntax.target()
        self.tokens.expect("=")
        self._drive(nets, self._value(len(nets)))

    def _start(self, nets: list[str]) -> None:
        self.tokens.expect("<=" if self.tokens.next == "<=" else "=")
        if re.fullmatch(r"\d*'[bh]x+", self.tokens.next.lower()):
            self.tokens.take()
            self.initial.update(dict.fromkeys(nets, "X"))
            return
        for net, bit in zip(nets, self._value(len(nets)), strict=True):
            if bit.operator not in ("0", "1"):
                raise self.tokens.error(f"the initial value of {net} must be a constant")
            self.initial[net] = str(int(bit.operator) ^ bit.inverted)

    def _always(self) -> None:
        tokens = self.tokens
        tokens.expect("@")
        tokens.expect("(")
        tokens.expect("negedge" if tokens.next == "negedge" else "posedge")
        clock = self._net(self._value(1)[0], "clock")
        tokens.expect(")")

        def flip_flops() -> None:
            nets = self.syntax.target()
            tokens.expect("<=")
            self._skip_delay()
            for net, bit in zip(nets, self._value(len(nets)), strict=True):
                pins = [self._net(bit, net)]
                self.module.body.append(Cell(net, Gate.DFF, pins, self.line, clock=clock))

        self._block(flip_flops)

    def _primitive(self, kind: Gate) -> None:
        tokens = self.tokens
        if tokens.next != "(":
            tokens.name()
        tokens.expect("(")
        nets = [self._terminal("pin")]
        while tokens.skip(","):
            nets.append(self._terminal(nets[0]))
        tokens.expect(")")
        driven = max(len(nets) - 1, 1) if kind in (Gate.BUF, Gate.NOT) else 1
        self.module.body += [Cell(net, kind, nets[driven:], self.line) for net in nets[:driven]]

    def _terminal(self, near: str) -> str:
        if name := self.tokens.lone_name():
            if name not in self.syntax.ranges:
                return name
            bits = [Term("net", net=net) for net in self.syntax.nets_of(name)]
        else:
            bits = self.syntax.expression()
        if len(bits) != 1:
            raise self.tokens.error(f"a gate's pin takes one bit, not {len(bits)}")
        return self._net(bits[0], near)

    def _instance(self, module: str) -> None:
        tokens = self.tokens
        instance = Instance(module, tokens.name(), {}, self.line)
        tokens.expect("(")
        position = 0
        while not position or tokens.skip(","):
            port: str | int = tokens.name() if tokens.skip(".") else position
            if isinstance(port, str):
                tokens.expect("(")
            if tokens.next not in (",", ")"):
                bits = self.syntax.expression()
                instance.connections[port] = [self._net(bit, instance.name) for bit in bits]
            if isinstance(port, str):
                tokens.expect(")")
            position += 1
        tokens.expect(")")
        self.module.body.append(instance)

    def _net(self, bit: Term, near: str) -> str:
        """A net that carries `bit`."""
        if bit.net and not bit.inverted:
            return bit.net
        self._drive([name := self._new_net(near)], [bit])
        return name

    def _drive(self, nets: list[str], bits: Bits) -> None:
        for net, bit in zip(nets, bits, strict=True):
            self.module.body += cells_of(net, bit, self.line, self._new_net)

    def _new_net(self, near: str) -> str:
        self.made += 1
        while self.tokens.holds(f"{near}${self.made}"):
            self.made += 1
        return f"{near}${self.made}"
