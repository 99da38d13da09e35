"""Runs a job's kernels side by side. They release the GIL, so threads are enough."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Self

if TYPE_CHECKING:
    from concurrent.futures import ThreadPoolExecutor


class Crew:
    def __init__(self, threads: int) -> None:
        self._threads = threads
        self._pool: ThreadPoolExecutor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool is not None:
            self._pool.shutdown()

    def run(self, tasks: Sequence[Callable[[], object]]) -> None:
        """Run one task a thread. All have ended by the time that the first failure is raised."""
        if len(tasks) > 1 and self._pool is None:
            from concurrent.futures import ThreadPoolExecutor  # slow to import

            self._pool = ThreadPoolExecutor(self._threads - 1, thread_name_prefix="edaflow")
        others = [self._pool.submit(task) for task in tasks[1:]] if self._pool else []
        try:
            tasks[0]()
        finally:
            failures = [other.exception() for other in others]
        for failure in filter(None, failures):
            raise failure
