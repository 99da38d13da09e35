"""Makes finished diagrams smaller.

Annealing stays within the basin of the order that it starts from, and basins differ severalfold.
So several diagrams are annealed briefly and the better half goes on, and with more time new basins
are sought by rebuilding from orders that are far from any in hand.
"""

from __future__ import annotations

from array import array
from functools import partial
from random import Random

from edaflow.ordering.contest import Contest
from edaflow.ordering.crew import Task
from edaflow.ordering.race import FIRST_BUDGET
from edaflow.ordering.subjects import Candidate
from edaflow.ordering.trials import COOL, HEAT, Trial, build, build_sifting, improve, settle

POPULATION = 8  # diagrams that are annealed, or bred from
WITHIN_REACH = 1.3  # times the best size
ROOM = 4  # times the best size, to which a diagram may swell while its levels move
BROOD, NEWCOMERS = 8, 2  # a generation's orders, and those of them that come from MINCE afresh
BRED_PEAK = 6  # times the best size: a child is far from any optimum, and may start large
ELDERS = 3  # the best parents, of which one is annealed again with each brood
PATIENCE = 100  # generations that may gain nothing
FEWEST_SWEEPS, MOST_SWEEPS = 10, 100  # for annealing to pay
LEAST_EFFORT, MOST_EFFORT = 600_000_000, 2_000_000_000  # ticks
SPARE_TICKS = 1000  # so that the tiniest diagram gets a few moves
SWEEP_TICKS = 15  # about what moving every variable once takes, for each node and variable


def effort_for(contest: Contest) -> int:
    """The ticks to spend on annealing: a hundred sweeps, within a second or a few."""
    sweep = _sweep(contest)
    affordable = max(LEAST_EFFORT, min(FEWEST_SWEEPS * sweep, MOST_EFFORT))
    return min(MOST_SWEEPS * sweep, affordable) + SPARE_TICKS


def settled(contest: Contest, trials: list[Trial]) -> list[Trial]:
    """Where there is time for few sweeps, the best gains more by sifting than by annealing."""
    assert contest.best is not None
    if FEWEST_SWEEPS * _sweep(contest) < LEAST_EFFORT:
        return trials
    return trials + contest.perform(
        [partial(settle, contest.best, MOST_EFFORT)], ROOM * contest.size
    )


def halving(contest: Contest, trials: list[Trial], work: int) -> list[Trial]:
    """Each round has the same work, for the better half of those that still gain. Returns all.

    The best gets the work that is left, in a cold run and a hot one: cold suits wide diagrams.
    """
    last = contest.work + work
    pool, rested = _fittest(trials, 2 * contest.size), list[Trial]()
    share = work // max(1, len(pool).bit_length())
    while pool:
        tasks = [partial(improve, trial, share // len(pool) + 1, contest.seed()) for trial in pool]
        pairs = zip(contest.perform(tasks, ROOM * contest.size), pool, strict=True)
        ranked = sorted(pairs, key=lambda pair: pair[0].rank)
        rested = [after for after, _ in ranked] + rested
        pool = [
            after
            for after, before in ranked[: len(pool) // 2]
            if after.rank < before.rank and after.rank[1] < WITHIN_REACH * contest.size
        ]
    for heat, part in (COOL, 2), (HEAT, 1):
        if (rest := (last - contest.work) // part) > 0 and contest.best is not None:
            task = partial(improve, contest.best, rest, contest.seed(), heat=heat)
            rested = contest.perform([task], ROOM * contest.size) + rested
    return rested


def evolve(contest: Contest, trials: list[Trial]) -> None:
    """Breed new orders until the time is up, or until they have long stopped gaining."""
    fresh = contest.subject.placements(contest.seed(), contest.watch())
    builder = build_sifting if contest.subject.complete else build
    stale = 0
    while stale < PATIENCE:
        before, parents = contest.size, _fittest(trials, contest.limit)
        orders = [trial.table.order for trial in parents if trial.table]
        brood = [Candidate("bred", _child(orders, contest.rng)) for _ in range(BROOD - NEWCOMERS)]
        brood += contest.rng.sample(next(fresh), NEWCOMERS)
        tasks: list[Task] = [partial(builder, contest.subject, child) for child in brood]
        born = contest.perform(tasks, BRED_PEAK * contest.size + FIRST_BUDGET)
        elder = contest.rng.choice(parents[:ELDERS])
        trials = parents + halving(contest, [elder, *born], effort_for(contest))
        stale = 0 if contest.size < before else stale + 1


def _sweep(contest: Contest) -> int:
    assert contest.best is not None
    return SWEEP_TICKS * contest.size * len(contest.best.candidate.order)


def _fittest(trials: list[Trial], largest: int) -> list[Trial]:
    """The smallest diagrams. Two of one size are most likely the same, and count once."""
    by_size = {trial.table.size: trial for trial in reversed(trials) if trial.table}
    return [by_size[size] for size in sorted(by_size)[:POPULATION] if size <= largest]


def _child(orders: list[array[int]], rng: Random) -> array[int]:
    """A long stretch of a parent is reversed, moved, or put in the order of another parent."""
    order = orders[int(len(orders) * rng.random() ** 2)]
    start, stop = sorted(rng.choices(range(len(order) + 1), k=2))
    before, stretch, after = order[:start], order[start:stop], order[stop:]
    kind = rng.randrange(5)
    if kind == 0:
        return before + stretch[::-1] + after
    if kind == 1:
        return stretch + before + after
    if kind == 2:
        return before + after + stretch
    mate = rng.choice(orders)
    if kind == 3:
        return before + array("i", filter(set(stretch).__contains__, mate)) + after
    return before + array("i", filter(set(stretch + after).__contains__, mate))
