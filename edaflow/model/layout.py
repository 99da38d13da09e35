"""A placed design: its fabric, its nets, and the routes that they have so far."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple

from edaflow.model.fabric import CHANNELS, PLACE_FIELDS, Fabric, Kind

if TYPE_CHECKING:
    from edaflow.model.circuit import Circuit

# A route is a tree, as branches of nodes. The first starts at the source, each later one at a node
# of an earlier one, and branch `i` ends at sink `i`. Only a checker may assume less of a route.
Route = tuple[tuple[int, ...], ...]


class Net(NamedTuple):
    name: str
    source: int
    sinks: tuple[int, ...]
    number: int  # as the file has it


@dataclass(frozen=True)
class Dialect:
    """How a VPR route file was written, so that an answer can be written the same way."""

    header: str
    pieces: tuple[tuple[int | None, str], ...]  # the text of each net; None if it needs no route
    routes: tuple[Route | None, ...]  # what those texts say
    numbered: bool  # whether lines start with `Node:`
    layered: bool
    ids: array[int]  # each node's number in the file; empty once they are the graph's own
    pads: frozenset[tuple[int, int]]  # the I/O tiles
    pin_names: Mapping[int, str]
    pin_indices: tuple[tuple[int, ...], ...]  # each net's `Net_pin_index` values, if it has any
    switches: Mapping[tuple[int, int], int]
    lines: array[int]  # of every node of every route, end to end


@dataclass(frozen=True, repr=False)
class Layout:
    """`routes[i]` is the route of `nets[i]`, or None. An answer is a layout with other routes."""

    fabric: Fabric
    nets: tuple[Net, ...] = ()
    routes: tuple[Route | None, ...] = ()
    dialect: Dialect | None = field(default=None, compare=False)
    path: str | None = field(default=None, compare=False)
    warnings: tuple[str, ...] = field(default=(), compare=False)

    @classmethod
    def from_networkx(
        cls,
        graph: Any,  # noqa: ANN401
        nets: Mapping[str, Sequence[Hashable]] | Iterable[Sequence[Hashable]],
        *,
        node_capacity: int | None = 1,
    ) -> Layout:
        """Each net lists its source and then its sinks, as nodes of any networkx graph.

        A node or an edge carries as many nets as its `capacity` attribute says. Without one, an
        edge carries any number, and a node `node_capacity`, where None means any number.
        """
        from edaflow.model.graph_layout import layout_of_graph

        return layout_of_graph(graph, nets, node_capacity)

    def on(self, graph: Layout) -> Layout:
        """This route file's nets and routes on a routing-resource graph, which they must fit."""
        from edaflow.model.fitting import fitted

        return fitted(self, graph)

    def __repr__(self) -> str:
        return (
            f"<Layout: {len(self.fabric)} nodes, {len(self.nets)} nets, "
            f"{len(self.unrouted)} unrouted>"
        )

    @cached_property
    def circuit(self) -> Circuit:
        """The blocks and nets. A layout does not know its logic, so only the structure is true."""
        from edaflow.model.block_circuit import circuit_of

        return circuit_of(self)

    @property
    def unrouted(self) -> list[str]:
        return [net.name for net, route in zip(self.nets, self.routes, strict=True) if not route]

    @cached_property
    def is_global(self) -> bool:
        """Whether this is a global routing, in which a wire stands for a whole channel segment."""
        tracks = self.fabric.places[PLACE_FIELDS - 1 :: PLACE_FIELDS]
        return self.fabric.edges is None and not any(
            track and kind in CHANNELS
            for kind, track in zip(self.fabric.kinds, tracks, strict=True)
        )

    @cached_property
    def loads(self) -> Mapping[int, int]:
        """How many nets use each node that any does."""
        return Counter(chain.from_iterable(nodes_of(route) for route in self.routes if route))

    @property
    def overused(self) -> list[int]:
        capacities = self.fabric.capacities
        return sorted(node for node, load in self.loads.items() if load > capacities[node])

    def paths(self, name: str) -> list[list[Hashable]]:
        """A net's path from its source to each sink; a networkx graph's are in its own nodes."""
        route = self.routes[self._positions[name]] or ()
        label, kinds = self.fabric.label, self.fabric.kinds
        return [[label(n) for n in path if kinds[n] != Kind.LINK] for path in paths_of(route)]

    @cached_property
    def _positions(self) -> Mapping[str, int]:
        return {net.name: at for at, net in enumerate(self.nets)}


def nodes_of(route: Route) -> set[int]:
    return set(chain.from_iterable(route))


def exits_of(route: Route) -> set[int]:
    """The nodes that the source drives: in VPR, the net's output pins."""
    return {branch[1] for branch in route if branch[0] == route[0][0] and len(branch) > 1}


def paths_of(route: Route) -> list[tuple[int, ...]]:
    """The path from the source to each sink. Raises `KeyError` if a branch hangs from nothing."""
    paths: list[tuple[int, ...]] = []
    reached: dict[int, tuple[int, int]] = {}  # node: a path through it, and its position there
    for branch in route:
        which, depth = reached[branch[0]] if paths else (0, 0)
        paths.append(paths[which][:depth] + branch if paths else branch)
        for position, node in enumerate(branch, depth):
            reached.setdefault(node, (len(paths) - 1, position))
    return paths


def route_of(paths: Iterable[Sequence[int]], *, own_ends: bool = False) -> Route:
    """Join paths from one source into a tree: each leaves it at its last node that is in it.

    With `own_ends`, a path gets a branch of its own even if an earlier one reached its last node.
    """
    branches = []
    tree: set[int] = set()
    for path in paths:
        fork = max(len(path) - 1 - own_ends, 0)
        while fork and path[fork] not in tree:
            fork -= 1
        branches.append(tuple(path[fork:]))
        tree.update(branches[-1])
    return tuple(branches)
