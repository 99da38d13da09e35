"""Checks a routing, whoever made it: every net is a connected tree, and no node is overused."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from itertools import pairwise
from typing import NamedTuple

from edaflow.model.errors import InputError
from edaflow.model.fabric import CHANNELS, Fabric, Kind, Place
from edaflow.model.fitting import MisfitError
from edaflow.model.layout import Layout, Net, Route
from edaflow.model.result import Verdict

_WIRES = (*CHANNELS, Kind.CHANZ, Kind.MUX)
_MAY_DRIVE: dict[int, tuple[Kind, ...]] = {
    Kind.SOURCE: (Kind.OPIN,),
    Kind.OPIN: (*_WIRES, Kind.IPIN),
    Kind.IPIN: (Kind.SINK,),
    Kind.SINK: (),
    **dict.fromkeys(_WIRES, (*_WIRES, Kind.IPIN)),
}


class Fault(NamedTuple):
    cause: str
    line: int | None = None


def check_routing(spec: Layout, answer: Layout, width: int | None = None) -> Verdict:
    """`spec` gives the nets, or the graph, or both.

    A legal routing may leave nets out, and costs as many. The exception is the answer to a global
    routing with no `width`: it must be whole, and costs its width.
    """
    if width is not None and not (isinstance(width, int) and width > 0):
        raise InputError(f"the width must be 1 or more tracks, not {width!r}")
    if (spec.fabric.grid or spec.fabric.labels) and answer.fabric != spec.fabric:
        raise InputError("the answer is on another fabric than its specification")
    if spec.fabric.edges is not None and answer.fabric.edges is None:
        try:
            answer = answer.on(spec)
        except MisfitError as misfit:
            return _wrong(Fault(misfit.cause, misfit.line))
    subset = spec.is_global and bool(spec.nets)
    fault = broken_route(answer, one_track=subset) or _other_nets(spec, answer) or _overuse(answer)
    if fault:
        return _wrong(fault)
    routed = {net.name for net, route in zip(answer.nets, answer.routes, strict=True) if route}
    unrouted = [net.name for net in spec.nets or answer.nets if net.name not in routed]
    used = _tracks_used(answer)
    if width is not None and used > width:
        return _wrong(Fault(f"it uses track {used - 1}, and width {width} ends at {width - 1}"))
    if subset and width is None and unrouted:
        return _wrong(Fault(f"net {unrouted[0]} is not routed; give the width to allow that"))
    details = {"unrouted": unrouted, "width": used or None, "wirelength": _wirelength(answer)}
    cost = used if subset and width is None else len(unrouted)
    return Verdict(True, _words(answer, len(routed), unrouted, used), cost, details)


def broken_route(layout: Layout, *, one_track: bool = False) -> Fault | None:
    """The first break in any net's tree. With no graph, nodes must touch to be joined."""
    dialect = layout.dialect
    lines = dialect.lines if dialect and dialect.routes is layout.routes else None
    before = 0
    for net, route in zip(layout.nets, layout.routes, strict=True):
        for position, cause in _breaks(layout.fabric, net, route, one_track) if route else ():
            return Fault(f"net {net.name} {cause}", lines[before + position] if lines else None)
        before += sum(map(len, route or ()))
    return None


def follows(spec: Layout, answer: Layout) -> bool:
    """Whether each routed net keeps to the channels and pins that it has in a global routing."""
    for own, route in zip(spec.routes, answer.routes, strict=True):
        if route and _outline(answer.fabric, route) != _outline(spec.fabric, own or ()):
            return False
    return True


def _outline(fabric: Fabric, route: Route) -> set[Hashable]:
    return {
        (kind, fabric.place(node)[: -1 if kind in CHANNELS else None])
        for branch in route
        for node in branch
        for kind in [fabric.kinds[node]]
    }


def _wrong(fault: Fault) -> Verdict:
    where = f"line {fault.line}: " if fault.line else ""
    return Verdict(False, where + fault.cause)


def _breaks(fabric: Fabric, net: Net, route: Route, one_track: bool) -> Iterator[tuple[int, str]]:
    """Each fault of one route, with its position among the route's nodes."""
    name, kinds = fabric.describe, fabric.kinds
    vpr = not (fabric.grid or fabric.labels)
    if vpr and kinds[net.source] != Kind.SOURCE:
        yield 0, f"starts at {name(net.source)}, which is no SOURCE"
    tree = {net.source}
    position = 0
    for branch in route:
        if branch[0] not in tree:
            yield position, f"has a branch from {name(branch[0])}, which it has not reached"
        if vpr and len(branch) == 1:
            yield position, f"has a branch of {name(branch[0])} alone"
        for node, successor in pairwise(branch):
            position += 1
            if not _joined(fabric, node, successor, one_track):
                yield position, f"cannot go from {name(node)} to {name(successor)}"
            if vpr and successor in tree and kinds[successor] != Kind.SINK:
                yield position, f"drives {name(successor)} twice"
            tree.add(successor)
        if vpr and kinds[branch[-1]] != Kind.SINK:
            yield position, f"ends at {name(branch[-1])}, short of any SINK"
        position += 1
    for sink in net.sinks:
        if sink not in tree:
            yield position - 1, f"does not reach {name(sink)}"


def _joined(fabric: Fabric, node: int, successor: int, one_track: bool) -> bool:
    if fabric.edges is not None:
        return successor in fabric.edges[node]
    kind, next_kind = fabric.kinds[node], fabric.kinds[successor]
    if next_kind not in _MAY_DRIVE[kind]:
        return False
    here, there = fabric.place(node), fabric.place(successor)
    if kind in CHANNELS and next_kind in CHANNELS:
        touch = _overlap(_switch_boxes(kind, here), _switch_boxes(next_kind, there))
        return touch and not (one_track and here.ptc != there.ptc)
    if kind in CHANNELS and next_kind == Kind.IPIN:
        return _overlap(_tiles_beside(kind, here), there[:4])
    if kind == Kind.OPIN and next_kind in CHANNELS:
        return _overlap(here[:4], _tiles_beside(next_kind, there))
    if kind == Kind.SOURCE or next_kind == Kind.SINK:
        return _overlap(here[:4], there[:4]) or fabric.floating_terminals
    return True  # a direct link, a MUX or a via: only the graph can tell


def _switch_boxes(kind: int, wire: Place) -> tuple[int, ...]:
    across = kind == Kind.CHANX
    return wire.x - across, wire.y - (not across), wire.x_high, wire.y_high


def _tiles_beside(kind: int, wire: Place) -> tuple[int, ...]:
    across = kind == Kind.CHANX
    return wire.x, wire.y, wire.x_high + (not across), wire.y_high + across


def _overlap(a: tuple[int, ...], b: tuple[int, ...]) -> bool:
    return a[0] <= b[2] and b[0] <= a[2] and a[1] <= b[3] and b[1] <= a[3]


def _other_nets(spec: Layout, answer: Layout) -> Fault | None:
    wanted = {net.name: net for net in spec.nets}
    for net in answer.nets if wanted and answer.nets is not spec.nets else ():
        if net.name not in wanted:
            return Fault(f"net {net.name} is not in the design")
        if _terminals(answer.fabric, net) != _terminals(spec.fabric, wanted[net.name]):
            return Fault(f"net {net.name} does not join the terminals that it has in the design")
    return None


def _terminals(fabric: Fabric, net: Net) -> tuple[Hashable, Counter[Hashable]]:
    name = fabric.label if fabric.labels else fabric.place
    return name(net.source), Counter(map(name, net.sinks))


def _overuse(layout: Layout) -> Fault | None:
    users = defaultdict(list)
    for net, route in zip(layout.nets, layout.routes, strict=True):
        for node in {node for branch in route or () for node in branch}:
            users[node].append(net.name)
    capacities = layout.fabric.capacities
    overused = [node for node, nets in users.items() if len(nets) > capacities[node]]
    if not overused:
        return None
    node = overused[0]
    cause = (
        f"{layout.fabric.describe(node)} has room for {capacities[node]}, "
        f"but carries the nets {', '.join(users[node])}"
    )
    if layout.is_global:
        return Fault(f"{cause}; with every wire on track 0, this is a global routing")
    return Fault(cause + (f"; {len(overused)} nodes are overused" if overused[1:] else ""))


def _tracks_used(layout: Layout) -> int:
    fabric = layout.fabric
    nodes = {node for route in layout.routes for branch in route or () for node in branch}
    return 1 + max((fabric.place(n).ptc for n in nodes if fabric.kinds[n] in CHANNELS), default=-1)


def _wirelength(layout: Layout) -> int:
    """Tiles spanned by wires, or edges and vias of a grid, or steps in a plain graph."""
    fabric, total = layout.fabric, 0
    for route in layout.routes:
        nodes = {node for branch in route or () for node in branch}
        kinds = Counter(fabric.kinds[node] for node in nodes)
        if fabric.grid:
            total += kinds[Kind.LINK]
        elif nodes and fabric.labels:
            total += kinds[Kind.JUNCTION] - 1
        for wire in (fabric.place(node) for node in nodes if fabric.kinds[node] in CHANNELS):
            total += wire.x_high - wire.x + wire.y_high - wire.y + 1
    return total


def _words(answer: Layout, routed: int, unrouted: list[str], width: int) -> str:
    words = f"{routed} nets are connected and overuse nothing"
    if width:
        words += f", on {width} tracks"
    if unrouted:
        words += f"; {len(unrouted)} left unrouted"
    if answer.fabric.edges is None:
        words += "; with no graph, nodes count as joined where they touch"
    return words
