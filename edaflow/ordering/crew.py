"""Where trials run: in this thread, on others, or on the run's workers."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from edaflow.model.errors import WorkerError
from edaflow.model.program import Check
from edaflow.model.run import Run, Stopped
from edaflow.ordering.trials import Trial

if TYPE_CHECKING:
    from concurrent.futures import Future, ThreadPoolExecutor

Task = Callable[[int, Check], Trial]  # of a node budget; it pickles

UNKNOWN_WORKERS = 16  # trials under way on an executor that does not say how many it runs
POLL_SECONDS = 0.05


class Crew:
    """Runs one series of trials. `spare` tells the seconds that are left for them."""

    def __init__(self, run: Run, spare: Callable[[], float]) -> None:
        self._run, self._spare = run, spare
        self._threads: ThreadPoolExecutor | None = None
        self._futures: list[Future[Trial]] = []
        self._closed = False

    def width(self, fitting: int) -> int:
        """How many trials to have under way, if this process has the memory for `fitting`."""
        if self._run.executor is not None:
            return getattr(self._run.executor, "workers", UNKNOWN_WORKERS)
        return max(1, min(self._run.threads, fitting))

    def start(self, task: Task, budget: int) -> Callable[[], Trial]:
        """Returns the way to wait for the trial."""
        if self._run.executor is not None:
            future = self._run.executor.submit(_on_worker, task, budget, self._spare())
            self._futures.append(future)
            return lambda: self._fetched(future) or task(budget, self._check)
        if self._run.threads == 1:
            return lambda: task(budget, self._check)
        if self._threads is None:
            from concurrent.futures import ThreadPoolExecutor

            self._threads = ThreadPoolExecutor(self._run.threads)
        return self._threads.submit(task, budget, self._check).result

    def close(self) -> None:
        """Drop the trials that nobody has waited for."""
        self._closed = True
        for future in self._futures:
            future.cancel()
        if self._threads is not None:
            self._threads.shutdown(cancel_futures=True)

    def _check(self) -> None:
        if self._closed or self._spare() <= 0:
            raise Stopped

    def _fetched(self, future: Future[Trial]) -> Trial | None:
        """None if its worker was lost."""
        from concurrent.futures import BrokenExecutor, CancelledError, wait

        while not future.cancelled() and wait([future], POLL_SECONDS).not_done:
            if self._run.expired:
                raise Stopped
        self._futures.remove(future)
        try:
            return future.result()
        except (WorkerError, BrokenExecutor, CancelledError):
            return None


def _on_worker(task: Task, budget: int, seconds: float) -> Trial:
    """A worker has a clock of its own."""
    return task(budget, Run(time_limit=max(seconds, 1e-9)).check)
