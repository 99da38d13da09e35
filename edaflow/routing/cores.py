"""Decides whether some connections fit a width, by looking where local search has trouble.

Tracks are interchangeable, and a refutation must go through every renaming of them unless a
clique is fixed in the very place that is too dense. So the formulation is cut down to the
connections that local search could least often place, and a clique among them is fixed. What
does not fit as a part does not fit as a whole.
"""

from __future__ import annotations

from array import array
from collections.abc import Generator, Sequence
from itertools import combinations
from typing import TypeAlias

from edaflow.engine.sliced_solver import SlicedSolver
from edaflow.engine.state import State
from edaflow.routing.channels import TrackProblem
from edaflow.routing.nesting import within
from edaflow.routing.painter import CANDIDATE_TICKS, LOOK, Painter

SMALLEST_PART = 24
PART_GROWTH = 1.35
MARGIN = 1.4  # a part that barely fails is harder to refute than a somewhat larger one
WIDE_MARGIN = 3  # for a long proof, which would be wasted on a part that fits
FIRST_PROOF = 5_000_000  # ticks
WORTH_CLIQUES = 20_000_000  # a shorter proof does not repay the rows for cliques
LONG_PROOF = 160_000_000  # from here on, solvers are kept and go on where they stopped
LONGEST_TURN = 1_000_000_000
MINIMISING, LONGEST_MINIMISING = 3, 500_000_000  # times a refutation's ticks, and ticks
SEARCH_SHARE, PART_SHARE = 6, 8  # local search gets one part in so many: on the core, on a part
RETRY_SHARE = 4  # and so does each try without one net, of the refutation's ticks
RIVALS = 3  # cliques for a long proof: the best one can be ten times faster than the next
RIVAL_SEEDS = 150

# Tracks for the connections, or nets that cannot all be routed, or None if that is still open.
Outcome: TypeAlias = "array[int] | frozenset[int] | None"


def decide(
    painter: Painter,
    core: array[int],
    width: int,
    start: array[int],
    *,
    effort: float,
    explain: bool,
) -> Generator[None, None, Outcome]:
    """Give up after about `effort` ticks. Without `explain`, the nets of a refutation are many."""
    budget, margin = FIRST_PROOF, MARGIN
    attempts: list[_Attempt] = []
    while True:
        turn = min(budget, LONGEST_TURN)
        painter.tracks.load(core, width, start)
        if (yield from painter.search(painter.tracks, max(LOOK * len(core), turn // SEARCH_SHARE))):
            return painter.tracks.tracks()
        start = painter.tracks.tracks()
        if budget <= LONG_PROOF or not attempts:
            is_long = budget >= LONG_PROOF
            margin = max(margin, WIDE_MARGIN * is_long)
            part = yield from _failing_part(painter, width, start, turn // PART_SHARE, margin)
            cliques = _rivals(painter, part, width) if is_long else painter.cliques(part, width)[:1]
            attempts = [_Attempt(painter, part, width, clique, explain) for clique in cliques]
        for rank, attempt in enumerate(attempts):
            outcome = yield from attempt.solve(turn // (rank + 1) ** 2)
            if isinstance(outcome, frozenset) or (outcome and len(attempt.part) == len(core)):
                return outcome
            if outcome:
                start = array(
                    "i", [new if new >= 0 else old for new, old in zip(outcome, start, strict=True)]
                )
                attempts, margin = [], margin * PART_GROWTH
                break
        if budget >= effort:
            return None
        budget += turn


def _failing_part(
    painter: Painter, width: int, start: array[int], ticks: int, margin: float
) -> Generator[None, None, array[int]]:
    """The most troubled connections, enough of them to defeat local search, and a margin."""
    ordered = painter.tracks.by_trouble()
    size = SMALLEST_PART
    while size < len(ordered):
        part, _ = painter.conflicts.core(ordered[:size], width)
        painter.tracks.load(part, width, start)
        if not (yield from painter.search(painter.tracks, max(LOOK * len(part), ticks))):
            break
        size = int(size * PART_GROWTH)
    kept = set(painter.conflicts.core(ordered[: int(size * margin)], width)[0])
    return array("i", [connection for connection in ordered if connection in kept])


def _rivals(painter: Painter, part: array[int], width: int) -> list[list[int]]:
    """The best cliques that share less than half of their connections."""
    rivals: list[list[int]] = []
    for clique in painter.cliques(part, width, RIVAL_SEEDS):
        if all(2 * len(set(clique) & set(rival)) < len(clique) for rival in rivals):
            rivals.append(clique)
    return rivals[:RIVALS]


class _Attempt:
    """A solver on a part, with one clique fixed."""

    def __init__(
        self, painter: Painter, part: array[int], width: int, clique: Sequence[int], explain: bool
    ) -> None:
        self.state, self.part, self.explain = painter.state, part, explain
        self.formulation = TrackProblem(painter.channels, part, width, clique, self.state.check)
        rcs = self.formulation.rcs
        problem = rcs.any_routed() if explain else rcs.all_routed()
        self.state.spend(CANDIDATE_TICKS * len(rcs.candidates))
        self.sat = SlicedSolver(State(problem, self.state.seed, self.state.check))
        self.nets = list(dict.fromkeys(painter.channels.nets[connection] for connection in part))
        self.painter, self.is_loaded, self.knows_cliques = painter, False, False

    def solve(self, ticks: int) -> Generator[None, None, Outcome]:
        sat, routed = self.sat, self.formulation.rcs.routed
        if not self.is_loaded:
            yield from within(self.state, sat.state, sat.load())
            sat.solver.set_assumptions(map(routed, self.nets) if self.explain else ())
            self.is_loaded = True
        if ticks >= WORTH_CLIQUES and not self.knows_cliques:
            self._fill_cliques()
        satisfiable: bool | None = yield from within(self.state, sat.state, sat.solve(ticks))
        if satisfiable is None:
            return None
        if satisfiable:
            return self.formulation.tracks(sat.solver.values())
        if not self.explain:
            return frozenset(self.nets)
        return (yield from self._minimised())

    def _fill_cliques(self) -> None:
        """A clique of `width` uses every track, and one of a connection fewer all but one.

        These rows follow from the others. They place a track that only one connection can take.
        """
        solver, formulation, nets = self.sat.solver, self.formulation, self.painter.channels.nets
        width = formulation.width
        found = self.painter.conflicts.cliques(self.part, self.part, width - 1, False)
        for clique in sorted({tuple(sorted(clique)[:width]) for clique in found}):
            broken = [-formulation.rcs.routed(nets[c]) for c in clique if self.explain]
            unused = [solver.new_variable() for _ in range(width) if len(clique) < width]
            for track in range(width):
                users = formulation.on_track(clique, track)
                solver.add_clause([*users, *unused[track : track + 1], *broken])
            for one, other in combinations(unused, 2):
                solver.add_clause([-one, -other])
        self.knows_cliques = True

    def _failed(self) -> list[int]:
        failed, routed = set(self.sat.solver.failed()), self.formulation.rcs.routed
        return [net for net in self.nets if routed(net) in failed]

    def _minimised(self) -> Generator[None, None, frozenset[int]]:
        """Try the refutation without each net, for a few times as long as it took."""
        sat, routed = self.sat, self.formulation.rcs.routed
        core, spent = self._failed(), sat.solver.ticks
        last = spent + min(MINIMISING * spent, LONGEST_MINIMISING)
        for net in core[::-1]:
            if net in core and sat.solver.ticks < last:
                sat.solver.set_assumptions(routed(other) for other in core if other != net)
                if (
                    yield from within(self.state, sat.state, sat.solve(spent // RETRY_SHARE))
                ) is False:
                    core = self._failed()
        return frozenset(core)
