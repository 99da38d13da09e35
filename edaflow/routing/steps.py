"""The RCS formulation with single steps as candidates, which leaves out no route.

A connection takes a step into its sink, and enters each node on the way as often as it leaves it.
Liveness and exclusivity are as ever. Its size, connections times edges, suits small graphs.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise

from edaflow.model.fabric import Fabric, Kind
from edaflow.model.layout import Layout, Route, paths_of, route_of
from edaflow.routing.rcs import Candidates, Rcs

MOST_STEPS = 150_000  # connections times edges

Step = tuple[int, ...]  # a node, any link, and the next node


def is_small(layout: Layout) -> bool:
    fabric = layout.fabric
    edges = len(fabric.edges.literals) // (2 if fabric.grid else 1) if fabric.edges else 0
    return edges * sum(len(net.sinks) for net in layout.nets) <= MOST_STEPS


class Steps:
    def __init__(
        self,
        layout: Layout,
        check: Callable[[], object],
        wiring: bytes | None = None,
        longest: Sequence[int] | None = None,
    ) -> None:
        """`longest` limits each net's paths, in steps."""
        self.layout = layout
        self.candidates = Candidates()
        self.variables: dict[tuple[int, int], dict[Step, int]] = {}  # by net and sink
        steps = _steps(layout.fabric)
        onward, backward = _by_end(steps, 0), _by_end(steps, -1)
        for at, net in enumerate(layout.nets):
            from_source = _hops(net.source, onward, -1)
            for sink in dict.fromkeys(net.sinks or [net.source]):
                check()
                most = len(steps) if longest is None else longest[at]
                to_sink = _hops(sink, backward, 0)
                useful = (
                    step
                    for step in steps
                    if step[0] != sink and step[-1] != net.source
                    if from_source.get(step[0], most) + to_sink.get(step[-1], most) < most
                )
                self._connect(at, sink, [(sink,)] if sink == net.source else useful)
        self.rcs = Rcs(self.candidates, layout.fabric.capacities, check, wiring)
        for (at, _), variables in self.variables.items():
            check()
            self._add_continuity(variables, layout.nets[at].source)

    def _connect(self, net: int, sink: int, steps: Iterable[Step]) -> None:
        source = self.layout.nets[net].source
        variables = self.variables[net, sink] = {
            step: self.candidates.add(net, step if step[0] == source else step[1:])
            for step in steps
        }
        self.candidates.require(net, [v for step, v in variables.items() if step[-1] == sink])

    def _add_continuity(self, variables: Mapping[Step, int], source: int) -> None:
        """The linear row rules out a path that is fed by a loop. The clauses only propagate."""
        entering, clauses = _by_end(variables, -1), self.rcs.clauses
        for node, leaving in _by_end(variables, 0).items():
            if node == source:
                continue
            terms = [variables[s] for s in entering[node]] + [-variables[s] for s in leaving]
            if len(leaving) > 1 and entering[node]:
                self.rcs.linear.append(dict.fromkeys(terms, 1), len(leaving))
            for step in leaving:
                feeds = (variables[other] for other in entering[node] if other[0] != step[-1])
                clauses.append([-variables[step], *feeds])

    def values(self, routes: Sequence[Route | None]) -> bytes:
        kinds = self.layout.fabric.kinds
        chosen = []
        for net, route in enumerate(routes):
            for sink, path in {path[-1]: path for path in paths_of(route or ())}.items():
                stops = [at for at, node in enumerate(path) if kinds[node] != Kind.LINK]
                steps = [path[a : b + 1] for a, b in pairwise(stops)] or [path]
                chosen += [self.variables[net, sink][step] for step in steps]
        return self.rcs.values(chosen)

    def routes(self, values: bytes) -> dict[int, Route | None]:
        routes: dict[int, Route | None] = {}
        for at, net in enumerate(self.layout.nets):
            paths = [
                _path(net.source, sink, [s for s, v in variables.items() if values[v - 1]])
                for sink in net.sinks or [net.source]
                for variables in [self.variables[at, sink]]
            ]
            routes[at] = route_of(paths) if all(paths) else None
        return routes


def _steps(fabric: Fabric) -> list[Step]:
    assert fabric.edges is not None
    steps: dict[Step, None] = {}
    for node, successors in enumerate(fabric.edges):
        for successor in successors if fabric.kinds[node] != Kind.LINK else ():
            if fabric.kinds[successor] == Kind.LINK:
                steps.update(dict.fromkeys((node, successor, n) for n in fabric.edges[successor]))
            else:
                steps[node, successor] = None
    return [step for step in steps if step[0] != step[-1]]


def _by_end(steps: Iterable[Step], end: int) -> dict[int, list[Step]]:
    groups = defaultdict(list)
    for step in steps:
        groups[step[end]].append(step)
    return groups


def _hops(start: int, steps: dict[int, list[Step]], far_end: int) -> dict[int, int]:
    hops, queue = {start: 0}, [start]
    for node in queue:
        for step in steps.get(node, ()):
            if step[far_end] not in hops:
                hops[step[far_end]] = hops[node] + 1
                queue.append(step[far_end])
    return hops


def _path(source: int, sink: int, steps: list[Step]) -> tuple[int, ...]:
    """A path along the steps, or () if there is none."""
    onward = _by_end(steps, 0)
    paths: dict[int, tuple[int, ...]] = {source: (source,)} if steps else {}
    queue = list(paths)
    for node in queue:
        for step in onward[node]:
            if step[-1] not in paths:
                paths[step[-1]] = paths[node] + step[1:]
                queue.append(step[-1])
    return paths.get(sink, ())
