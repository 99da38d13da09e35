"""Runs searches in slices on threads, and exchanges their solutions and bounds between rounds.

Which search runs in which round, and for how much work, depends only on the work that they have
counted. A search sees the others' progress only at the start of a slice. So the outcome does not
depend on how the threads happen to be scheduled.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import ExitStack
from typing import TYPE_CHECKING

from edaflow.engine.state import Search, State
from edaflow.model.run import Run, Stopped

if TYPE_CHECKING:
    from concurrent.futures import Executor

FIRST_SLICE = 200_000  # ticks; short, so that an easy problem ends in the search that suits it
LONGEST_SLICE = 20_000_000  # bounds the delay of Ctrl-C and of the time limit
SLICE_GROWTH = 8  # a slice is this fraction of the work done so far
THREADS_AFTER = 5_000_000  # before this much work, threads cost more than they save


class Entrant:
    """One search on one problem, with its share of the work."""

    def __init__(self, search: Search, shared: State, share: float = 1.0, stream: int = 0) -> None:
        self.shared = shared
        self.share = share
        self.favour = 1.0  # multiplies the share, as the search turns out to suit the problem
        self.state = shared.fork(seed=shared.seed + (stream << 32))
        self.steps = search(self.state)
        self.work = 0
        self.turn = 0.0  # work over share: the entrants with the earliest turns run next
        self.waiting = False  # for another entrant to give it something to do
        self.ended = False

    @property
    def live(self) -> bool:
        return not (self.ended or self.shared.closed)

    @property
    def own_bound(self) -> int:
        """What this search has proved by itself."""
        return self.state.own_bound

    def run_slice(self, allowance: int) -> int:
        """Run for about `allowance` and return the work done."""
        self.state.allowance = allowance
        try:
            next(self.steps)
        except (StopIteration, Stopped):
            self.ended = True
        done = max(1, allowance - self.state.allowance)
        self.work += done
        self.turn += done / (self.share * self.favour)
        return done

    def regroup(self) -> list[Entrant]:
        """Called between rounds, when no search runs. Returns any entrants that are to join."""
        return []


def race(
    entrants: Iterable[Entrant],
    run: Run,
    after_round: Callable[[], bool],
    work_limit: int | None = None,
) -> None:
    """Run until every search has ended, time or work is up, or `after_round` returns True."""
    live = list(entrants)
    work = 0
    pool: Executor | None = None
    with ExitStack() as stack:
        while not (run.expired or (work_limit is not None and work >= work_limit)):
            live = [entrant for entrant in live if entrant.live]
            chosen = _next_to_run(live, run.threads if work >= THREADS_AFTER else 1)
            if not chosen:
                return
            if len(chosen) > 1 and pool is None:
                pool = stack.enter_context(_start_pool(run.threads - 1))
            allowance = min(max(FIRST_SLICE, work // SLICE_GROWTH), LONGEST_SLICE)
            now = chosen[0].turn
            work += _run_round(chosen, allowance, pool)
            live += [recruit for entrant in live if entrant.live for recruit in entrant.regroup()]
            for entrant in live:  # one that waited or joined late has no work to catch up on
                entrant.turn = max(entrant.turn, now)
            if after_round():
                return


def _next_to_run(live: list[Entrant], threads: int) -> list[Entrant]:
    ready = (entrant for entrant in live if not entrant.waiting)
    return sorted(ready, key=lambda entrant: entrant.turn)[:threads]


def _run_round(chosen: list[Entrant], allowance: int, pool: Executor | None) -> int:
    for entrant in chosen:
        entrant.state.absorb(entrant.shared)
    others = [pool.submit(entrant.run_slice, allowance) for entrant in chosen[1:]] if pool else []
    work = chosen[0].run_slice(allowance) + sum(other.result() for other in others)
    for entrant in chosen:
        entrant.shared.absorb(entrant.state)
    return work


def _start_pool(workers: int) -> Executor:
    from concurrent.futures import ThreadPoolExecutor  # slow to import, and small runs need none

    return ThreadPoolExecutor(workers, thread_name_prefix="edaflow")
