"""One job's options and clock, from opening the input to the checked answer."""

from __future__ import annotations

import os
import time
from collections.abc import Callable
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, NamedTuple

from edaflow.model.errors import InputError
from edaflow.model.result import Result, Solution

if TYPE_CHECKING:
    from concurrent.futures import Executor

DEFAULT_TIME_LIMIT = 60.0
MOST_DEFAULT_THREADS = 4
MAX_THREADS = 256
MEMORY_LOOK_SECONDS = 0.01
_FOREVER = 2**63  # seconds; a larger whole number may not fit a float


class Progress(NamedTuple):
    """What `on_progress` receives whenever the best cost or the bound changes."""

    cost: int | None
    bound: int | None
    seconds: float


OnProgress = Callable[[Progress], object]


class Stopped(Exception):  # noqa: N818
    """Unwinds a step that ran out of time. The job catches it and returns its best answer."""


class Run:
    """The options that every job shares. A `time_limit` of 0 or None means no limit.

    `memory_limit` is given in MB and kept in bytes.
    """

    def __init__(
        self,
        *,
        method: str = "auto",
        time_limit: float | None = DEFAULT_TIME_LIMIT,
        threads: int | None = None,
        seed: int = 0,
        on_progress: OnProgress | None = None,
        memory_limit: float | None = None,
    ) -> None:
        _check_options(time_limit, threads, seed)
        if not (on_progress is None or callable(on_progress)):
            raise InputError(f"on_progress must be a function, not {on_progress!r}")
        self.method = method
        self.threads = int(threads or default_threads())
        self.seed = int(seed)
        self.interrupted = False  # a signal handler may set this at any time
        self.memory_limit = _in_bytes(memory_limit)
        self.out_of_memory = False
        self._memory_seen_at = 0.0
        self._on_progress = on_progress
        self.history: list[Progress] = []
        # Workers on which a job may spread its independent pieces, if the user gave any.
        self.executor: Executor | None = None
        self._started = time.monotonic()
        self._time_limit = (
            float(time_limit) if time_limit and time_limit < _FOREVER else float("inf")
        )

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    @property
    def seconds_left(self) -> float:
        """None are left after an interrupt, or once the memory limit is passed."""
        seconds = self.seconds
        if self.memory_limit is not None and seconds > self._memory_seen_at + MEMORY_LOOK_SECONDS:
            self._memory_seen_at = seconds
            self.out_of_memory |= resident_bytes() > self.memory_limit
        stopped = self.interrupted or self.out_of_memory
        return 0.0 if stopped else max(0.0, self._time_limit - seconds)

    @property
    def expired(self) -> bool:
        return self.seconds_left == 0

    def check(self) -> None:
        """Raise `Stopped` if the time is up. A kernel's `Watch` calls this."""
        if self.expired:
            raise Stopped

    def set_aside(self, seconds: float) -> None:
        """Expire this much sooner, to check and write a large answer. Half is left to search."""
        self._time_limit -= min(seconds, self.seconds_left / 2)

    def report(self, cost: int | None, bound: int | None) -> None:
        """Pass on a cost and a bound that are true of the user's own problem."""
        if (cost, bound) != (self.history[-1][:2] if self.history else (None, None)):
            self.history.append(Progress(cost, bound, self.seconds))
            if self._on_progress is not None:
                self._on_progress(self.history[-1])

    def result(
        self,
        solution: Solution | None,
        cost: int | None,
        bound: int | None,
        *,
        impossible: bool = False,
        **details: Any,  # noqa: ANN401
    ) -> Result[Solution]:
        """Stop the clock on an answer that has passed its check."""
        self.report(cost, bound)
        self.history.append(Progress(cost, bound, self.seconds))
        return Result(
            solution=solution,
            cost=cost,
            bound=bound,
            seconds=self.seconds,
            method=self.method,
            seed=self.seed,
            impossible=impossible,
            details=details,
        )


def _check_options(time_limit: Any, threads: Any, seed: Any) -> None:  # noqa: ANN401
    """NumPy's numbers count as numbers."""
    is_number = isinstance(time_limit, Real)
    if time_limit is not None and not (is_number and time_limit >= 0):
        raise InputError(f"the time limit must be 0 or more seconds, not {time_limit!r}")
    if threads is not None and not (
        isinstance(threads, Integral) and 1 <= int(threads) <= MAX_THREADS
    ):
        raise InputError(f"threads must be from 1 to {MAX_THREADS}, not {threads!r}")
    if not (isinstance(seed, Integral) and 0 <= int(seed) < 2**63):
        raise InputError(f"the seed must be a whole number from 0 to 2^63 - 1, not {seed!r}")


def _in_bytes(megabytes: float | None) -> int | None:
    if megabytes is not None and not 0 < megabytes < 2**40:
        raise InputError(f"the memory limit must be a positive number of MB, not {megabytes!r}")
    return None if megabytes is None else int(megabytes * 2**20)


def resident_bytes() -> int:
    """What this process holds now, or at its peak where the system tells no more."""
    try:
        with open("/proc/self/statm", "rb") as status:
            return int(status.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except OSError:
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss  # bytes on macOS


def default_threads(jobs: int = 1) -> int:
    """For each of this many jobs that run at once."""
    return min(max(1, _available_cores() // max(1, jobs)), MOST_DEFAULT_THREADS)


def _available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
