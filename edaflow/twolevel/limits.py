"""The parts of a run's time and work that the steps of a minimisation get."""

import time
from collections.abc import Callable
from math import inf

from edaflow.checkers.cover import MOST_TABLE_INPUTS
from edaflow.kernels.watch import Watch
from edaflow.model.function import Function
from edaflow.model.run import Run, Stopped

LATE_WORK = 40_000_000  # ticks for a step that finishes an answer once the time is up
LATE_SECONDS = 0.25  # a function that takes longer than this to finish gets no such step
WORK_A_LOOK = 2_000_000  # ticks between two calls from a `Watch`
# Seconds to sort, check and write an answer. A change is a new term, or a row that no term holds.
SECONDS_A_ROW, SECONDS_A_SYMBOL = 7e-6, 8e-8
SECONDS_A_TABLE_BIT = 6e-11  # for each row of a narrow function, whose changes then cost nothing
SECONDS_A_CHANGE, SECONDS_A_CHANGED_INPUT, SECONDS_A_COMPARED_SYMBOL = 2e-5, 1.4e-6, 2.5e-11
SECONDS_A_STEP_INPUT = 4e-7  # for each input, in each step of a search that the checker repeats
SECONDS_A_GATE_PIN = 1.5e-6  # to write a literal or a connection in a netlist
MOST_WRITING_SHARE = 1 / 3  # of the time, since a search that gets some leaves less to write
SETTLING_SECONDS = 0.1  # keep one early pause from passing for a busy machine


class Reserve:
    """The time that finishing an answer will take, which is longer on a busy machine."""

    def __init__(self, function: Function, run: Run, as_gates: bool) -> None:
        rows, inputs = function.rows, function.inputs
        symbols = rows * (inputs + function.outputs)
        self._fixed = rows * SECONDS_A_ROW + symbols * SECONDS_A_SYMBOL
        self._each = SECONDS_A_CHANGE + inputs * SECONDS_A_CHANGED_INPUT
        self._each += symbols * SECONDS_A_COMPARED_SYMBOL
        self._step = inputs * SECONDS_A_STEP_INPUT
        if inputs <= MOST_TABLE_INPUTS:
            self._fixed += rows * 2**inputs * SECONDS_A_TABLE_BIT
            self._each = self._step = 0
        pins = symbols - function.input_plane.count(b"-")
        self._term = SECONDS_A_GATE_PIN * pins / rows
        self._most_writing = MOST_WRITING_SHARE * run.seconds_left if as_gates else 0
        self._started = time.monotonic(), time.process_time()

    def seconds(self, terms: int, changes: int = 0, steps: int = 0) -> float:
        passed, computed = (
            time.monotonic() - self._started[0],
            time.process_time() - self._started[1],
        )
        slowness = max(1.0, (passed + SETTLING_SECONDS) / (computed + SETTLING_SECONDS))
        checking = changes * self._each + steps * self._step
        writing = min(slowness * terms * self._term, self._most_writing)
        return slowness * (self._fixed + checking) + writing


class OutOfWork(Stopped):
    """A step has used the work that it was allowed."""


class Meter:
    """A kernel's `watch`, which stops it when the run's time or its own allowance is used up."""

    def __init__(self, run: Run, work: float = inf, *, finishing: bool = False) -> None:
        self.watch = Watch(self._look)
        self._run = run
        self.allow(work, finishing=finishing)

    def allow(self, work: float = inf, *, finishing: bool = False) -> None:
        """Start a new allowance. A finishing step may do a little work whatever the time."""
        self._limit = self.watch.work + work
        self._timed_from = self.watch.work + LATE_WORK * finishing

    @property
    def left(self) -> float:
        return self._limit - self.watch.work

    def charge(self, work: int) -> None:
        """Count work that was done elsewhere."""
        self._limit -= work
        self._look()

    def _look(self) -> None:
        if self.watch.work >= self._timed_from:
            self._run.check()
        if self.left < 0:
            raise OutOfWork


class Portion(Run):
    """A run that ends `reserve()` seconds before another, and reports to no one."""

    def __init__(self, whole: Run, reserve: Callable[[], float]) -> None:
        super().__init__(method=whole.method, threads=whole.threads, seed=whole.seed)
        self._whole, self._reserve = whole, reserve

    @classmethod
    def share(cls, whole: Run, fraction: float) -> "Portion":
        """This fraction of the time that is left."""
        reserve = whole.seconds_left * (1 - fraction) if whole.seconds_left < inf else 0
        return cls(whole, lambda: reserve)

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._whole.seconds_left - self._reserve())
