"""Methods compared on shuffled copies of each problem, since one order can flatter any of them."""

from __future__ import annotations

import statistics
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import groupby, product
from typing import TYPE_CHECKING, NamedTuple

from edaflow.batch.spread import spread
from edaflow.engine.optimise import optimise
from edaflow.engine.solve import checked_result
from edaflow.model.errors import EdaflowError
from edaflow.model.problem import Problem
from edaflow.model.run import Run
from edaflow.model.shuffle import shuffled

if TYPE_CHECKING:
    from concurrent.futures import Executor

WARM_UP_TICKS = 1_000_000  # enough for each search to start, and it ends those that never would


class Design(NamedTuple):
    methods: Sequence[str]
    copies: int
    flip_signs: bool  # a PC-class, not a P-class
    time_limit: float
    seed: int


class Trial(NamedTuple):
    """One method on one copy."""

    input: str
    method: str
    copy: int
    status: str
    seconds: float
    nodes: int
    cost: int | None
    bound: int | None

    @property
    def is_proved(self) -> bool:
        return self.status in ("optimal", "infeasible")


class Spread(NamedTuple):
    mean: float | None
    deviation: float | None

    @classmethod
    def of(cls, values: Sequence[float]) -> Spread:
        if not values:
            return cls(None, None)
        return cls(statistics.fmean(values), statistics.stdev(values) if len(values) > 1 else 0.0)


class Summary(NamedTuple):
    """One method on all copies of one input. A run that timed out counts with the time it took."""

    input: str
    method: str
    runs: int
    timeouts: int
    seconds: Spread
    nodes: Spread
    cost: Spread  # of the runs that found a solution


def run_trials(
    problems: Mapping[str, Problem],
    design: Design,
    executor: Executor | None,
    is_abandoned: Callable[[], bool],
) -> tuple[list[Trial], list[str]]:
    """The trials that ended, by input, method and copy, and each distinct failure of the others.

    One that is abandoned is in neither.
    """
    cases = list(product(problems, design.methods))
    is_cut_short = is_abandoned if executor is None else None  # workers are dropped instead

    def tasks() -> Iterator[Callable[[], Trial]]:
        for (name, method), copy in product(cases, range(design.copies)):
            if is_abandoned():
                return
            yield partial(_trial, name, problems[name], method, copy, design, is_cut_short)

    trials: dict[int, Trial] = {}
    failures: set[str] = set()
    for place, outcome in spread(tasks(), executor, is_abandoned):
        if isinstance(outcome, EdaflowError):
            name, method = cases[place // design.copies]
            failures.add(f"{name}: {method}: {outcome}")
        elif not is_abandoned():
            trials[place] = outcome
    return [trials[place] for place in sorted(trials)], sorted(failures)


def _trial(
    name: str,
    problem: Problem,
    method: str,
    copy: int,
    design: Design,
    is_cut_short: Callable[[], bool] | None,
) -> Trial:
    def observe(_state: object) -> None:
        run.interrupted = is_cut_short is not None and is_cut_short()

    _warm_up(method)
    twin = shuffled(problem, design.seed + copy, flip_signs=design.flip_signs)
    run = Run(method=method, time_limit=design.time_limit, threads=1, seed=design.seed)
    state = optimise(twin, run, observe=observe)
    result = checked_result(run, twin, state)
    nodes = state.counts["nodes"]
    return Trial(
        name, method, copy, result.status, result.seconds, nodes, result.cost, result.bound
    )


@cache
def _warm_up(method: str) -> None:
    """So that the first trial of a process does not pay for the method's imports."""
    triangle = Problem([[1, 2], [2, 3], [1, 3]], costs=[1, 1, 1])
    optimise(triangle, Run(method=method, threads=1), work_limit=WARM_UP_TICKS)


def summaries(trials: Sequence[Trial]) -> Iterator[Summary]:
    for (name, method), group in groupby(trials, lambda trial: trial[:2]):
        runs = list(group)
        yield Summary(
            name,
            method,
            len(runs),
            sum(not trial.is_proved for trial in runs),
            Spread.of([trial.seconds for trial in runs]),
            Spread.of([trial.nodes for trial in runs]),
            Spread.of([trial.cost for trial in runs if trial.cost is not None]),
        )


def disagreement(problems: Mapping[str, Problem], trials: Sequence[Trial]) -> str | None:
    """Words for a run whose checked solution beats what another run proved, if there is one."""
    for name, problem in problems.items():
        sign = -1 if problem.maximize else 1
        runs = [trial for trial in trials if trial.input == name]
        solved = [(sign * trial.cost, trial) for trial in runs if trial.cost is not None]
        if not solved:
            continue
        least, best = min(solved, key=lambda pair: pair[0])
        for trial in runs:
            if trial.status == "infeasible" or (
                trial.bound is not None and sign * trial.bound > least
            ):
                claim = "there is none" if trial.bound is None else f"none beats {trial.bound}"
                return (
                    f"{name}: runs disagree: {best.method} found a solution of {best.cost} on "
                    f"copy {best.copy}, but {trial.method} proved on copy {trial.copy} that {claim}"
                )
    return None
