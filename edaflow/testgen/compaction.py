"""Closes in on the smallest complete set from both sides: reducers above, a clique below.

Each thread runs a reducer with its own seed, in rounds of equal work, and after each round those
that are behind take over the smallest set. So the outcome does not depend on the scheduling.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from edaflow.kernels.faults.clique import Clique
from edaflow.kernels.faults.reducer import Reducer
from edaflow.kernels.faults.simulator import Simulator
from edaflow.kernels.watch import Watch
from edaflow.testgen.context import Context, indices
from edaflow.testgen.crew import Crew

FIRST_ROUND = 2_000_000  # ticks
LONGEST_ROUND = 200_000_000
MOST_CANDIDATES = 4000  # for the clique
MOST_OBSERVED = 1024  # of the survey's patterns, to rule out edges
LONGEST_START = 50_000_000
CLIQUE_SHARE = 2  # of a round in which no set shrank, one part in this many
LAST_CLIQUE_SHARE = 8  # of all the work, where the set was still shrinking at the end
SUBSET_CLIQUE_SHARE = 10  # of the patience, where no reducer runs
ROUND_SHARE = 4  # of the work so far, so that rounds grow
FEWEST_FAULTS = 200  # that patience is counted for, since a small circuit costs little


class Effort(NamedTuple):
    """Budgets in ticks, which are about a nanosecond each."""

    waste: int  # for each pattern, on faults that fail to be packed into it
    patience: int  # for each fault, of reducing with no gain
    longest_wait: int  # the most that this may come to
    reducing: float  # in all
    covering: int  # for choosing from a pool
    freeing: int  # in all, for exact searches that free more bits

    def wait(self, faults: int) -> int:
        return min(self.patience * faults, self.longest_wait)


EFFORTS = {
    "fast": Effort(1_000_000, 10_000, 100_000_000, 3e8, 100_000_000, 0),
    "default": Effort(5_000_000, 1_000_000, 5_000_000_000, 2.5e10, 5_000_000_000, 2_000_000_000),
    "high": Effort(20_000_000, 20_000_000, 100_000_000_000, 1e18, 50_000_000_000, 20_000_000_000),
}


class Compaction:
    """`best` always detects all of `faults`, and no set that does is smaller than `bound`."""

    def __init__(
        self,
        context: Context,
        faults: Sequence[int],
        best: list[bytes],
        changed: Callable[[], object],
    ) -> None:
        self.context, self.faults, self.best = context, indices(faults), best
        self.bound = min(len(faults), 1)
        self.changed = changed
        self._clique: Clique | None = None

    @property
    def closed(self) -> bool:
        return len(self.best) <= self.bound

    def offer(self, patterns: list[bytes]) -> None:
        if len(patterns) < len(self.best):
            self.best = patterns
            self.changed()

    def prove(self, bound: int) -> None:
        self.bound = max(self.bound, bound)
        self.changed()

    def reduce(self, effort: Effort) -> None:
        """Search until the bound is met, progress ends, or the effort is spent."""
        context = self.context
        patience = effort.wait(max(len(self.faults), FEWEST_FAULTS))
        reducers: list[Reducer] = []
        work = idle = 0
        with Crew(context.run.threads) as crew:
            while not self.closed and idle < max(patience, min(work - idle, effort.longest_wait)):
                if work >= effort.reducing:
                    break
                ticks = min(max(FIRST_ROUND, work // ROUND_SHARE), LONGEST_ROUND)
                size = len(self.best)
                while len(reducers) < (context.run.threads if ticks > FIRST_ROUND else 1):
                    simulator = Simulator(context.network, Watch(context.check))
                    reducers.append(
                        Reducer(simulator, self.faults, context.run.seed ^ len(reducers) << 32)
                    )
                try:
                    crew.run([partial(self._advance, reducer, ticks) for reducer in reducers])
                finally:
                    for reducer in reducers:
                        if 0 < reducer.size < len(self.best):
                            self.offer(context.split(*reducer.tests()))
                work, idle = work + ticks, idle + ticks if len(self.best) == size else 0
                if idle:
                    self.raise_bound(ticks // CLIQUE_SHARE)
        if work and not idle:
            self.raise_bound(min(work, effort.longest_wait) // LAST_CLIQUE_SHARE)

    def raise_bound(self, ticks: int) -> None:
        if self.closed:
            return
        is_new = self._clique is None
        clique = self._clique = self._clique or self._new_clique()
        try:
            if is_new:
                clique.start(min(ticks, LONGEST_START), len(self.best))
                tests = (
                    self.best + self.context.split(*self.context.survey.tests())[-MOST_OBSERVED:]
                )
                clique.observe(b"".join(tests), len(tests))
            clique.run(ticks, len(self.best))
        finally:
            self.prove(len(clique.found()))

    def _advance(self, reducer: Reducer, ticks: int) -> None:
        if reducer.size != len(self.best):
            reducer.adopt(b"".join(self.best), len(self.best))
        reducer.run(ticks, self.bound)

    def _new_clique(self) -> Clique:
        """A clique nearly as large as the set holds faults that few of its patterns detect."""
        context, best = self.context, (b"".join(self.best), len(self.best))
        rows, hits = context.simulator.detections(*best, self.faults), context.survey.hit_counts()
        ranked = sorted(
            (row.bit_count(), hits[f], f) for row, f in zip(rows, self.faults, strict=True)
        )
        candidates = indices(fault for _, _, fault in ranked[:MOST_CANDIDATES])
        return Clique(context.simulator, candidates, context.run.seed)
