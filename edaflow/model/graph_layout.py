"""A layout from a networkx graph and a set of nets."""

from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence
from numbers import Real
from typing import Any, cast

from edaflow.model.errors import InputError
from edaflow.model.fabric import PLACE_FIELDS, UNLIMITED, Fabric, Kind
from edaflow.model.layout import Layout, Net
from edaflow.model.rows import Rows

Terminals = Sequence[Hashable]


def layout_of_graph(
    graph: Any,  # noqa: ANN401
    nets: Mapping[str, Terminals] | Iterable[Terminals],
    node_capacity: int | None,
) -> Layout:
    if not hasattr(graph, "is_directed"):
        raise InputError(f"a layout needs a networkx graph, not a {type(graph).__name__}")
    index = {label: node for node, label in enumerate(graph)}
    labels: list[Hashable] = list(index)
    capacities = array(
        "i", [_capacity(c, n) for n, c in graph.nodes(data="capacity", default=node_capacity)]
    )
    successors: list[list[int]] = [[] for _ in labels]
    for start, end, capacity in graph.edges(data="capacity"):
        ends = [(index[start], index[end])]
        if not graph.is_directed():
            ends.append((index[end], index[start]))
        if capacity is None:
            for tail, head in ends:
                successors[tail].append(head)
            continue
        for tail, _ in ends:
            successors[tail].append(len(labels))
        successors.append([head for _, head in ends])
        labels.append((start, end))
        capacities.append(_capacity(capacity, labels[-1]))
    kinds = bytes([Kind.JUNCTION] * len(index) + [Kind.LINK] * (len(labels) - len(index)))
    places = array("i", [0]) * (PLACE_FIELDS * len(labels))
    fabric = Fabric(kinds, capacities, places, Rows.of(successors), labels=tuple(labels))
    found = _nets(nets, index)
    return Layout(fabric, found, (None,) * len(found))


def _capacity(value: Any, owner: Hashable) -> int:  # noqa: ANN401
    if value is None or (isinstance(value, Real) and cast(float, value) >= UNLIMITED):
        return UNLIMITED
    if not isinstance(value, Real) or value < 0 or not float(value).is_integer():
        raise InputError(f"the capacity of {owner!r} must be a whole number of nets, not {value!r}")
    return int(float(value))


def _is_node(terminal: object, index: Mapping[Hashable, int]) -> bool:
    try:
        return terminal in index
    except TypeError:  # it cannot be hashed
        return False


def _nets(nets: object, index: Mapping[Hashable, int]) -> tuple[Net, ...]:
    if not isinstance(nets, Iterable):
        raise InputError(f"the nets must be a mapping or a list, not a {type(nets).__name__}")
    named = nets.items() if isinstance(nets, Mapping) else enumerate(nets)
    found: dict[str, Net] = {}
    for name, terminals in named:
        if isinstance(terminals, str) or not isinstance(terminals, Sequence) or len(terminals) < 2:
            raise InputError(f"net {name} must list a source and its sinks, not {terminals!r}")
        for terminal in terminals:
            if not _is_node(terminal, index):
                raise InputError(f"net {name} has the terminal {terminal!r}, which is no node")
        if str(name) in found:
            raise InputError(f"two nets are called {name}")
        source, *sinks = (index[terminal] for terminal in terminals)
        found[str(name)] = Net(str(name), source, tuple(dict.fromkeys(sinks)), len(found))
    return tuple(found.values())
