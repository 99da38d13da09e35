"""The fewest unrouted nets on a graph: cheap proofs, then negotiation, then the engine.

Each round is more patient than the one before, and leaves the engine more candidates.
"""

from __future__ import annotations

from collections.abc import Iterable
from random import Random

from edaflow.engine.optimise import optimise
from edaflow.engine.state import State
from edaflow.model.layout import Route, exits_of
from edaflow.model.problem import Problem
from edaflow.routing import steps
from edaflow.routing.approaches import local_core
from edaflow.routing.negotiator import FORBID, MARGIN, PATIENT, STRICT, Negotiator
from edaflow.routing.obstacles import Clearing
from edaflow.routing.proofs import Proof, Prover
from edaflow.routing.rcs import Obstacle
from edaflow.routing.remainder import Remainder

FIRST_ROUNDS = 100  # of negotiation; each later attempt has twice as many
MOST_ATTEMPTS = 10
ATTEMPTS_ONCE_IMPOSSIBLE = 3  # the question is answered, and what remains is the partial routing
ENGINE_TICKS = 40_000_000  # in the first attempt
CLEARING_TICKS = 5 * ENGINE_TICKS  # to turn the obstacles into a bound
PRICES_KEPT = 25  # percent, into a new attempt: enough to recall where the trouble was
NOTED_ROUNDS = 12  # of negotiation, whose routes become candidates in the first attempt
WINDOWS = {1: (1, 3), 3: (2, 3), 4: (1, 4), 6: (2, 4)}  # attempt: a local core's radius and steps


class Repair:
    def __init__(self, negotiator: Negotiator) -> None:
        self.negotiator, self.router, self.run = negotiator, negotiator.router, negotiator.run
        self.layout = negotiator.layout
        self.prover = Prover(self.layout, self.run.check)
        self.remainder = Remainder(negotiator)
        self.proofs: dict[Obstacle, Proof] = {}
        self.spared: set[int] = set()  # the fewest nets that clear the obstacles
        self.hopeless: set[int] = set()  # nets for which the router finds no tree at all
        self.random = Random(self.run.seed)
        self.impossible_since: int | None = None

    @property
    def plainest_proof(self) -> Proof | None:
        return max(self.proofs.values(), key=lambda proof: proof.obstacle.least, default=None)

    def begin(self) -> None:
        """Give every net a tree, move those that clash to free nodes, and try the cheap proofs."""
        negotiator, router = self.negotiator, self.router
        self.hopeless = set(negotiator.bring_in(router.left_out()))
        stuck = router.reroute(router.clashing(), FORBID, False)
        negotiator.keep_legal_part()
        if not negotiator.closed:
            self.hopeless.update(negotiator.bring_in(net for net in stuck if self._is_shut(net)))
            self.learn(self.prover.unreachable(negotiator.maze, sorted(self.hopeless)))
        if not negotiator.closed:
            self.learn(self.prover.block_cuts(router.clashing()))

    def _is_shut(self, net: int) -> bool:
        capacities = self.layout.fabric.capacities
        return not all(map(capacities.__getitem__, self.router.tree_of(net)[::2]))

    def search(self) -> None:
        negotiator = self.negotiator
        small = steps.is_small(self.layout)
        for attempt in range(MOST_ATTEMPTS):
            stages = (self.route_all, self.seek_proofs, self.route_more)
            for stage in (*stages, self.solve_whole if small else self.solve_remainder):
                if negotiator.closed:
                    return
                stage(attempt)
            if negotiator.bound and self.impossible_since is None:
                self.impossible_since = attempt
            since = self.impossible_since
            if since is not None and attempt + 1 - since >= ATTEMPTS_ONCE_IMPOSSIBLE and not small:
                return

    def learn(self, proofs: Iterable[Proof]) -> None:
        known = len(self.proofs)
        for proof in proofs:
            self.proofs.setdefault(proof.obstacle, proof)
            self.negotiator.prove(proof.obstacle.least)
        if len(self.proofs) > known:
            clearing = Clearing(self.proofs)
            start = clearing.values(set(self.negotiator.unrouted))
            found = optimise(clearing.problem, self.run, start=start, work_limit=CLEARING_TICKS)
            self.negotiator.prove(found.bound)
            self.spared = clearing.chosen(found.best or start)

    def route_all(self, attempt: int) -> None:
        """Negotiate among all the nets but those that the proofs call for."""
        negotiator = self.negotiator
        negotiator.leave_out(self.spared | self.hopeless)
        negotiator.bring_in(sorted(set(self.router.left_out()) - self.spared - self.hopeless))
        self.router.scale_prices(PRICES_KEPT)
        negotiator.maze.margin = MARGIN << attempt
        negotiator.settle(FIRST_ROUNDS << attempt, PATIENT if attempt else STRICT)

    def seek_proofs(self, attempt: int) -> None:
        """The prices now show where the trouble is."""
        prices = self.negotiator.maze.prices()
        if attempt % 2 == 0:
            nets = range(len(self.layout.nets))
            left_out = set(self.router.left_out())
            paying = [net for net in nets if net in left_out or self.router.congestion(net)]
            self.learn(self.prover.tolls(prices, paying))
        if self.negotiator.is_vpr and not self.negotiator.bound and attempt in WINDOWS:
            proof = local_core(self.run, self.prover, prices.index(max(prices)), *WINDOWS[attempt])
            self.learn([proof] if proof else [])

    def route_more(self, attempt: int) -> None:
        """Do without one net fewer than the best routing does, and exchange which ones."""
        negotiator, router = self.negotiator, self.router
        router.restore(negotiator.best)
        failures = 0
        while failures < 2 << attempt and not negotiator.closed:
            out = [net for net in router.left_out() if net not in self.hopeless]
            if not out:
                return
            back = self.random.choice(out)
            negotiator.bring_in([back])
            cost = len(negotiator.unrouted)
            negotiator.settle(FIRST_ROUNDS // 2, PATIENT if attempt else STRICT)
            if len(negotiator.unrouted) < cost:
                router.restore(negotiator.best)
                continue
            failures += 1
            if clashing := [net for net in router.clashing() if net != back]:
                negotiator.leave_out([max(clashing, key=self._burden)])

    def _burden(self, net: int) -> float:
        return self.router.congestion(net) * (1 + self.random.random())

    def solve_remainder(self, attempt: int) -> None:
        self.gather_candidates(NOTED_ROUNDS * (attempt + 1))
        if not self.negotiator.closed:
            self.remainder.solve(self.proofs, ENGINE_TICKS * (attempt + 1))

    def gather_candidates(self, rounds: int) -> None:
        negotiator = self.negotiator
        self.router.restore(negotiator.best)
        unrouted = negotiator.unrouted
        negotiator.bring_in(unrouted)
        self.remainder.note(unrouted)
        negotiator.settle(rounds, PATIENT, self.remainder.note)

    def solve_whole(self, attempt: int) -> None:
        """With every route among the candidates, the engine's bound is one for the design."""
        negotiator = self.negotiator
        whole = steps.Steps(self.layout, self.run.check)
        whole.rcs.add_obstacles(self.proofs)

        def observe(state: State) -> None:
            state.prove(min(negotiator.bound, state.limit))
            negotiator.prove(state.bound)

        found = optimise(
            whole.rcs.fewest_unrouted(),
            self.run,
            start=whole.values(self.best_routes()),
            work_limit=ENGINE_TICKS << 2 * attempt,
            observe=observe,
        )
        routes = whole.routes(found.best or b"")
        if found.limit < len(negotiator.unrouted) and all(map(self._allowed, routes.items())):
            negotiator.adopt(routes)

    def best_routes(self) -> list[Route | None]:
        self.router.restore(self.negotiator.best)
        return [self.negotiator.route(net) for net in range(len(self.layout.nets))]

    def _allowed(self, entry: tuple[int, Route | None]) -> bool:
        """Single steps know nothing of VPR's reserved pins, or of two pins of one class."""
        net, route = entry
        if not (route and self.negotiator.is_vpr):
            return True
        return len(exits_of(route)) <= self.negotiator.exits[net] and min(map(len, route)) > 1

    def problem(self) -> Problem:
        """The formulation as it stands: whole for a small graph, and else with what was tried."""
        if steps.is_small(self.layout):
            whole = steps.Steps(self.layout, lambda: None)
            whole.rcs.add_obstacles(self.proofs)
            return whole.rcs.fewest_unrouted()
        for net, route in enumerate(self.best_routes()):
            for known in filter(None, (route, self.layout.routes[net])):
                self.remainder.tried.setdefault(net, {})[known] = None
        return self.remainder.problem(self.proofs)
