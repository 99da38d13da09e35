"""One search's tools: local searches for tracks, and cores and cliques of the conflict graph."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Collection, Generator

from edaflow.engine.state import State
from edaflow.kernels.route.colouring import Colouring
from edaflow.kernels.route.conflicts import Conflicts
from edaflow.kernels.route.tracks import Tracks
from edaflow.kernels.watch import Watch
from edaflow.routing.channels import NO_TRACK, Channels, TrackProblem

LOOK = 3000  # ticks of local search for each connection, to see where the trouble is
LONGEST_LOOK = 100_000_000
CLIQUE_SEEDS = 12
MOST_RANKED = 1000  # connections; those with less trouble count for next to nothing
RANK_OFFSET = 20  # a neighbour counts 1 / (this + its rank), so that no single one decides
CANDIDATE_TICKS = 1200  # to formulate one candidate
NEIGHBOUR_TICKS = 40
CONNECTION_TICKS = 200  # to complete an assignment
CALL_TICKS = 5000  # of Python, around one call of a kernel
FOREVER = 2**40  # steps


class Painter:
    """One search's own kernels, charged to its state."""

    def __init__(self, channels: Channels, state: State) -> None:
        self.channels, self.state = channels, state
        self.watch = Watch(state.check)
        self.graph = channels.conflict_graph(self.watch)
        self.conflicts = Conflicts(self.graph, channels.nets, self.watch)
        self.colouring = Colouring(self.graph, channels.nets, state.seed)
        segment_count = len(channels.layout.fabric)
        self.tracks = Tracks(channels.segments, channels.nets, segment_count, state.seed)
        self.blank = array("i", [NO_TRACK]) * len(channels.nets)
        self._charged = 0

    def must_yield(self) -> bool:
        work = self.watch.work + self.colouring.work + self.tracks.work - self._charged
        self._charged += work
        return self.state.spend(work + CALL_TICKS)

    def search(
        self, kernel: Tracks | Colouring, ticks: int, goal: int = 0, patience: int = FOREVER
    ) -> Generator[None, None, bool]:
        """Go on with what the kernel has loaded, and say whether all but `goal` nets now fit."""
        last = kernel.work + ticks
        while True:
            done = kernel.search(min(last - kernel.work, self.slice), goal, patience)
            if self.must_yield():
                yield
            if done or kernel.work >= last:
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
        self.state.spend(CONNECTION_TICKS * len(whole))
        return whole

    @property
    def slice(self) -> int:
        return max(self.state.allowance, 1)

    def cliques(
        self, ordered: array[int], width: int, seeds: int = CLIQUE_SEEDS
    ) -> list[list[int]]:
        """Cliques to fix, the most promising first, given the most troubled connections first.

        Fixing a connection takes a track from its neighbours, so it is worth as much as they are.
        """
        worth = [0.0] * len(self.blank)
        for rank, connection in enumerate(ordered[:MOST_RANKED], RANK_OFFSET):
            worth[connection] = 1 / rank
        pull = {c: sum(map(worth.__getitem__, self.graph[c])) for c in ordered[:MOST_RANKED]}
        self.state.spend(NEIGHBOUR_TICKS * sum(len(self.graph[c]) for c in pull))
        ranked = array("i", sorted(pull, key=pull.__getitem__, reverse=True))
        found = self.conflicts.cliques(ranked, ranked[:seeds], 2, False)
        cliques = [sorted(c, key=ranked.index) for c in dict.fromkeys(map(frozenset, found))]

        def promise(clique: list[int]) -> tuple[bool, float]:
            alike = max(width - len(clique), 1)  # tracks that stay interchangeable
            return len(clique) > width, sum(map(pull.__getitem__, clique)) / (1 + alike)

        cliques.sort(key=promise, reverse=True)
        return cliques or [[]]

    def burdens(self) -> dict[int, float]:
        """Each net's share of the trouble that the last local search had."""
        burdens: dict[int, float] = defaultdict(float)
        for rank, connection in enumerate(self.tracks.by_trouble()[:MOST_RANKED], RANK_OFFSET):
            burdens[self.channels.nets[connection]] += 1 / rank
        return burdens

    def largest_clique(self, known: int) -> int:
        """The size of the largest clique that can be found, or `known` if that is more."""
        core = self.core(known)
        return max(map(len, self.conflicts.cliques(core, core, known + 1, True)), default=known)

    def formulation(self, width: int) -> TrackProblem:
        """The whole problem at this width, with a clique fixed where it is densest."""
        core = self.core(width)
        self.tracks.load(core, width, self.blank)
        self.tracks.search(min(4 * LOOK * len(core), LONGEST_LOOK))
        clique = self.cliques(self.tracks.by_trouble()[:MOST_RANKED], width)[0]
        formulation = TrackProblem(self.channels, core, width, clique, self.state.check)
        self.state.spend(CANDIDATE_TICKS * len(formulation.rcs.candidates))
        return formulation
