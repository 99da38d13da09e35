"""The units of work in a search for an order. Each takes plain data and gives a `Trial`."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from math import ceil, inf
from operator import methodcaller
from typing import NamedTuple

from edaflow.kernels.bdd.builder import Builder
from edaflow.kernels.bdd.sifting import Sifter
from edaflow.kernels.watch import Watch
from edaflow.model.bdd import NodeTable
from edaflow.model.program import Check
from edaflow.model.run import Stopped
from edaflow.ordering.subjects import Candidate, Subject

FIRST_SIFT = 4000  # live nodes
SIFT_GROWTH = 0.1
SIFT_ROOM = 4  # times the threshold, which a diagram may have passed twofold when it is noticed
SIFT_TICKS_A_NODE = 20_000  # one pass stops here, with the widest levels done
WORTHWHILE_GAIN = 0.03  # of a pass, for another to follow
HEAT, COOL, CHILL = 1.0, 0.1, 0.02  # in mean level widths


class Trial(NamedTuple):
    candidate: Candidate
    table: NodeTable | None  # if the build came to its end
    progress: float  # the fraction of the build that was done, where it can be told
    work: int
    needed: int = 0  # any budget of this much gives the same trial; 0 if that is not known

    @property
    def rank(self) -> tuple[bool, float]:
        return (True, -self.progress) if self.table is None else (False, self.table.size)


def build(subject: Subject, candidate: Candidate, budget: int, check: Check) -> Trial:
    """In the candidate's order and no other."""
    watch = Watch(check)
    builder = subject.builder(candidate, watch, check, sifting=False)
    table = builder.table() if builder.run(ceil(candidate.share * budget)) else None
    return Trial(candidate, table, builder.progress, watch.work)


def build_sifting(
    subject: Subject, candidate: Candidate, budget: int, check: Check, work: float = inf
) -> Trial:
    """Sift whenever the live nodes have doubled, and once more at the end.

    Blocks move too, while the diagram is small and its basin is still open. Only the original order
    is sifted plainly, so that no answer is worse than plain sifting's.
    """
    moving_blocks = candidate.source != "original"
    watch = Watch(check)
    builder = subject.builder(candidate, watch, check, sifting=True)
    if not isinstance(builder, Builder):
        table = builder.table() if builder.run(budget) else None
        return Trial(candidate, table, builder.progress, watch.work)
    threshold = FIRST_SIFT
    while not builder.run(min(threshold, budget)):
        if threshold >= budget or watch.work > work:
            return Trial(candidate, None, builder.progress, watch.work)
        sifter = Sifter(builder.table(), SIFT_ROOM * threshold, 0, watch)
        with suppress(MemoryError):
            before = watch.work
            sifter.sift(SIFT_GROWTH, int(min(SIFT_TICKS_A_NODE * sifter.size, work)))
            if moving_blocks:
                sifter.anneal(watch.work - before, COOL, CHILL)
        builder.resume_from(sifter.table())
        threshold = max(2 * sifter.size, threshold * 4 // 3)
    last = improve(Trial(candidate, builder.table(), 1, 0), 0, 0, min(threshold, budget), check)
    needed = threshold if threshold <= budget else 0
    return last._replace(work=last.work + watch.work, needed=needed)


def settle(trial: Trial, work: int, budget: int, check: Check) -> Trial:
    """Sift for as long as a pass gains well, within `work` ticks."""
    spent = 0
    while spent < work:
        before = trial.rank[1]
        trial = _reordered(trial, methodcaller("sift", SIFT_GROWTH, work - spent), 0, budget, check)
        spent += trial.work
        if trial.rank[1] >= (1 - WORTHWHILE_GAIN) * before:
            break
    return trial._replace(work=spent)


def improve(
    trial: Trial, work: int, seed: int, budget: int, check: Check, heat: float = HEAT
) -> Trial:
    """Anneal for `work` ticks, or sift once if that is 0."""
    move = methodcaller("anneal", work, heat, CHILL)
    if not work:
        move = methodcaller("sift", SIFT_GROWTH, SIFT_TICKS_A_NODE * int(trial.rank[1]))
    return _reordered(trial, move, seed, budget, check)


def _reordered(
    trial: Trial, move: Callable[[Sifter], object], seed: int, budget: int, check: Check
) -> Trial:
    """Running out of time or of room ends the move early."""
    table, watch = trial.table, Watch(check)
    assert table is not None
    with suppress(Stopped, MemoryError):
        sifter = Sifter(table, max(2 * budget, 3 * table.size), seed % 2**64, watch)
        with suppress(Stopped, MemoryError):
            move(sifter)
        table = sifter.table()
    return Trial(trial.candidate, table, 1, watch.work)
