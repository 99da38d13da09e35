"""The RCS formulation (Nam, Sakallah and Rutenbar), which every kind of routing here uses.

There is a variable for each candidate route of a two-pin connection. A liveness clause says that
a connection takes one of its candidates, and a net's liveness clauses are one soft group.
Exclusivity rows keep each resource within its capacity.
"""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from edaflow.kernels.route.exclusivity import Exclusivity
from edaflow.kernels.watch import Watch
from edaflow.model.layout import Layout
from edaflow.model.problem import Problem
from edaflow.model.rows import Costs, Groups, LinearRows, Rows

Emit = Callable[[Problem], object]  # takes a formulation, to write it out


class Obstacle(NamedTuple):
    """A proved fact: whatever the routes, `least` or more of these nets stay unrouted."""

    nets: frozenset[int]
    least: int


class Finding(NamedTuple):
    """What a job found: its best routing, what it proved, and in words and nodes, why."""

    layout: Layout
    bound: int
    reason: str | None = None
    blocked: Sequence[int] = ()
    wirelength_bound: int | None = None


class Candidates:
    """Candidate routes and the connections that they serve. Add each net's all together."""

    def __init__(self) -> None:
        self.uses = Rows()  # each candidate's resources
        self.nets = array("i")  # each candidate's net
        self.liveness: dict[int, list[Sequence[int]]] = {}  # by net

    def __len__(self) -> int:
        return len(self.nets)

    def add(self, net: int, resources: Iterable[int]) -> int:
        """The variable of a new candidate, which names no resource twice."""
        self.uses.append(resources)
        self.nets.append(net)
        return len(self.nets)

    def require(self, net: int, variables: Sequence[int]) -> None:
        """A connection of `net`: one of these variables must be true."""
        self.liveness.setdefault(net, []).append(variables)

    def connect(self, net: int, routes: Iterable[Iterable[int]]) -> range:
        """A connection with these candidates. Returns their variables."""
        first = len(self.nets) + 1
        for resources in routes:
            self.add(net, resources)
        variables = range(first, len(self.nets) + 1)
        self.require(net, variables)
        return variables

    def connect_on_tracks(self, net: int, firsts: Sequence[int], tracks: range) -> range:
        """The same, with a candidate for each track: the resources `firsts`, moved up by it."""
        uses, first = self.uses, len(self.nets) + 1
        start = len(uses.literals)
        uses.literals.fromlist([resource + track for track in tracks for resource in firsts])
        uses.starts.fromlist([start + len(firsts) * (at + 1) for at in range(len(tracks))])
        self.nets.fromlist([net] * len(tracks))
        variables = range(first, len(self.nets) + 1)
        self.require(net, variables)
        return variables


class Rcs:
    """The hard rows for some candidates, and the problems that can be asked about them."""

    def __init__(
        self,
        candidates: Candidates,
        capacities: array[int],
        check: Callable[[], object],
        lengths: bytes | None = None,
    ) -> None:
        """`lengths` has a 1 for each resource that counts as wiring."""
        self.candidates = candidates
        paid = lengths or bytes(len(capacities))
        self._rows = Exclusivity(candidates.uses, candidates.nets, capacities, paid, Watch(check))
        self.clauses = self._rows.hard_clauses()
        self.linear = LinearRows()
        self.variables = self._rows.variables
        self._routed: dict[int, int] = {}
        for claims, capacity in self._rows.crowded:
            self.at_most(claims, capacity)

    def at_most(self, variables: Sequence[int], count: int) -> None:
        if count == 0:
            for variable in variables:
                self.clauses.append([-variable])
        elif count == len(variables) - 1:
            self.clauses.append(-variable for variable in variables)
        elif count < len(variables):
            self.linear.append({-variable: 1 for variable in variables}, len(variables) - count)

    def routed(self, net: int) -> int:
        """A variable that must be true for the net to count as routed."""
        if net not in self._routed:
            self._routed[net] = self.variables = self.variables + 1
        return self._routed[net]

    def add_obstacles(self, obstacles: Iterable[Obstacle]) -> None:
        """Capacity rows: they follow from the others, but spare a search from counting."""
        for nets, least in obstacles:
            if nets <= self.candidates.liveness.keys():
                self.at_most([self.routed(net) for net in sorted(nets)], len(nets) - least)

    def fewest_unrouted(self) -> Problem:
        """Group-partial MaxSAT, in which each unrouted net costs 1."""
        groups = Groups()
        for net, connections in self.candidates.liveness.items():
            for variables in connections:
                groups.clauses.append(variables)
            if net in self._routed:
                groups.clauses.append([self._routed[net]])
            groups.starts.append(len(groups.clauses))
            groups.weights.append(1)
        return self._problem(groups=groups)

    def all_routed(self) -> Problem:
        """Satisfiability: every liveness clause becomes hard."""
        for connections in self.candidates.liveness.values():
            for variables in connections:
                self.clauses.append(variables)
        return self._problem(costs=self._wiring())

    def shortest(self, unrouted: int) -> Problem:
        """The least wiring that leaves at most so many nets unrouted."""
        if not unrouted:
            return self.all_routed()
        routed = dict.fromkeys(map(self.routed, self.candidates.liveness), 1)
        if len(routed) > unrouted:
            self.linear.append(routed, len(routed) - unrouted)
        return self.any_routed()

    def any_routed(self) -> Problem:
        """A net's liveness clauses hold if its `routed` variable is true."""
        for net, connections in self.candidates.liveness.items():
            guard = -self.routed(net)
            for variables in connections:
                self.clauses.append([guard, *variables])
        return self._problem(costs=self._wiring())

    def values(self, chosen: Iterable[int]) -> bytes:
        """The assignment in which these candidates, which route whole nets, are the true ones."""
        picked = bytearray(len(self.candidates))
        nets = set()
        for variable in chosen:
            picked[variable - 1] = True
            nets.add(self.candidates.nets[variable - 1])
        return self._rows.completed(bytes(picked)) + bytes(net in nets for net in self._routed)

    def _wiring(self) -> Costs:
        lengths = Counter(self._rows.payers())
        return Costs(array("i", lengths), array("Q", lengths.values()))

    def _problem(self, *, costs: Costs | None = None, groups: Groups | None = None) -> Problem:
        return Problem.from_arrays(
            self.variables, clauses=self.clauses, linear=self.linear, costs=costs, groups=groups
        )


def rcs_on(candidates: Candidates, room: Callable[[int], int], check: Callable[[], object]) -> Rcs:
    """For candidates that use a few nodes of a large graph. This numbers their resources afresh."""
    number: dict[int, int] = {}
    resources = array("i", [number.setdefault(n, len(number)) for n in candidates.uses.literals])
    candidates.uses = Rows(candidates.uses.starts, resources)
    return Rcs(candidates, array("i", map(room, number)), check)
