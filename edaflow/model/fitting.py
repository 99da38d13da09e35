"""Puts a route file on its routing-resource graph, and names the first thing that does not fit."""

from __future__ import annotations

from array import array
from dataclasses import replace

from edaflow.model.errors import InputError
from edaflow.model.fabric import PLACE_FIELDS, TERMINALS, Fabric
from edaflow.model.layout import Dialect, Layout

_ADVICE = "node numbers hold for one architecture, channel width and version of VPR"


class MisfitError(InputError):
    """A route file that is not a routing of this graph."""


def fitted(layout: Layout, graph: Layout) -> Layout:
    if not isinstance(graph, Layout) or not _is_resource_graph(graph.fabric):
        raise InputError("the graph must be a routing-resource graph", getattr(graph, "path", None))
    if layout.dialect is None or layout.fabric.edges is not None:
        raise InputError("only a VPR route file can be put on a graph", layout.path)
    dialect = layout.dialect
    ids = dialect.ids if dialect.numbered else _ids_by_place(layout.fabric, graph.fabric)
    _check(layout, dialect, ids, graph)
    number = ids.__getitem__
    routes = tuple(
        route and tuple(tuple(map(number, branch)) for branch in route) for route in layout.routes
    )
    nets = tuple(
        net._replace(source=ids[net.source], sinks=tuple(map(number, net.sinks)))
        for net in layout.nets
    )
    dialect = replace(
        dialect,
        routes=routes if dialect.routes is layout.routes else (),
        ids=array("i"),
        pin_names={ids[node]: name for node, name in dialect.pin_names.items()},
        switches={(ids[a], ids[b]): switch for (a, b), switch in dialect.switches.items()},
    )
    warnings = layout.warnings + graph.warnings
    return Layout(graph.fabric, nets, routes, dialect, layout.path, warnings)


def _is_resource_graph(fabric: Fabric) -> bool:
    return fabric.edges is not None and fabric.grid is None and not fabric.labels


def _ids_by_place(own: Fabric, graph: Fabric) -> array[int]:
    """For VPR 4.30, which does not number its nodes. One that the graph lacks gets -1."""
    nodes = {(own.kinds[node], own.place(node)): node for node in range(len(own))}
    ids = array("i", [-1]) * len(own)
    for node in range(len(graph)):
        if (found := nodes.get((graph.kinds[node], graph.place(node)))) is not None:
            ids[found] = node
    return ids


def _check(layout: Layout, dialect: Dialect, ids: array[int], graph: Layout) -> None:
    own, fabric = layout.fabric, graph.fabric
    lines = iter(dialect.lines if dialect.routes is layout.routes else ())
    for net, route in zip(layout.nets, layout.routes, strict=True):
        for branch in route or ():
            before = None
            for node in branch:
                line = next(lines, None)
                cause = _node_misfit(own, node, fabric, ids[node])
                if cause is None and before is not None:
                    switch = dialect.switches.get((before, node))
                    cause = _edge_misfit(fabric, ids[before], ids[node], switch)
                if cause is not None:
                    cause = f"net {net.name} does not fit {graph.path or 'the graph'}: {cause}"
                    raise MisfitError(cause, layout.path, line)
                before = node


def _node_misfit(own: Fabric, node: int, graph: Fabric, number: int) -> str | None:
    if not 0 <= number < len(graph.kinds):
        which = f"node {number}, " if number >= 0 else ""
        return f"the graph has no {which}{own.describe(node)}; {_ADVICE}"
    if own.kinds[node] == graph.kinds[number]:
        here, there = PLACE_FIELDS * node, PLACE_FIELDS * number
        if own.places[here : here + PLACE_FIELDS] == graph.places[there : there + PLACE_FIELDS]:
            return None
        if own.kinds[node] in TERMINALS and _same_terminal(own, node, graph, number):
            return None
    return f"it has {own.describe(node)} where the graph has {graph.describe(number)}; {_ADVICE}"


def _same_terminal(own: Fabric, node: int, graph: Fabric, number: int) -> bool:
    """VPR may print a terminal of a large block at the block's corner, or with its whole box."""
    a, b = own.place(node), graph.place(number)
    overlap = a.x <= b.x_high and b.x <= a.x_high and a.y <= b.y_high and b.y <= a.y_high
    return overlap and (a.layer, a.ptc) == (b.layer, b.ptc)


def _edge_misfit(graph: Fabric, node: int, successor: int, switch: int | None) -> str | None:
    assert graph.edges is not None
    edges, fault = graph.edges, "no edge"
    at, end = edges.starts[node], edges.starts[node + 1]
    try:
        while True:
            at = edges.literals.index(successor, at, end) + 1
            if switch is None or graph.switches[at - 1] == switch:
                return None
            fault = f"no edge with switch {switch}"
    except ValueError:
        return f"the graph has {fault} from {graph.describe(node)} to {graph.describe(successor)}"
