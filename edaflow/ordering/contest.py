"""Runs trials, on threads or on the run's workers, and keeps the smallest diagram."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import repeat
from random import Random
from typing import TYPE_CHECKING

from edaflow.kernels.watch import Watch
from edaflow.model.program import Check
from edaflow.model.run import Run, Stopped
from edaflow.ordering.subjects import Subject
from edaflow.ordering.trials import Trial

if TYPE_CHECKING:
    from concurrent.futures import Executor

DEFAULT_MEMORY = 2**31  # bytes
BYTES_A_NODE = 200  # of the budget: garbage, tables, the sifter's copies, and the final check
MAX_NODES = 2**27  # with its garbage, a builder's edges must fit 31 bits
FINISH_SECONDS_A_NODE = 1.5e-6  # to check, count and write the answer
GRACE_SECONDS = 0.3
POLL_SECONDS = 0.05

Task = Callable[[int, Check], Trial]  # of a node budget; it pickles


class Contest:
    subject: Subject

    def __init__(self, run: Run) -> None:
        self.run = run
        self.rng = Random(run.seed)
        memory = run.memory_limit or DEFAULT_MEMORY
        self.limit = max(1, min(memory // BYTES_A_NODE, MAX_NODES))  # nodes
        self.best: Trial | None = None
        self.size = 0  # of the best, or 0
        self.work = 0

    def check(self) -> None:
        """Raise `Stopped` while there is still time to finish the best diagram."""
        if self._spare() <= 0:
            raise Stopped

    def watch(self) -> Watch:
        return Watch(self.check)

    def seed(self) -> int:
        return self.rng.getrandbits(62)

    def lanes(self, budget: int) -> int:
        """How many trials with this budget may run at once."""
        return max(1, min(self.run.threads, self.limit // budget))

    def perform(self, tasks: Sequence[Task], budget: int) -> list[Trial]:
        """The tasks' trials in their order, which is also the order in which they count."""
        budget = min(budget, self.limit)
        self.check()

        lanes = min(len(tasks), self.lanes(budget))
        if self.run.executor is not None:
            outcomes = self._on_workers(self.run.executor, tasks, budget)
        elif lanes > 1:
            from concurrent.futures import ThreadPoolExecutor

            with ThreadPoolExecutor(lanes) as pool:
                outcomes = iter(list(pool.map(_attempt, tasks, repeat(budget), repeat(self.check))))
        else:
            outcomes = map(_attempt, tasks, repeat(budget), repeat(self.check))
        trials = [self._note(trial) for trial in outcomes]
        if None in trials:
            raise Stopped
        return [trial for trial in trials if trial is not None]

    def _on_workers(
        self, executor: Executor, tasks: Sequence[Task], budget: int
    ) -> Iterator[Trial | None]:
        from concurrent.futures import wait

        futures = [executor.submit(_attempt_for, task, budget, self._spare()) for task in tasks]
        try:
            for future in futures:
                while wait([future], POLL_SECONDS).not_done:
                    if self.run.interrupted or self.run.expired:
                        raise Stopped
                yield future.result()
        finally:
            for future in futures:
                future.cancel()

    def _note(self, trial: Trial | None) -> Trial | None:
        if trial is None:
            return None
        self.work += trial.work
        if trial.table is None or 0 < self.size <= trial.table.size:
            return trial
        in_time = self._finish_seconds(trial.table.size) < self.run.seconds_left + GRACE_SECONDS
        if in_time or self.size or self.run.interrupted:
            self.best, self.size = trial, trial.table.size
            if self.subject.complete:
                self.run.report(self.size, None)
        return trial

    def _spare(self) -> float:
        return self.run.seconds_left - (self.size and self._finish_seconds(self.size))

    def _finish_seconds(self, size: int) -> float:
        return FINISH_SECONDS_A_NODE * size * self.subject.growth


def _attempt(task: Task, budget: int, check: Check) -> Trial | None:
    try:
        return task(budget, check)
    except Stopped:
        return None


def _attempt_for(task: Task, budget: int, seconds: float) -> Trial | None:
    """On a worker, which has a clock of its own."""
    return _attempt(task, budget, Run(time_limit=max(seconds, 1e-9)).check)
