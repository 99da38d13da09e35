"""The state that searches for tracks share. Its solutions are assignments of tracks."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Sequence
from typing import NamedTuple

from edaflow.engine.portfolio import Entrant, race
from edaflow.engine.state import Search, State
from edaflow.model.problem import Problem
from edaflow.model.run import Run

EARLY = 400_000_000  # ticks, in which an easy problem ends


class Racer(NamedTuple):
    search: Search
    share: float = 1
    later_share: float = 1  # once the problem has turned out not to be easy


class TrackState(State):
    """`measure` gives an assignment's cost. The job's checker sees the last one."""

    def __init__(self, run: Run, measure: Callable[[array[int]], int], first: array[int]) -> None:
        super().__init__(Problem.from_arrays(0), run.seed, run.check)
        self._measure = measure
        self.best, self.limit = first.tobytes(), measure(first)

    @property
    def tracks(self) -> array[int]:
        return array("i", self.best or b"")

    def offer_tracks(self, tracks: array[int]) -> None:
        self._keep(tracks.tobytes(), self._measure(tracks))

    def race(self, run: Run, racers: Sequence[Racer], work_limit: int | None = None) -> None:
        """Run searches, each with its share of the work, until the state is closed."""

        def after_round() -> bool:
            run.report(self.limit, self.bound)
            if sum(entrant.work for entrant in entrants) > EARLY:
                for entrant, racer in zip(entrants, racers, strict=True):
                    entrant.share = racer.later_share
            return self.closed

        entrants = [
            Entrant(racer.search, self, racer.share, stream) for stream, racer in enumerate(racers)
        ]
        if not after_round():
            race(entrants, run, after_round, work_limit)
