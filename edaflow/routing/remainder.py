"""Gives the engine what negotiation leaves: the nets in dispute, and every path that they tried.

These are only some of the possible routes, so nothing that the engine proves here is a bound.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable

from edaflow.engine.optimise import optimise
from edaflow.model.layout import Route, exits_of, nodes_of, paths_of, route_of
from edaflow.model.problem import Problem
from edaflow.routing.negotiator import Negotiator
from edaflow.routing.rcs import Candidates, Obstacle, rcs_on

MOST_ENTRIES = 1_500_000  # nodes over all candidates


class Remainder:
    """Candidates accumulate, over any number of negotiations."""

    def __init__(self, negotiator: Negotiator) -> None:
        self.negotiator = negotiator
        self.tried: dict[int, dict[Route, None]] = {}
        self.entries = 0

    def note(self, nets: Iterable[int]) -> None:
        """Take the present trees of these nets as candidates."""
        for net in nets if self.entries < MOST_ENTRIES else ():
            if route := self.negotiator.route(net):
                self.tried.setdefault(net, {})[route] = None
                self.entries += sum(map(len, route)) * min(len(route), 4)

    def solve(self, obstacles: Iterable[Obstacle], work: int) -> None:
        negotiator = self.negotiator
        choice = _Choice(self, obstacles, negotiator.run.check)
        found = optimise(choice.problem, negotiator.run, start=choice.start, work_limit=work)
        if found.best is not None and found.best != choice.start:
            negotiator.adopt(choice.routes(found.best))

    def problem(self, obstacles: Iterable[Obstacle]) -> Problem:
        return _Choice(self, obstacles, lambda: None).problem


class _Choice:
    """The formulation, in which the other nets keep their best routes."""

    def __init__(
        self, remainder: Remainder, obstacles: Iterable[Obstacle], check: Callable[[], object]
    ) -> None:
        negotiator = remainder.negotiator
        layout = negotiator.layout
        negotiator.router.restore(negotiator.best)
        self.candidates = Candidates()
        self.options: dict[int, list[dict[Route, int]]] = {}  # the variables of each connection
        taken: Counter[int] = Counter()
        chosen = []
        for net in range(len(layout.nets)):
            check()
            best = negotiator.route(net)
            if net in remainder.tried:
                routes = [*([best] if best else []), *remainder.tried[net]]
                firsts = self._add(net, routes, negotiator.is_vpr)
                chosen += firsts if best else []
            elif best:
                taken.update(nodes_of(best))
        capacities = layout.fabric.capacities
        rcs = rcs_on(self.candidates, lambda node: capacities[node] - taken[node], check)
        rcs.add_obstacles(obstacles)
        self.problem, self.start = rcs.fewest_unrouted(), rcs.values(chosen)

    def _add(self, net: int, routes: list[Route], is_vpr: bool) -> list[int]:
        """Returns the variables of the first route."""
        sinks = [branch[-1] for branch in routes[0]]
        connections: list[Iterable[Route]]
        if len(set(sinks)) < len(sinks):  # two pins of one class: paths that mix could merge
            connections = [routes]
        else:
            pins = exits_of(routes[0])
            pool = [paths_of(route) for route in routes]
            connections = [
                [(path,) for path in paths if not is_vpr or path[1] in pins]
                for paths in zip(*pool, strict=True)
            ]
        self.options[net] = []
        for options in map(dict.fromkeys, connections):
            variables = self.candidates.connect(net, map(nodes_of, options))
            self.options[net].append(dict(zip(options, variables, strict=True)))
        return [next(iter(options.values())) for options in self.options[net]]

    def routes(self, values: bytes) -> dict[int, Route | None]:
        routes: dict[int, Route | None] = {}
        for net, connections in self.options.items():
            parts = [
                next((part for part, variable in options.items() if values[variable - 1]), ())
                for options in connections
            ]
            whole = parts[0] if len(parts) == 1 else route_of(part[0] for part in parts if part)
            routes[net] = whole if all(parts) else None
        return routes
