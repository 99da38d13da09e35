"""Checks that each net's route is a connected tree from its source to all of its sinks."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from edaflow.model.fabric import CHANNELS, Fabric, Kind
from edaflow.model.layout import Layout, Net, Route

_Joined = Callable[[int, int], bool]  # whether one node can drive another
_Slack = tuple[int, int, int, int]  # in tiles: left, down, right and up

_SINK = int(Kind.SINK)
_WIRES = (*CHANNELS, Kind.CHANZ, Kind.MUX)
_MAY_DRIVE = {
    Kind.SOURCE: (Kind.OPIN,),
    Kind.OPIN: (*_WIRES, Kind.IPIN),
    Kind.IPIN: (Kind.SINK,),
    **dict.fromkeys(_WIRES, (*_WIRES, Kind.IPIN)),
}
# How far past its own box a channel reaches: to the switch boxes at its ends, and to its pins.
_ENDS = {Kind.CHANX: (1, 0, 0, 0), Kind.CHANY: (0, 1, 0, 0)}
_SIDES = {Kind.CHANX: (0, 0, 0, 1), Kind.CHANY: (0, 0, 1, 0)}
_NONE = (0, 0, 0, 0)


class Fault(NamedTuple):
    cause: str
    line: int | None = None


def broken_route(layout: Layout, *, one_track: bool = False) -> Fault | None:
    """The first break in any net's tree. With no graph, nodes must touch to be joined."""
    fabric, dialect = layout.fabric, layout.dialect
    lines = dialect.lines if dialect and dialect.routes is layout.routes else None
    joined = _joining(fabric, one_track)
    before = 0
    for net, route in zip(layout.nets, layout.routes, strict=True):
        for position, cause in _breaks(fabric, net, route, joined) if route else ():
            return Fault(f"net {net.name} {cause}", lines[before + position] if lines else None)
        before += sum(map(len, route or ()))
    return _renumbered_wire(fabric) if dialect and dialect.numbered and not fabric.edges else None


def _renumbered_wire(fabric: Fabric) -> Fault | None:
    """Two nets could share a wire unseen if each gave it another number."""
    seen: dict[tuple[int, ...], int] = {}
    for node, (kind, place) in enumerate(zip(fabric.kinds, fabric.all_places, strict=True)):
        if kind in CHANNELS and seen.setdefault((kind, *place), node) != node:
            return Fault(f"{fabric.describe(node)} has two node numbers")
    return None


def _breaks(fabric: Fabric, net: Net, route: Route, joined: _Joined) -> Iterator[tuple[int, str]]:
    """Each fault of one route, with its position among the route's nodes."""
    name, kinds = fabric.describe, fabric.kinds
    vpr = not (fabric.grid or fabric.labels)
    if vpr and kinds[net.source] != Kind.SOURCE:
        yield 0, f"starts at {name(net.source)}, which is no SOURCE"
    tree = {net.source}
    entries = set()  # a net that enters one SINK twice needs two of its pins
    position = 0
    for branch in route:
        if branch[0] not in tree:
            yield position, f"has a branch from {name(branch[0])}, which it has not reached"
        if vpr and len(branch) == 1:
            yield position, f"has a branch of {name(branch[0])} alone"
        for node, successor in pairwise(branch):
            position += 1
            if not joined(node, successor):
                yield position, f"cannot go from {name(node)} to {name(successor)}"
            if successor in tree and vpr and kinds[successor] != _SINK:
                yield position, f"drives {name(successor)} twice"
            tree.add(successor)
        if vpr and kinds[branch[-1]] != _SINK:
            yield position, f"ends at {name(branch[-1])}, short of any SINK"
        if vpr and branch[-2:] in entries:
            yield position, f"uses {name(branch[-2])} for two of its connections"
        entries.add(branch[-2:])
        position += 1
    for sink in net.sinks:
        if sink not in tree:
            yield position - 1, f"does not reach {name(sink)}"
    if vpr and len(route) < len(net.sinks):
        yield position - 1, f"makes {len(route)} of its {len(net.sinks)} connections"


def _joining(fabric: Fabric, one_track: bool) -> _Joined:
    if (edges := fabric.edges) is not None:
        return lambda node, successor: successor in edges[node]
    kinds, places = fabric.kinds, fabric.all_places
    slacks: dict[tuple[int, int], _Slack | None] = {
        (kind, next_kind): _slack(kind, next_kind, fabric.floating_terminals)
        for kind, driven in _MAY_DRIVE.items()
        for next_kind in driven
    }
    keep_track = {(a, b) for a in CHANNELS for b in CHANNELS if one_track}

    def touch(node: int, successor: int) -> bool:
        step = kinds[node], kinds[successor]
        if (slack := slacks.get(step)) is None:
            return step in slacks
        left, down, right, up = slack
        x, y, x_high, y_high, _, track = places[node]
        next_x, next_y, next_x_high, next_y_high, _, next_track = places[successor]
        return (
            x - left <= next_x_high
            and y - down <= next_y_high
            and next_x <= x_high + right
            and next_y <= y_high + up
            and (track == next_track or step not in keep_track)
        )

    return touch


def _slack(kind: Kind, next_kind: Kind, floating_terminals: bool) -> _Slack | None:
    """How far off the next node's box may lie. None if only the graph can tell."""
    if kind in CHANNELS and next_kind in CHANNELS:
        own, other = _ENDS[kind], _ENDS[next_kind]
    elif kind in CHANNELS and next_kind == Kind.IPIN:
        own, other = _SIDES[kind], _NONE
    elif kind == Kind.OPIN and next_kind in CHANNELS:
        own, other = _NONE, _SIDES[next_kind]
    elif (kind == Kind.SOURCE or next_kind == Kind.SINK) and not floating_terminals:
        return _NONE
    else:
        return None  # a direct link, a MUX, a via or a floating terminal
    return own[0] + other[2], own[1] + other[3], own[2] + other[0], own[3] + other[1]
