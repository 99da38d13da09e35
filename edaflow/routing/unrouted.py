"""The fewest unrouted nets for a global routing at a given width.

Three searches race. One drops nets by local search. One gathers obstacles, each refuted with a
clique of its own fixed, and takes the fewest nets that clear them all as a bound (implicit hitting
sets). One is core-guided search on the whole group-partial MaxSAT problem: it has one clique fixed
for all its cores, so it is the quickest on easy problems and stalls on hard ones.
"""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Generator, Iterator
from contextlib import suppress
from itertools import cycle, product
from typing import cast

from edaflow.engine import core_guided
from edaflow.engine.catalogue import AUTO
from edaflow.engine.optimise import optimise
from edaflow.engine.portfolio import LONGEST_SLICE
from edaflow.engine.state import State
from edaflow.model.problem import Problem
from edaflow.model.run import Run, Stopped
from edaflow.routing.channels import NO_TRACK, Channels, TrackProblem
from edaflow.routing.cores import FIRST_PROOF, decide
from edaflow.routing.nesting import within
from edaflow.routing.obstacles import fewest_to_clear, heaviest, strongest
from edaflow.routing.painter import LOOK, Painter
from edaflow.routing.rcs import Emit, Finding, Obstacle
from edaflow.routing.track_state import Racer, TrackState
from edaflow.routing.words import listed

PATIENCES = (30, 300, 1500, 100, 8000)  # steps between exchanges of dropped nets, in turn
EXCHANGES = 30_000  # ticks at one patience, for each of its steps
SHORTEST_TURN = 10_000  # ticks for each connection
HEAD_START = 20_000_000  # ticks of local search before a named method
EXPLAINING = 300_000_000  # ticks
MOST_CLIQUES = 2000  # as capacity rows, the strongest first
EFFORT_GROWTH = 4  # after a round that found no new obstacle
# Of the work: core-guided search, dropping nets, gathering obstacles.
EARLY_SHARES, LATER_SHARES = (8, 2, 1), (1, 2, 13)


def fewest_unrouted(run: Run, channels: Channels, width: int, emit: Emit | None = None) -> Finding:
    first = array("i", [track if track < width else NO_TRACK for track in channels.first_fit()])
    state = TrackState(run, lambda tracks: len(channels.unrouted(tracks)), first)
    state.prove(max(channels.density - width, 0))
    job = _Job(channels, width)
    if emit is not None:
        emit(job.whole_problem(Painter(channels, State(state.problem)))[1])
    with suppress(Stopped):
        if run.method == AUTO:
            searches = job.solve, job.drop, job.gather
            state.race(run, list(map(Racer, searches, EARLY_SHARES, LATER_SHARES)))
        else:
            state.race(run, [Racer(job.drop)], HEAD_START)
            job.solve_by_name(run, state)
        if state.bound and channels.density <= width and not job.obstacles:
            job.find_obstacle(State(state.problem, run.seed, run.check))
    reason, blocked = job.explain() if state.bound else (None, [])
    return Finding(channels.detailed(state.tracks), state.bound, reason, blocked)


class _Job:
    def __init__(self, channels: Channels, width: int) -> None:
        self.channels, self.width = channels, width
        self.obstacles: list[Obstacle] = []  # only one search writes here, and none other reads

    def cliques(self, painter: Painter) -> list[Obstacle]:
        """At most `width` nets of a clique can be routed."""
        core, nets = painter.core(self.width), self.channels.nets
        found = painter.conflicts.cliques(core, core, self.width + 1, False)
        return strongest(
            Obstacle(frozenset(nets[c] for c in clique), len(clique) - self.width)
            for clique in found
        )[:MOST_CLIQUES]

    def drop(self, shared: State) -> Iterator[None]:
        state = cast(TrackState, shared)
        painter = Painter(self.channels, state)
        core = painter.core(self.width)
        for patience, moves_branches in cycle(product(PATIENCES, (False, True))):
            kernel = painter.tracks if moves_branches else painter.colouring
            kernel.load(core, self.width, state.tracks)
            ticks = max(EXCHANGES * patience, SHORTEST_TURN * len(core))
            while (yield from painter.search(kernel, ticks, state.limit - 1, patience)):
                state.offer_tracks(painter.whole(kernel.tracks(), self.width))
                if state.closed:
                    return

    def gather(self, shared: State) -> Iterator[None]:
        state = cast(TrackState, shared)
        painter = Painter(self.channels, state)
        self.obstacles += self.cliques(painter)
        effort, floor = FIRST_PROOF, 0
        painter.tracks.load(core := painter.core(self.width), self.width, painter.blank)
        yield from painter.search(painter.tracks, LOOK * len(core))
        burdens = painter.burdens()
        while not state.closed:
            dropped: set[int] = set()
            if self.obstacles:
                known = self.channels.unrouted(state.tracks)
                dropped = yield from fewest_to_clear(self.obstacles, state, known, floor)
                floor, dropped = len(dropped), heaviest(self.obstacles, dropped, burdens)
            count = len(self.obstacles)
            if not state.closed:
                yield from self._add_obstacles(painter, state, dropped, effort)
            if count == len(self.obstacles):
                effort *= EFFORT_GROWTH

    def _add_obstacles(
        self, painter: Painter, state: TrackState, dropped: set[int], effort: int
    ) -> Generator[None, None, None]:
        """Drop one more troubled net at a time, until the rest fits or nothing is to be gained."""
        width = self.width
        while not state.closed:
            core = painter.core(width, dropped)
            ticks = effort if len(dropped) < state.limit else 0
            outcome = yield from decide(
                painter, core, width, state.tracks, effort=ticks, explain=True
            )
            if isinstance(outcome, array):
                state.offer_tracks(painter.whole(outcome, width, dropped))
                return
            if outcome is not None:
                self.obstacles.append(Obstacle(outcome, 1))
                state.prove(1)
            elif len(dropped) + 1 >= state.limit:
                return
            burdens = painter.burdens()
            suspects = sorted(outcome or {self.channels.nets[c] for c in core})
            dropped.add(max(suspects, key=burdens.__getitem__))

    def whole_problem(self, painter: Painter) -> tuple[TrackProblem, Problem]:
        formulation = painter.formulation(self.width)
        formulation.rcs.add_obstacles(self.cliques(painter))
        return formulation, formulation.rcs.fewest_unrouted()

    def solve(self, shared: State) -> Iterator[None]:
        state = cast(TrackState, shared)
        painter = Painter(self.channels, state)
        formulation, problem = self.whole_problem(painter)
        inner = State(problem, state.seed, state.check)

        def exchange() -> None:
            if inner.best is not None and inner.limit < state.limit:
                state.offer_tracks(painter.whole(formulation.tracks(inner.best), self.width))
            elif state.limit < inner.limit:
                inner.offer(formulation.values(state.tracks))
            state.prove(inner.bound)

        exchange()
        for _ in within(state, inner, core_guided.search(inner)):
            exchange()
            yield
            exchange()
        exchange()

    def solve_by_name(self, run: Run, state: TrackState) -> None:
        if state.closed:
            return
        painter = Painter(self.channels, state)
        self.obstacles = self.cliques(painter)
        state.prove(self.obstacles[0].least if self.obstacles else 0)
        formulation, problem = self.whole_problem(painter)

        def observe(inner: State) -> None:
            inner.prove(state.bound)
            run.report(min(inner.limit, state.limit), inner.bound)

        found = optimise(problem, run, start=formulation.values(state.tracks), observe=observe)
        state.offer_tracks(painter.whole(formulation.tracks(found.best or b""), self.width))
        state.prove(found.bound)

    def find_obstacle(self, state: State) -> None:
        """For the user, where the engine has proved a bound without naming any nets."""
        painter, width = Painter(self.channels, state), self.width

        def search() -> Iterator[None]:
            outcome = yield from decide(
                painter, painter.core(width), width, painter.blank, effort=EXPLAINING, explain=True
            )
            if isinstance(outcome, frozenset):
                self.obstacles.append(Obstacle(outcome, 1))

        self.obstacles = self.cliques(painter)
        for _ in () if self.obstacles else search():
            state.check()
            state.allowance = LONGEST_SLICE

    def explain(self) -> tuple[str, list[int]]:
        """The plainest proof that there is, and the segments where its nets crowd most."""
        channels, layout = self.channels, self.channels.layout
        segments = [{n for c in span for n in channels.segments[c]} for span in channels.of_net]
        tracks = f"{self.width} track" + "s" * (self.width > 1)
        if channels.density > self.width:
            fullest = min(n for s in segments for n in s if layout.loads[n] == channels.density)
            nets = [net for net, nodes in enumerate(segments) if fullest in nodes]
        elif self.obstacles:
            nets = sorted(min(self.obstacles, key=lambda o: len(o.nets) / o.least).nets)
        else:
            return f"this global routing does not fit {tracks}", []
        loads = Counter(node for net in nets for node in segments[net])
        most = max(loads.values())
        blocked = sorted(node for node, load in loads.items() if load == most)
        places = [layout.fabric.describe(node).removesuffix(" track 0") for node in blocked]
        names = listed(layout.nets[net].name for net in nets)
        if most > self.width:
            cause = f"{places[0]} has {tracks}, but {most} nets pass it: {names}"
            return cause, blocked[:1]
        cause = f"these {len(nets)} nets need more than {tracks} between them: {names}"
        return f"{cause}; they crowd most at {listed(places, 3)}", blocked
