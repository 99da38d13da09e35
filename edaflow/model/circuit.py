"""The one circuit graph: numbered nets, each driven by an input, a flip-flop or a gate."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from edaflow.model.errors import InputError
from edaflow.model.gates import Cubes, Gate
from edaflow.model.netlist import FreshNames, Netlist
from edaflow.model.rows import Rows

if TYPE_CHECKING:
    from edaflow.model.planes import Planes

_KINDS = tuple(Gate)


class Statement(NamedTuple):
    """A net and what drives it, by name."""

    name: str
    kind: Gate
    pins: list[str]
    cubes: Cubes = ()


@dataclass(frozen=True, init=False, repr=False)
class Circuit:
    """`Circuit(["a", "b"], ["y"], {"y": ("NAND", "a", "b")})`, with the gates in any order.

    Net `i` is called `names[i]`, and a gate of `kinds[i]` drives it from the nets `fanins[i]`.
    Inputs come first and flip-flops next, both in the user's order. Every gate comes after its
    fan-ins, so one pass over the nets evaluates the circuit. A flip-flop's one fan-in is its data
    net, and `initial` has its starting value: `0`, `1` or `X`.
    """

    names: tuple[str, ...]
    kinds: bytes
    fanins: Rows = field(hash=False)
    cubes: tuple[Cubes, ...]  # for each net; empty unless its kind is SOP or NSOP
    output_nets: tuple[int, ...]  # in the user's order, repeats kept
    initial: str
    name: str = field(compare=False)
    warnings: tuple[str, ...] = field(compare=False)

    def __init__(
        self,
        inputs: Iterable[str],
        outputs: Iterable[str],
        gates: Mapping[str, Sequence[str]],
        *,
        name: str = "circuit",
    ) -> None:
        netlist = Netlist(name)
        for net in inputs:
            netlist.add(_word(net), Gate.INPUT)
        for net in outputs:
            netlist.add_output(_word(net))
        for net, gate in gates.items():
            if isinstance(gate, str) or not isinstance(gate, Sequence) or not gate:
                raise InputError(f"gate {net} must be a kind and its inputs, not {gate!r}")
            _add_checked(netlist, net, gate[0], gate[1:], None)
        vars(self).update(netlist.fields())

    @classmethod
    def from_netlist(cls, netlist: Netlist) -> Circuit:
        """For readers."""
        return from_fields(netlist.fields())

    @classmethod
    def from_cover(cls, cover: Planes) -> Circuit:
        """An inverter for each input that needs one, an AND for each row, an OR for each output."""
        netlist, ports = Netlist(cover.name), FreshNames(())
        inputs = [ports.like(name) for name in cover.inputs]
        outputs = [ports.like(name) for name in cover.outputs]
        for name in inputs:
            netlist.add(name, Gate.INPUT)
        inverse: dict[str, str] = {}
        sums: list[list[str]] = [[] for _ in outputs]
        for row, (cube, marks) in enumerate(cover.halves()):
            pins = []
            for name, symbol in zip(inputs, cube.decode(), strict=True):
                if symbol == "0" and name not in inverse:
                    inverse[name] = ports.like(f"{name}_n")
                    netlist.add(inverse[name], Gate.NOT, [name])
                if symbol != "-":
                    pins.append(name if symbol == "1" else inverse[name])
            term = ports.like(f"term{row}")
            netlist.add(term, (Gate.ONE, Gate.BUF, Gate.AND)[min(len(pins), 2)], pins)
            for terms, mark in zip(sums, marks.decode(), strict=True):
                if mark == "1":
                    terms.append(term)
        for column, (name, terms) in enumerate(zip(outputs, sums, strict=True)):
            plain, inverted = (Gate.ZERO, Gate.BUF, Gate.OR), (Gate.ONE, Gate.NOT, Gate.NOR)
            kinds = inverted if column in cover.complemented else plain
            netlist.add(name, kinds[min(len(terms), 2)], terms)
            netlist.add_output(name)
        return cls.from_netlist(netlist)

    @classmethod
    def from_networkx(cls, graph: Any) -> Circuit:  # noqa: ANN401
        """The inverse of `to_networkx`. Edges with no `pin` count in the graph's own order."""
        if not hasattr(graph, "in_edges"):
            raise InputError("a circuit needs a directed networkx graph")
        netlist = Netlist(graph.graph.get("name") or "circuit")
        for node, facts in graph.nodes(data=True):
            edges = sorted(graph.in_edges(node, data="pin", default=0), key=lambda edge: edge[2])
            kind = facts.get("kind", None if edges else "INPUT")
            pins = [str(edge[0]) for edge in edges]
            _add_checked(netlist, str(node), kind, pins, facts.get("cubes"))
            netlist.initial[str(node)] = initial = str(facts.get("initial", "0")).upper()
            if initial not in ("0", "1", "X"):
                raise InputError(f"the initial value of {node} must be 0, 1 or X, not {initial}")
        sinks = (node for node, readers in graph.out_degree() if not readers)
        for node in graph.graph.get("outputs", sinks):
            netlist.add_output(str(node))
        return cls.from_netlist(netlist)

    def to_networkx(self) -> Any:  # noqa: ANN401
        """A `MultiDiGraph` with a node for each net and an edge for each pin, counted from 1.

        Nodes have a `kind`, and `cubes` or `initial` where they apply. The graph has `outputs`.
        """
        import networkx

        graph = networkx.MultiDiGraph(name=self.name, outputs=list(self.outputs))
        graph.add_nodes_from(self.names)
        for name, kind, pins, cubes in self.statements():
            graph.nodes[name]["kind"] = kind.name
            if kind in (Gate.SOP, Gate.NSOP):
                graph.nodes[name]["cubes"] = cubes
            graph.add_edges_from((net, name, {"pin": pin}) for pin, net in enumerate(pins, 1))
        for name, initial in zip(self.flip_flops, self.initial, strict=True):
            graph.nodes[name]["initial"] = initial
        return graph

    def __repr__(self) -> str:
        return (
            f"<Circuit {self.name}: {len(self.inputs)} inputs, {len(self.outputs)} outputs, "
            f"{len(self.flip_flops)} flip-flops, {len(self.gate_nets)} gates>"
        )

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        return self.names[: self.kinds.count(Gate.INPUT)]

    @cached_property
    def outputs(self) -> tuple[str, ...]:
        return tuple(self.names[net] for net in self.output_nets)

    @cached_property
    def flip_flops(self) -> tuple[str, ...]:
        return self.scan_inputs[len(self.inputs) :]

    @cached_property
    def scan_inputs(self) -> tuple[str, ...]:
        """What a pattern sets under full scan: the inputs, then the flip-flops."""
        return self.names[: len(self.inputs) + len(self.initial)]

    @cached_property
    def scan_output_nets(self) -> tuple[int, ...]:
        """What a pattern observes under full scan: the outputs, then each flip-flop's data net."""
        return (*self.output_nets, *self.fanins.literals[: len(self.initial)])

    @property
    def gate_nets(self) -> range:
        return range(len(self.scan_inputs), len(self.names))

    @cached_property
    def index(self) -> Mapping[str, int]:
        """Each name's net."""
        return {name: net for net, name in enumerate(self.names)}

    def renamed(self, names: Sequence[str]) -> Circuit:
        """The same circuit with other names for its nets."""
        if not len(self.names) == len(names) == len(set(map(_word, names))):
            raise InputError("every net needs one name of its own")
        kept = {entry.name: getattr(self, entry.name) for entry in fields(self)}
        return from_fields({**kept, "names": tuple(names)})

    def statements(self) -> Iterator[Statement]:
        """Every net in order, with names in place of numbers."""
        names = self.names
        for name, kind, pins, cubes in zip(names, self.kinds, self.fanins, self.cubes, strict=True):
            yield Statement(name, _KINDS[kind], [names[pin] for pin in pins], cubes)


def from_fields(values: Mapping[str, object]) -> Circuit:
    """For callers that have checked and numbered the nets themselves."""
    circuit = Circuit.__new__(Circuit)
    vars(circuit).update(values)
    return circuit


def _word(name: object) -> str:
    if not isinstance(name, str) or name.split() != [name]:
        raise InputError(f"a net's name must be one word, not {name!r}")
    return name


def _add_checked(
    netlist: Netlist, name: str, kind: object, pins: Sequence[str], cubes: Iterable[str] | None
) -> None:
    """Add a gate that a caller describes. Only a graph can give cubes."""
    known = {gate.name: gate for gate in Gate if cubes is not None or "SOP" not in gate.name}
    if (gate := known.get(kind.name if isinstance(kind, Gate) else str(kind).upper())) is None:
        raise InputError(f"the kind of {name} must be one of {', '.join(known)}, not {kind!r}")
    rows = tuple(cubes or ()) if gate in (Gate.SOP, Gate.NSOP) else ()
    for cube in rows:
        if not isinstance(cube, str) or len(cube) != len(pins) or cube.strip("01-"):
            raise InputError(f"a cube of {name} must have a 0, 1 or - for each pin, not {cube!r}")
    netlist.add(_word(name), gate, [_word(pin) for pin in pins], None, rows)
