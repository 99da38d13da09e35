"""The shortest wiring on a grid, for as many nets as can be routed.

Prices follow the subgradient of the capacity rows, falling where there is room as well as rising
where there is none. They steer the nets, and by Lagrangian duality they also bound the length.
"""

from __future__ import annotations

from array import array
from operator import add, mul
from random import Random

from edaflow.engine.optimise import optimise
from edaflow.engine.state import State
from edaflow.kernels.route.maze import UNIT, Maze
from edaflow.routing import steps
from edaflow.routing.negotiator import FORBID, counts_as_wiring
from edaflow.routing.repair import Repair

FIRST_ROUNDS = 30  # of pricing; each later pass has twice as many
PASSES = 4
FIRST_STEP, LAST_STEP = 32, 2  # of a price, for each net too many
FIRST_PENALTY, LAST_PENALTY = 6, 8  # in 64ths of an edge's cost
CLOSING_ROUNDS = 150
CLOSING_GROWTH = 1.04  # of the penalty, each round
CLOSING_RISE = 8  # rounds, after which a price's step grows by one
MARGIN = 12  # tiles around a net's pins
POLISHES = 3


class Wiring:
    def __init__(self, repair: Repair) -> None:
        self.repair, self.negotiator, self.router = repair, repair.negotiator, repair.router
        self.layout = repair.layout
        self.nets = array("i", range(len(self.layout.nets)))
        self.random = Random(repair.run.seed)
        self.bound = 0  # on the length of any routing with as few unrouted nets as the best
        self.shortest: list[int] = []  # what each net needs on an empty grid

    @property
    def length(self) -> int:
        return self.negotiator.length // UNIT

    def price(self, rounds: int) -> None:
        """One pass: reroute every net as prices settle, then only those that clash."""
        negotiator, router = self.negotiator, self.router
        negotiator.leave_out(self.repair.spared)
        nets = array("i", [net for net in self.nets if net not in self.repair.spared])
        negotiator.maze.margin = MARGIN
        for done in range(rounds):
            progress = done / rounds
            step = round(FIRST_STEP * (LAST_STEP / FIRST_STEP) ** progress)
            router.reprice(step, step)
            self.random.shuffle(nets)
            penalty = FIRST_PENALTY * (LAST_PENALTY / FIRST_PENALTY) ** progress
            router.reroute(nets, int(penalty), True)
        prices = negotiator.maze.prices()
        for done in range(CLOSING_ROUNDS):
            if not router.reprice(LAST_STEP + done // CLOSING_RISE, 0):
                break
            negotiator.maze.margin = MARGIN + done
            router.reroute(router.clashing(), int(LAST_PENALTY * CLOSING_GROWTH**done), True)
        negotiator.keep_legal_part()
        if not negotiator.unrouted:
            self.bound = max(self.bound, self._priced_bound(prices))

    def shorten(self) -> None:
        """Call once the number of unrouted nets is final."""
        negotiator = self.negotiator
        self.shortest = self._distances(negotiator.lengths)
        routed = len(self.nets) - len(negotiator.unrouted)
        self.bound = max(self.bound, sum(sorted(self.shortest)[:routed]) // UNIT)
        self.polish()
        small = steps.is_small(self.layout)
        for done in range(1, 2 if small else PASSES):
            if self.length > self.bound and not negotiator.unrouted:
                self.price(FIRST_ROUNDS << done)
                self.polish()
        if small and self.length > self.bound:
            self.solve()

    def polish(self) -> None:
        """Move each net to the shortest route that is free."""
        negotiator, router = self.negotiator, self.router
        router.restore(negotiator.best)
        router.scale_prices(0)
        routed = array("i", sorted(set(self.nets) - set(negotiator.unrouted)))
        for _ in range(POLISHES if self.length > self.bound else 0):
            self.random.shuffle(routed)
            router.reroute(routed, FORBID, True)
            negotiator.keep()

    def solve(self) -> None:
        negotiator, run = self.negotiator, self.repair.run
        unrouted = len(negotiator.unrouted)
        # No net of a routing as short as the best can exceed its own least by more than this.
        slack = self.length - sum(self.shortest) // UNIT
        longest = None if unrouted else [least // UNIT + slack for least in self.shortest]
        whole = steps.Steps(self.layout, run.check, counts_as_wiring(self.layout.fabric), longest)
        whole.rcs.add_obstacles(self.repair.proofs)

        def observe(state: State) -> None:
            state.prove(self.bound)

        problem = whole.rcs.shortest(unrouted)
        start = whole.values(self.repair.best_routes())
        found = optimise(problem, run, start=start, observe=observe)
        negotiator.adopt(whole.routes(found.best or start))
        self.bound = max(self.bound, found.bound) if len(negotiator.unrouted) == unrouted else 0

    def _priced_bound(self, prices: array[int]) -> int:
        paid = sum(self._distances(array("i", map(add, self.negotiator.lengths, prices))))
        refund: int = sum(map(mul, prices, self.layout.fabric.capacities))
        return -((refund - paid) // UNIT)

    def _distances(self, lengths: array[int]) -> list[int]:
        """A tree is as long as the path to its farthest sink, and spans its pins' bounding box."""
        fabric = self.layout.fabric
        maze = Maze(fabric, lengths, False, self.negotiator.watch)
        maze.per_tile = UNIT
        distances = []
        for net in self.layout.nets:
            least = max((maze.distance(net.source, sink) or 0 for sink in net.sinks), default=0)
            if len(net.sinks) > 1:
                x, y, _, _, layer, _ = zip(
                    *map(fabric.place, (net.source, *net.sinks)), strict=True
                )
                least = max(least, UNIT * sum(max(axis) - min(axis) for axis in (x, y, layer)))
            distances.append(least)
        return distances
