"""Decides whether some connections fit a width, by looking where local search has trouble.

Tracks are interchangeable, and a refutation must go through every renaming of them unless a
clique is fixed in the very place that is too dense. So the formulation is cut down to the
connections that local search could least often place, and a clique among them is fixed. What
does not fit as a part does not fit as a whole.
"""

from __future__ import annotations

from array import array
from collections.abc import Collection, Generator, Sequence
from itertools import count

from edaflow.engine.sliced_solver import SlicedSolver
from edaflow.engine.state import State
from edaflow.kernels.watch import Watch
from edaflow.routing.channels import NO_TRACK, Channels, TrackProblem
from edaflow.routing.nesting import within

LOOK = 3000  # ticks of local search for each connection, to see where the trouble is
LONGEST_LOOK = 100_000_000
SMALLEST_PART = 24
PART_GROWTH = 1.35
MARGIN = 1.4  # a part that barely fails is harder to refute than a somewhat larger one
FIRST_PROOF = 5_000_000  # ticks
CLIQUE_SEEDS = 12
CANDIDATE_TICKS = 1500  # to formulate one candidate


class Painter:
    """One search's own kernels, charged to its state."""

    def __init__(self, channels: Channels, state: State) -> None:
        self.channels, self.state = channels, state
        self.watch = Watch(state.check)
        self.conflicts, self.colouring = channels.kernels(state.seed, self.watch)
        self.blank = array("i", [NO_TRACK]) * len(channels.nets)
        self._charged = 0

    def must_yield(self) -> bool:
        work = self.watch.work + self.colouring.work - self._charged
        self._charged += work
        return self.state.spend(work + 5000)

    def complete(self, ticks: float) -> Generator[None, None, bool]:
        """Go on with local search on what is loaded, and say whether all of it has tracks."""
        last = self.colouring.work + ticks
        while True:
            done = self.colouring.complete(int(min(last - self.colouring.work, self.slice)))
            if self.must_yield():
                yield
            if done or self.colouring.work >= last:
                return done

    def sacrifice(self, ticks: int, goal: int, patience: int) -> Generator[None, None, bool]:
        """The same, for all but `goal` nets."""
        last = self.colouring.work + ticks
        while True:
            done = self.colouring.sacrifice(
                min(last - self.colouring.work, self.slice), goal, patience
            )
            if self.must_yield():
                yield
            if done or self.colouring.work >= last:
                return done

    def core(self, width: int, dropped: Collection[int] = ()) -> array[int]:
        """The connections that may be hard to fit, without those of some nets."""
        return self.conflicts.core(self.channels.without(self.channels.every, dropped), width)[0]

    def whole(self, tracks: array[int], width: int, dropped: Collection[int] = ()) -> array[int]:
        """From tracks for a `core` to tracks for every connection of the nets that it routes."""
        channels = self.channels
        core, rest = self.conflicts.core(channels.without(channels.every, dropped), width)
        broken = {channels.nets[c] for c in core if tracks[c] == NO_TRACK}
        whole = self.blank[:]
        for connection in channels.without(core, broken):
            whole[connection] = tracks[connection]
        self.colouring.first_fit(whole, channels.without(rest, broken))
        self.state.spend(200 * len(whole))
        return whole

    @property
    def slice(self) -> int:
        return max(self.state.allowance, 1)

    def cliques(self, ordered: array[int]) -> list[list[int]]:
        """Large cliques among the first of these connections, the most promising first."""
        rank = {connection: at for at, connection in enumerate(ordered)}
        found = self.conflicts.cliques(ordered, ordered[:CLIQUE_SEEDS], 2, False)
        ranks = {tuple(sorted(map(rank.__getitem__, clique))) for clique in found}
        best = sorted(ranks, key=lambda ranks: (-len(ranks), sum(ranks), ranks))
        return [[ordered[at] for at in ranks] for ranks in best] or [[]]

    def largest_clique(self, known: int) -> int:
        """The size of the largest clique that can be found, or `known` if that is more."""
        core = self.core(known)
        return max(map(len, self.conflicts.cliques(core, core, known + 1, True)), default=known)

    def formulation(self, width: int) -> TrackProblem:
        """The whole problem at this width, with a clique fixed where it is densest."""
        core = self.core(width)
        self.colouring.load(core, width, self.blank)
        self.colouring.complete(min(4 * LOOK * len(core), LONGEST_LOOK))
        clique = self.cliques(self.colouring.by_trouble())[0]
        formulation = TrackProblem(self.channels, core, width, clique, self.state.check)
        self.state.spend(CANDIDATE_TICKS * len(formulation.rcs.candidates))
        return formulation

    def decide(
        self, core: array[int], width: int, start: array[int], *, effort: float, explain: bool
    ) -> Generator[None, None, array[int] | frozenset[int] | None]:
        """Tracks for all of `core`, or else some of its nets that cannot all be routed.

        None means that `effort`, in ticks, was not enough. Without `explain`, the nets are many.
        """
        budget = FIRST_PROOF
        for attempt in count():
            self.colouring.load(core, width, start)
            if (yield from self.complete(max(LOOK * len(core), budget // 4))):
                return self.colouring.tracks()
            start = self.colouring.tracks()
            part = yield from self._failing_part(self.colouring.by_trouble(), width, start, budget)
            cliques = self.cliques(part)
            for clique in cliques[: 1 + (attempt > 0)]:
                outcome = yield from self._solve(part, width, clique, budget, explain)
                if isinstance(outcome, frozenset):
                    return outcome
                if outcome is not None:
                    if len(part) == len(core):
                        return outcome
                    start = outcome
                    break
            if budget >= effort:
                return None
            budget *= 2
        raise AssertionError

    def _failing_part(
        self, ordered: array[int], width: int, start: array[int], budget: int
    ) -> Generator[None, None, array[int]]:
        """The first of `ordered`, enough of them to defeat local search, and a margin."""
        size = SMALLEST_PART
        while size < len(ordered):
            part, _ = self.conflicts.core(ordered[:size], width)
            self.colouring.load(part, width, start)
            if not (yield from self.complete(max(LOOK * len(part), budget // 8))):
                break
            size = int(size * PART_GROWTH)
        kept = set(self.conflicts.core(ordered[: int(size * MARGIN)], width)[0])
        return array("i", [connection for connection in ordered if connection in kept])

    def _solve(
        self, part: array[int], width: int, clique: Sequence[int], budget: int, explain: bool
    ) -> Generator[None, None, array[int] | frozenset[int] | None]:
        state = self.state
        formulation = TrackProblem(self.channels, part, width, clique, state.check)
        nets = list(dict.fromkeys(self.channels.nets[connection] for connection in part))
        rcs = formulation.rcs
        inner = State(rcs.any_routed() if explain else rcs.all_routed(), state.seed, state.check)
        state.spend(CANDIDATE_TICKS * len(rcs.candidates))
        sat = SlicedSolver(inner)
        yield from within(state, inner, sat.load())
        if explain:
            sat.solver.set_assumptions(map(rcs.routed, nets))
        satisfiable: bool | None = yield from within(state, inner, sat.solve(budget))
        if satisfiable is None:
            return None
        if satisfiable:
            return formulation.tracks(sat.solver.values())
        if not explain:
            return frozenset(nets)
        failed = set(sat.solver.failed())
        return frozenset(net for net in nets if rcs.routed(net) in failed)
