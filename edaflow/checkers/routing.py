"""Checks a routing, whoever made it: it joins the design's terminals, and overuses no node."""

from collections import Counter
from collections.abc import Hashable, Mapping
from itertools import chain, pairwise

from edaflow.checkers.continuity import Fault, broken_route
from edaflow.model.errors import InputError
from edaflow.model.fabric import CHANNELS, Fabric, Kind
from edaflow.model.fitting import MisfitError
from edaflow.model.layout import Layout, Net, nodes_of
from edaflow.model.result import Verdict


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
    loads = Counter(chain.from_iterable(map(nodes_of, filter(None, answer.routes))))
    if fault := (
        broken_route(answer, one_track=subset)
        or _other_nets(spec, answer)
        or (_stray(spec, answer) if subset else None)
        or _overuse(answer, loads)
    ):
        return _wrong(fault)
    routed = {net.name for net, route in zip(answer.nets, answer.routes, strict=True) if route}
    unrouted = [net.name for net in spec.nets or answer.nets if net.name not in routed]
    used, length = _wiring(answer.fabric, loads, len(routed))
    if width is not None and used > width:
        return _wrong(Fault(f"it uses track {used - 1}, and width {width} ends at {width - 1}"))
    if subset and width is None and unrouted:
        return _wrong(Fault(f"net {unrouted[0]} is not routed; give the width to allow that"))
    details = {"unrouted": unrouted, "width": used or None, "wirelength": length}
    cost = used if subset and width is None else len(unrouted)
    words = _words(len(routed), unrouted, used)
    if subset:
        words += "; each keeps to its global route"
    elif answer.fabric.edges is None:
        words += "; with no graph, nodes count as joined where they touch"
    return Verdict(True, words, cost, details)


def _wrong(fault: Fault) -> Verdict:
    where = f"line {fault.line}: " if fault.line else ""
    return Verdict(False, where + fault.cause)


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


def _stray(spec: Layout, answer: Layout) -> Fault | None:
    """The first step, between pins or channel segments, that a net's global route lacks."""
    numbers: dict[Hashable, int] = {}
    own, theirs = _segments(spec.fabric, numbers), _segments(answer.fabric, numbers)
    plans = dict(zip((net.name for net in spec.nets), spec.routes, strict=True))
    for net, route in zip(answer.nets, answer.routes, strict=True):
        steps = {(own[a], own[b]) for branch in plans[net.name] or () for a, b in pairwise(branch)}
        for branch in route or ():
            for a, b in pairwise(branch):
                if (theirs[a], theirs[b]) not in steps:
                    step = " to ".join(map(answer.fabric.describe, (a, b)))
                    return Fault(f"net {net.name} leaves its global route, from {step}")
    return None


def _segments(fabric: Fabric, numbers: dict[Hashable, int]) -> list[int]:
    """A number for each node, which all the tracks of a channel segment share."""
    return [
        numbers.setdefault((kind, place[:-1] if kind in CHANNELS else place), len(numbers))
        for kind, place in zip(fabric.kinds, fabric.all_places, strict=True)
    ]


def _overuse(layout: Layout, loads: Mapping[int, int]) -> Fault | None:
    capacities = layout.fabric.capacities
    overused = [node for node, load in loads.items() if load > capacities[node]]
    if not overused:
        return None
    node = overused[0]
    pairs = zip(layout.nets, layout.routes, strict=True)
    users = (net.name for net, route in pairs if node in nodes_of(route or ()))
    cause = (
        f"{layout.fabric.describe(node)} has room for {capacities[node]}, "
        f"but carries the nets {', '.join(users)}"
    )
    if layout.is_global:
        return Fault(f"{cause}; with every wire on track 0, this is a global routing")
    return Fault(cause + (f"; {len(overused)} nodes are overused" if overused[1:] else ""))


def _wiring(fabric: Fabric, loads: Mapping[int, int], routed: int) -> tuple[int, int]:
    """The tracks in use, and the length: a grid's edges and vias, a graph's steps, or tiles."""
    kinds = fabric.kinds
    if fabric.grid:
        return 0, sum(load for node, load in loads.items() if kinds[node] == Kind.LINK)
    if fabric.labels:
        return 0, sum(load for node, load in loads.items() if kinds[node] != Kind.LINK) - routed
    tracks = length = 0
    for node, load in loads.items():
        if kinds[node] in CHANNELS:
            x, y, x_high, y_high, _, track = fabric.place(node)
            tracks = max(tracks, track + 1)
            length += load * (x_high - x + y_high - y + 1)
    return tracks, length


def _words(routed: int, unrouted: list[str], width: int) -> str:
    words = f"{routed} nets are connected and overuse nothing"
    if routed == 1:
        words = "1 net is connected and overuses nothing"
    if width:
        words += f", on {width} track" + "s" * (width > 1)
    if unrouted:
        words += f"; {len(unrouted)} left unrouted"
    return words
