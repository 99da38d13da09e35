"""Cheap proofs that nets cannot all be routed on a graph, whatever routes they take."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from edaflow.kernels.route.flows import Cuts
from edaflow.kernels.route.maze import Maze
from edaflow.kernels.watch import Watch
from edaflow.model.fabric import Fabric, Kind
from edaflow.model.layout import Layout
from edaflow.routing.rcs import Obstacle
from edaflow.routing.words import listed

REACH = 600  # nodes around a block, in which to look for a cut
TOLL_TICKS = 400_000_000  # for one set of tolls
TOLLED = (2, 8, 0)  # 1 on each node above a half, then an eighth, of the top price; then the prices
MOST_PLACES = 12  # in a reason


class Proof(NamedTuple):
    obstacle: Obstacle
    reason: str
    nodes: Sequence[int]  # where it is


class _TooLong(Exception):  # noqa: N818
    pass


class Prover:
    def __init__(self, layout: Layout, check: Callable[[], object]) -> None:
        self.layout, self.fabric, self.check = layout, layout.fabric, check

    @cached_property
    def inward(self) -> Cuts:
        return self._cuts(inward=True)

    @cached_property
    def outward(self) -> Cuts:
        return self._cuts(inward=False)

    def _cuts(self, *, inward: bool) -> Cuts:
        assert self.fabric.edges is not None
        return Cuts(self.fabric.edges, self.fabric.capacities, inward, Watch(self.check))

    def names(self, nets: Iterable[int]) -> str:
        return listed(self.layout.nets[net].name for net in sorted(nets))

    def unreachable(self, maze: Maze, suspects: Iterable[int]) -> Iterator[Proof]:
        name = self.fabric.describe
        for at in suspects:
            net = self.layout.nets[at]
            for sink in net.sinks or [net.source]:
                if maze.distance(net.source, sink) is None:
                    reason = f"net {net.name} has no path from {name(net.source)} to {name(sink)}"
                    yield Proof(Obstacle(frozenset([at]), 1), reason, [sink])
                    break

    def block_cuts(self, suspects: Iterable[int]) -> Iterator[Proof]:
        """Look at each pin class and each tile that two or more of the suspects enter or leave."""
        suspected = set(suspects)
        for inward in (True,) if self.fabric.grid else (True, False):
            for block, far_ends in self._blocks(inward):
                if len(suspected & far_ends.keys()) < 2:
                    continue
                cuts = self.inward if inward else self.outward
                found = cuts.bottleneck(array("i", block), array("i", far_ends.values()), REACH)
                if found is not None:
                    nets = list(far_ends)
                    yield self._cut_proof(block, found[0], [nets[at] for at in found[1]], inward)

    def _blocks(self, inward: bool) -> Iterator[tuple[list[int], dict[int, int]]]:
        """Groups of terminals, and for each net that has one there, a terminal at its other end."""
        fabric = self.fabric
        nodes: dict[Hashable, dict[int, None]] = defaultdict(dict)
        far_ends: dict[Hashable, dict[int, int]] = defaultdict(dict)
        for at, net in enumerate(self.layout.nets):
            entering = [(sink, net.source) for sink in net.sinks]
            leaving = [(net.source, sink) for sink in net.sinks[:1]]
            # A grid's edges run both ways, so a net that leaves a cell may as well enter it.
            for near, far in entering + leaving if fabric.grid else entering if inward else leaving:
                for key in (near,) if fabric.labels else (near, fabric.place(near)[:2]):
                    nodes[key][near] = None
                    far_ends[key][at] = far
        for group, block in nodes.items():
            if isinstance(group, int) or len(block) > 1:
                yield list(block), far_ends[group]

    def _cut_proof(self, block: list[int], cut: array[int], nets: list[int], inward: bool) -> Proof:
        fabric = self.fabric
        room = sum(fabric.capacities[node] for node in cut)
        way = "in or out" if fabric.grid else "in" if inward else "out"
        reason = f"{block_words(fabric, block[0])} needs {len(nets)} nets, but at most {room} "
        reason += f"can get {way}: {self.names(nets)}"
        if self.layout.dialect is not None:
            cuts = self.inward if inward else self.outward
            pins = sorted({pin for node in block for pin in cuts.neighbours(node)})
            reason += f". Its pins are {listed(_pin_words(fabric, pin) for pin in pins)}"
            if dead := [pin for pin in pins if not cuts.neighbours(pin)]:
                reason += f"; no wire meets {listed(_pin_words(fabric, pin) for pin in dead)}"
        if cut:
            reason += f". Every way {way} passes {listed(map(fabric.describe, cut), MOST_PLACES)}"
        return Proof(Obstacle(frozenset(nets), len(nets) - room), reason, block)

    def tolls(self, prices: array[int], nets: Sequence[int]) -> Iterator[Proof]:
        """Put tolls on the dearest nodes. If the nets' cheapest paths must pay more than those
        nodes can take in at full load, the nets do not fit (Onaga and Kakusho; Iri).
        """
        top = max(prices)
        for share in TOLLED if top else ():
            tolls = array("i", [price * share > top for price in prices]) if share else prices
            with suppress(_TooLong):
                if proof := self._toll_proof(tolls, nets, is_cut=share > 0):
                    yield proof

    def _toll_proof(self, tolls: array[int], nets: Sequence[int], *, is_cut: bool) -> Proof | None:
        def check() -> None:
            self.check()
            if watch.work > TOLL_TICKS:
                raise _TooLong

        watch = Watch(check)
        fabric = self.fabric
        maze = Maze(fabric, tolls, False, watch)
        nodes = [node for node, toll in enumerate(tolls) if toll]
        room = sum(tolls[node] * fabric.capacities[node] for node in nodes)
        dues = {}
        for at in nets:
            net = self.layout.nets[at]
            farthest = max((maze.distance(net.source, sink) or 0 for sink in net.sinks), default=0)
            if due := tolls[net.source] + farthest:
                dues[at] = due
        total = left = sum(dues.values())
        least = 0
        for due in sorted(dues.values(), reverse=True):
            least += left > room
            left -= due
        if not least:
            return None
        places = listed(map(fabric.describe, nodes), MOST_PLACES)
        if is_cut:
            reason = f"{len(dues)} nets must pass these {total} times, and there is room for {room}"
        else:
            reason = f"{len(dues)} nets need more of these than there is, even if nets could split"
        reason += f": {places}. The nets are {self.names(dues)}"
        return Proof(Obstacle(frozenset(dues), least), reason, nodes)


def block_words(fabric: Fabric, terminal: int) -> str:
    if fabric.kinds[terminal] == Kind.JUNCTION:
        return fabric.describe(terminal)
    place = fabric.place(terminal)
    kind = fabric.blocks.get((place.x, place.y, place.layer))
    return f"block ({place.x},{place.y})" + (f" of type {kind.name}" if kind else "")


def _pin_words(fabric: Fabric, pin: int) -> str:
    place = fabric.place(pin)
    kind = fabric.blocks.get((place.x, place.y, place.layer))
    return kind.pins.get(place.ptc, str(place.ptc)) if kind else str(place.ptc)
