"""Runs trials, and keeps the smallest diagram.

Trials count one after another, however many run at once, so the answer is the same for any number
of threads or workers.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from random import Random

from edaflow.kernels.watch import Watch
from edaflow.model.run import Run, Stopped
from edaflow.ordering.crew import Crew, Task
from edaflow.ordering.subjects import Subject
from edaflow.ordering.trials import Trial

DEFAULT_MEMORY = 2**31  # bytes
BYTES_A_NODE = 200  # of the budget: garbage, tables, the sifter's copies, and the final check
MAX_NODES = 2**27  # with its garbage, a builder's edges must fit 31 bits
FINISH_SECONDS_A_NODE = 1.5e-6  # to check, count and write the answer
GRACE_SECONDS = 0.3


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

    def perform(self, tasks: Iterable[Task], budget: int) -> list[Trial]:
        return list(self.in_turn(tasks, lambda: budget))

    def in_turn(
        self, tasks: Iterable[Task], allowance: Callable[[], int]
    ) -> Generator[Trial, None, None]:
        """Each task's trial, under the budget that `allowance` gives when its turn comes.

        A trial that was started ahead under another budget is run again, unless it stayed within
        both.
        """
        waiting, ahead = deque(tasks), deque[tuple[Task, int, Callable[[], Trial]]]()
        with closing(Crew(self.run, self._spare)) as crew:
            while waiting or ahead:
                budget = min(allowance(), self.limit)
                width = crew.width(self.limit // (ahead[0][1] if ahead else budget))
                while waiting and len(ahead) < width and self._spare() > 0:
                    ahead.append((waiting[0], budget, crew.start(waiting.popleft(), budget)))
                if not ahead:
                    raise Stopped
                task, given, outcome = ahead.popleft()
                trial = outcome()
                if given != budget and not 0 < trial.needed <= budget:
                    trial = crew.start(task, budget)()
                yield self._note(trial)

    def _note(self, trial: Trial) -> Trial:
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
