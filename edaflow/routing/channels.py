"""A global routing as connections that need tracks, and the way back to a detailed routing.

The model: switch boxes are of the subset kind, so a connection keeps one track along its whole
global route; pins reach every track; and a net may leave its source pin on several tracks.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from edaflow.checkers.continuity import broken_route
from edaflow.kernels.route.conflicts import conflict_graph
from edaflow.kernels.watch import Watch
from edaflow.model.errors import InputError
from edaflow.model.fabric import CHANNELS, PLACE_FIELDS, Fabric, Kind
from edaflow.model.layout import Layout, Route, paths_of, route_of
from edaflow.model.rows import Rows
from edaflow.routing.rcs import Candidates, Rcs

NO_TRACK = -1


class Channels:
    """Connection `c` is of the net `nets[c]`, and runs through the nodes `segments[c]`.

    An assignment is an array with each connection's track, or `NO_TRACK`.
    """

    def __init__(self, layout: Layout) -> None:
        _check_global(layout)
        self.layout = layout
        self.paths: list[tuple[int, ...]] = []
        self.segments, self.nets = Rows(), array("i")
        self.of_net: list[range] = []
        self._graph: Rows | None = None
        kinds = layout.fabric.kinds
        for net, route in enumerate(layout.routes):
            paths = paths_of(route or ())
            self.of_net.append(range(len(self.paths), len(self.paths) + len(paths)))
            self.paths += paths
            for path in paths:
                self.segments.append([node for node in path if kinds[node] in CHANNELS])
                self.nets.append(net)
        self.every = array("i", range(len(self.nets)))
        loads = layout.loads
        self.density = max((loads[node] for node in loads if kinds[node] in CHANNELS), default=0)

    def first_fit(self) -> array[int]:
        """An assignment that needs no conflict graph: each net takes the lowest free track."""
        taken = [0] * len(self.layout.fabric)
        tracks = array("i")
        for connections in self.of_net:
            starts = self.segments.starts
            nodes = self.segments.literals[starts[connections.start] : starts[connections.stop]]
            used = 0
            for node in nodes:
                used |= taken[node]
            lowest = ~used & (used + 1)
            for node in nodes:
                taken[node] |= lowest
            tracks.extend([lowest.bit_length() - 1] * len(connections))
        return tracks

    def conflict_graph(self, watch: Watch) -> Rows:
        """The first call builds it."""
        if self._graph is None:
            self._graph = conflict_graph(self.segments, self.nets, len(self.layout.fabric), watch)
        return self._graph

    def unrouted(self, tracks: Sequence[int]) -> set[int]:
        return {net for net, track in zip(self.nets, tracks, strict=True) if track == NO_TRACK}

    def without(self, connections: Iterable[int], nets: Collection[int]) -> array[int]:
        return array("i", [c for c in connections if self.nets[c] not in nets])

    def detailed(self, tracks: Sequence[int]) -> Layout:
        """The layout with a node for each track in use, and with no route for a broken net."""
        layout, fabric = self.layout, self.layout.fabric
        kinds, places = bytearray(fabric.kinds), fabric.places[:]
        wires: dict[tuple[int, int], int] = {}
        segment_of = list(range(len(fabric)))

        def on_track(node: int, track: int) -> int:
            if (node, track) not in wires:
                wires[node, track] = len(kinds)
                kinds.append(kinds[node])
                places.extend(fabric.places[PLACE_FIELDS * node : PLACE_FIELDS * (node + 1)])
                places[-1] = track
                segment_of.append(node)
            return wires[node, track]

        def path(connection: int) -> Sequence[int]:
            nodes, track = self.paths[connection], tracks[connection]
            return [on_track(n, track) if track and kinds[n] in CHANNELS else n for n in nodes]

        broken = self.unrouted(tracks)
        routes = tuple(
            None if net in broken else route_of(map(path, connections), own_ends=True)
            for net, connections in enumerate(self.of_net)
        )
        capacities = array("i", map(fabric.capacities.__getitem__, segment_of))
        wider = replace(fabric, kinds=bytes(kinds), capacities=capacities, places=places)
        return _with_fabric(layout, wider, routes, segment_of)


class TrackProblem:
    """The RCS formulation for some connections. A candidate is a connection on one track.

    Tracks are interchangeable, so connection `i` of `clique` gets track `i` as its only candidate.
    """

    def __init__(
        self,
        channels: Channels,
        connections: Iterable[int],
        width: int,
        clique: Sequence[int],
        check: Callable[[], object],
    ) -> None:
        self.channels, self.width = channels, width
        self.fixed = {connection: track for track, connection in enumerate(clique[:width])}
        self.variables: dict[int, range] = {}
        candidates = Candidates()
        slots: dict[int, int] = {}  # each segment's first resource
        for connection in sorted(connections):
            check()
            firsts = [
                slots.setdefault(n, width * len(slots)) for n in channels.segments[connection]
            ]
            only = self.fixed.get(connection)
            tracks = range(width) if only is None else range(only, only + 1)
            net = channels.nets[connection]
            self.variables[connection] = candidates.connect_on_tracks(net, firsts, tracks)
        self.rcs = Rcs(candidates, array("i", [1]) * (width * len(slots)), check)

    def on_track(self, connections: Iterable[int], track: int) -> list[int]:
        """The variables of those that have this track as a candidate."""
        return [
            self.variables[c][0 if c in self.fixed else track]
            for c in connections
            if self.fixed.get(c, track) == track
        ]

    def tracks(self, values: bytes) -> array[int]:
        tracks = array("i", [NO_TRACK]) * len(self.channels.nets)
        for connection, variables in self.variables.items():
            if (at := values.find(1, variables.start - 1, variables.stop - 1)) >= 0:
                tracks[connection] = self.fixed.get(connection, at + 1 - variables.start)
        return tracks

    def values(self, tracks: Sequence[int]) -> bytes:
        """An assignment's whole nets, with the tracks renamed to suit the clique."""
        nets = self.channels.nets
        broken = {nets[c] for c in self.variables if tracks[c] == NO_TRACK}
        name = {tracks[c]: track for c, track in self.fixed.items() if nets[c] not in broken}
        unnamed = sorted(set(range(self.width)) - name.keys())
        name.update(zip(unnamed, sorted(set(range(self.width)) - set(name.values())), strict=True))
        return self.rcs.values(
            variables[0 if connection in self.fixed else name[tracks[connection]]]
            for connection, variables in self.variables.items()
            if nets[connection] not in broken
        )


def _check_global(layout: Layout) -> None:
    fabric = layout.fabric
    if not layout.is_global:
        cause = "it is a detailed routing, not a global one; to repair it, give its graph (--graph)"
        raise InputError(cause, layout.path)
    if fault := broken_route(layout):
        raise InputError(fault.cause, layout.path, fault.line)
    for node in layout.overused:
        if fabric.kinds[node] in (Kind.IPIN, Kind.OPIN):
            cause = f"{layout.loads[node]} nets share {fabric.describe(node)}, so no width can do"
            raise InputError(f"{cause}: the global routing itself has failed", layout.path)


def _with_fabric(
    layout: Layout, fabric: Fabric, routes: tuple[Route | None, ...], segment_of: list[int]
) -> Layout:
    """New tracks get numbers past the file's own, and the switches of their segments."""
    old = layout.dialect
    assert old is not None
    first = max(old.ids, default=0) + 1
    ids = old.ids + array("i", range(first, first + len(fabric) - len(old.ids)))
    switches = {
        (node, successor): old.switches.get((segment_of[node], segment_of[successor]), 0)
        for route in (routes if old.switches else ())
        for branch in route or ()
        for node, successor in pairwise(branch)
    }
    dialect = replace(old, ids=ids, switches=switches)
    return Layout(fabric, layout.nets, routes, dialect, layout.path)
