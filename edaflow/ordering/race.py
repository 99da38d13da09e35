"""Finds first diagrams, by racing real builds: no estimate from cuts picks the winner as well."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import closing
from functools import partial
from itertools import chain, islice

from edaflow.ordering.contest import Contest
from edaflow.ordering.subjects import Candidate
from edaflow.ordering.trials import Trial, build, build_sifting

FIRST_BUDGET = 4096  # nodes
BUDGET_GROWTH = 4  # so that the rounds before the last cost a third of it
FEWEST_RUNNERS = 3  # that stay in a race, since progress is a rough guide
FEWEST_SIFTED = 4  # builds, since sifting ends far apart from different starts
FIRST_SIFTED_BUDGET = 300_000  # nodes
SIFTED_PEAK = 4  # times the best size; as sifting shrinks a diagram, a peak says less of its end
HASTY_WORK = 1e9  # ticks, after which sifting counts as slow
SPARE_NODES = 64  # over a capped budget, so that tiny diagrams are not cut short


def candidates(contest: Contest, runs: int, work: float) -> list[Candidate]:
    """The original order, the traversals, and up to `runs` MINCE runs, all in both directions."""
    subject, watch = contest.subject, contest.watch()
    cheap = [subject.original, *subject.traversals(watch)]
    placed = []
    for found in islice(subject.placements(contest.seed(), watch), runs):
        contest.check()
        placed.append(found)
        if watch.work > work:
            break
    backwards = [candidate._replace(order=candidate.order[::-1]) for candidate in cheap]
    # Any start of the list is varied: it takes two from each source in turn.
    sources = [placed[0], cheap[1:] + backwards, *placed[1:]]
    pairs = (found[at : at + 2] for at in range(0, max(map(len, sources)), 2) for found in sources)
    return subject.ranked(_distinct(chain(cheap[:1], *pairs)), contest.check)


def race(
    contest: Contest, field: list[Candidate], last_budget: int, round_nodes: int
) -> list[Trial]:
    """Build each under a budget that grows until one ends. Returns the trials that ended.

    A round has about `round_nodes` to share out, so only the furthest builds stay in.
    """
    last_budget = min(last_budget, contest.limit)
    budget, finished = FIRST_BUDGET, list[Trial]()
    while field:
        trials = sorted(_round(contest, field, budget), key=lambda trial: trial.rank)
        finished += [trial for trial in trials if trial.table]
        if budget >= last_budget or _capped(contest, budget) < budget:
            break
        budget = min(BUDGET_GROWTH * budget, last_budget)
        behind = [trial.candidate for trial in trials if not trial.table]
        kept = max(FEWEST_RUNNERS, round_nodes // _capped(contest, budget))
        # Progress under one schedule says nothing of another, so each keeps a runner.
        spare = {entry.schedule: entry for entry in reversed(behind) if not finished}
        field = _distinct([*behind[:kept], *spare.values()])
    return sorted(finished, key=lambda trial: trial.rank)


def sifted_builds(
    contest: Contest, field: list[Candidate], work: float, hasty: bool = False
) -> list[Trial]:
    """Build with sifting, from the first few candidates and as many more as `work` allows.

    With `hasty`, it gives up if the first is slow to end and there is no diagram yet.
    """
    budget = FIRST_SIFTED_BUDGET

    def allowance() -> int:
        return SIFTED_PEAK * contest.size + FIRST_BUDGET if contest.size else budget

    tasks = [partial(build_sifting, contest.subject, entry) for entry in field]
    if hasty and not contest.size:
        tasks[0] = partial(tasks[0], work=HASTY_WORK)
    while True:
        last, finished = contest.work + work, list[Trial]()
        with closing(contest.in_turn(tasks, allowance)) as trials:
            for tried, trial in enumerate(trials, 1):
                if hasty and not contest.size:
                    return []
                finished += [trial] if trial.table else []
                if tried >= FEWEST_SIFTED and contest.work >= last:
                    break
        if contest.size or budget >= contest.limit:
            return finished
        budget *= BUDGET_GROWTH**2


def _round(contest: Contest, field: list[Candidate], budget: int) -> list[Trial]:
    trials: list[Trial] = []
    while len(trials) < len(field):
        allowed = _capped(contest, budget)
        tasks = [partial(build, contest.subject, entry) for entry in field[len(trials) :]]
        with closing(contest.in_turn(tasks, partial(_capped, contest, budget))) as some:
            for trial in some:
                trials.append(trial)
                if _capped(contest, budget) < allowed:  # those under way must all start again
                    break
    return trials


def _capped(contest: Contest, budget: int) -> int:
    cap = int(contest.subject.peak * contest.size) + SPARE_NODES
    return min(budget, cap) if contest.size else budget


def _distinct(found: Iterable[Candidate]) -> list[Candidate]:
    first: dict[tuple[bytes, str], Candidate] = {}
    for candidate in found:
        first.setdefault((candidate.order.tobytes(), candidate.schedule), candidate)
    return list(first.values())
