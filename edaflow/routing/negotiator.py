"""Drives the negotiation kernel, and keeps the best legal routing that it has passed through."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from edaflow.kernels.route.maze import UNIT, Maze
from edaflow.kernels.route.negotiation import Router
from edaflow.kernels.watch import Watch
from edaflow.model.fabric import UNLIMITED, Fabric, Kind
from edaflow.model.layout import Layout, Net, Route, exits_of
from edaflow.model.rows import Rows
from edaflow.model.run import Run

FORBID = -1  # as a penalty
MARGIN = 8  # tiles around a net's terminals, in which its routes are sought first
RISE = UNIT // 2  # of a node's price, in each round that it is overused
LEFT_OUT_AT_ONCE = 8  # one in so many of the clashing nets, before they are ranked again
FADE_EVERY, FADE_TO = 10, 97  # rounds, and percent of each price


class Manner(NamedTuple):
    """Penalties are for one net too many on a node, in 64ths of the node's cost."""

    first_penalty: int
    last_penalty: int
    afresh_every: int  # rounds; a net that starts afresh can change its pin and its trunk


STRICT = Manner(4000, 8000, 4)  # disturbs few nets
PATIENT = Manner(100, 4000, 1)  # finds routings that are harder to find


def counts_as_wiring(fabric: Fabric) -> bytes:
    """A 1 for each node that has a length: a grid's links, and otherwise all but links."""
    links = fabric.grid is not None
    return fabric.kinds.translate(bytes((kind == Kind.LINK) == links for kind in range(256)))


class Negotiator:
    """The router's trees may overuse nodes. `best` never does, and leaves out the `unrouted`."""

    def __init__(self, layout: Layout, run: Run) -> None:
        self.layout, self.run = layout, run
        fabric = layout.fabric
        self.is_vpr = layout.dialect is not None
        self.watch = Watch(run.check)
        self.lengths = array("i", list(counts_as_wiring(fabric).replace(b"\1", bytes([UNIT]))))
        self.maze = Maze(fabric, self.lengths, self.is_vpr, self.watch)
        self.maze.per_tile, self.maze.margin = UNIT + 1, MARGIN
        terminals = Rows.of((net.source, *net.sinks) for net in layout.nets)
        # VPR may have reserved a block's other output pins, so a net takes no more than it had.
        self.exits = array("i", [self._exits(route) for route in layout.routes])
        self.router = Router(self.maze, fabric.kinds, terminals, self.exits, run.seed, self.watch)
        self.originals = [tree_of(route) for route in layout.routes]
        for net, tree in enumerate(self.originals):
            self.router.set_tree(net, tree)
        self.bound = 0
        self.best, self.unrouted = self.router.save(), list(range(len(layout.nets)))
        self.length = -1  # of `best`, once a legal routing has been kept
        self.keep_legal_part(refill=False)

    def _exits(self, route: Route | None) -> int:
        return len(exits_of(route)) if self.is_vpr and route else UNLIMITED

    @property
    def closed(self) -> bool:
        return len(self.unrouted) == self.bound

    def prove(self, bound: int) -> None:
        self.bound = max(self.bound, bound)
        self.run.report(len(self.unrouted), self.bound)

    def keep(self) -> None:
        """Keep the present trees, which are legal, if they are the best so far."""
        unrouted, length = self.router.left_out(), self.router.length()
        if self.length < 0 or (len(unrouted), length) < (len(self.unrouted), self.length):
            self.best, self.unrouted, self.length = self.router.save(), unrouted, length
            self.run.report(len(unrouted), self.bound)

    def keep_legal_part(self, *, refill: bool = True) -> None:
        """Offer what is left without the nets that clash most, less those that fit elsewhere."""
        router = self.router
        present = router.save()
        clashing = list(router.clashing())
        while clashing:
            clashing.sort(key=router.clash_count)
            for _ in range(1 + len(clashing) // LEFT_OUT_AT_ONCE):
                if router.clash_count(net := clashing.pop()):
                    self.leave_out([net])
            clashing = [net for net in clashing if router.clash_count(net)]
        self.keep()
        if refill:
            router.reroute(array("i", router.left_out()), FORBID, True)
            self.keep()
        router.restore(present)

    def leave_out(self, nets: Iterable[int]) -> None:
        for net in nets:
            self.router.set_tree(net, array("i"))

    def bring_in(self, nets: Iterable[int]) -> array[int]:
        """Route these nets, over others if need be. Returns those that have no route at all."""
        return self.router.reroute(array("i", nets), PATIENT.first_penalty, True)

    def settle(
        self, rounds: int, manner: Manner, after_round: Callable[[Sequence[int]], object] = len
    ) -> None:
        """Negotiate among the nets that have trees, until they agree or the rounds are up.

        The penalty rises over the `rounds`, so more of them make for a more patient search.
        """
        router = self.router
        first, last, afresh_every = manner
        for done in range(rounds):
            if not (clashing := router.clashing()):
                break
            router.reprice(RISE, 0)
            if done % FADE_EVERY == FADE_EVERY - 1:
                router.scale_prices(FADE_TO)
            penalty = first * (last / first) ** (done / rounds)
            router.reroute(clashing, int(penalty), done % afresh_every == afresh_every - 1)
            after_round(clashing)
        self.keep_legal_part()

    def adopt(self, routes: dict[int, Route | None]) -> None:
        """Offer the best routing with these changes, which are legal."""
        self.router.restore(self.best)
        for net, route in routes.items():
            self.router.set_tree(net, tree_of(route))
        self.keep()

    def route(self, net: int) -> Route | None:
        """The net's present tree."""
        tree = self.router.tree_of(net)
        if tree == self.originals[net]:
            return self.layout.routes[net]
        return _route_of_tree(tree, self.layout.nets[net]) if tree else None

    def answer(self) -> Layout:
        """The best routing, in which every net that can has gone back to its own route."""
        router, originals = self.router, self.originals
        router.restore(self.best)
        moved = [net for net, tree in enumerate(originals) if tree and tree != router.tree_of(net)]
        count = -1
        while len(moved) != count:
            count, moved = len(moved), [net for net in moved if not self._goes_back(net)]
        return replace(self.layout, routes=tuple(map(self.route, range(len(originals)))))

    def _goes_back(self, net: int) -> bool:
        tree = self.router.tree_of(net)
        self.router.set_tree(net, self.originals[net])
        if clashes := self.router.clash_count(net):
            self.router.set_tree(net, tree)
        return not clashes


def tree_of(route: Route | None) -> array[int]:
    """A route as the kernel holds it: each node, then the position of its parent."""
    if not route:
        return array("i")
    entries = [route[0][0], -1]
    position = {route[0][0]: 0}
    for branch in route:
        for parent, node in pairwise(branch):
            position[node] = len(entries) >> 1
            entries += node, position[parent]
    return array("i", entries)


def _route_of_tree(tree: array[int], net: Net) -> Route:
    nodes, parents = tree[::2], tree[1::2]
    ends: dict[int, list[int]] = {sink: [] for sink in net.sinks}
    for at, node in enumerate(nodes):
        if node in ends:
            ends[node].append(at)
    paths = []
    joined = {0}
    for sink in net.sinks:
        path = [ends[sink].pop(0)]
        while path[-1] not in joined:
            joined.add(path[-1])
            path.append(parents[path[-1]])
        paths.append(tuple(nodes[at] for at in reversed(path)))
    return tuple(paths) or ((net.source,),)
