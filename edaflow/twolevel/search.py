"""The fewest terms for one function: a race between listing its primes and generating points.

Most functions list their primes at once, and the other methods never start. If the listing goes
on, it pauses for the heuristic, and then for ever longer turns of point generation.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from edaflow.engine.optimise import optimise
from edaflow.engine.state import State
from edaflow.kernels.cubes import TooLarge
from edaflow.kernels.watch import Watch
from edaflow.model.function import Function
from edaflow.model.origin import Origin
from edaflow.model.problem import Problem
from edaflow.model.run import Run, Stopped
from edaflow.twolevel.limits import LATE_SECONDS, WORK_A_LOOK, Portion, Reserve
from edaflow.twolevel.primes import NARROW_INPUTS, Points, all_primes
from edaflow.twolevel.record import Record, Report
from edaflow.twolevel.table import Table
from edaflow.twolevel.trimming import trim_connections, trim_literals

if TYPE_CHECKING:
    from edaflow.twolevel.generation import PointGeneration
    from edaflow.twolevel.heuristic import Heuristic

# Ticks of listing before its first pause, and ticks of point generation for each of them. A wide
# function's diagram that takes this long seldom ends, and a narrow one's mostly does.
NARROW_PACE, WIDE_PACE = (32_000_000, 2), (16_000_000, 4)
TABLE_PAUSE = 128_000_000  # once the primes are listed, their table nearly always wins
MOST_NEW_TERMS = 200_000  # for outputs whose points the input does not list
BOUND_SHARE = 0.1  # of the time, which the heuristic leaves for finding a bound


class Aims(NamedTuple):
    prove: bool = True  # or stop after the heuristic
    exact_literals: bool = False
    work: float = inf  # ticks for each method of proof
    most_new_terms: int = MOST_NEW_TERMS
    as_gates: bool = False  # the cover will be written as a netlist, which takes longer
    on_problem: Callable[[Problem], object] | None = None  # is shown the table of all primes

    @property
    def work_limit(self) -> int | None:
        return None if self.work == inf else int(self.work)

    @property
    def need_primes(self) -> bool:
        return self.exact_literals or self.on_problem is not None


def fewest_terms(function: Function, run: Run, aims: Aims, report: Report) -> Record:
    """The record has no cover only if the input lists none, and none was found in time."""
    search = _Search(function, run, aims, Record(report))
    search.solve()
    return search.record


class _Search:
    def __init__(self, function: Function, run: Run, aims: Aims, record: Record) -> None:
        self.function, self.aims, self.record = function, aims, record
        self.reserve = Reserve(function, run, aims.as_gates)
        self.run = Portion(run, self._seconds_to_finish)
        self.listing_work = 0
        is_narrow = function.inputs <= NARROW_INPUTS
        self.next_pause, self.points_lead = NARROW_PACE if is_narrow else WIDE_PACE
        self.held_back = 0.0  # seconds
        self.started = self.points_failed = False
        if not function.unlisted:
            record.offer(Points.listed(function, function.required).inside)

    def solve(self) -> None:
        if self.aims.prove:
            with suppress(Stopped):
                primes = all_primes(self.function, self._pace)
                self.next_pause = max(self.next_pause, TABLE_PAUSE)
                table = Table(primes, self.required, Watch(self._pace))
                if self._solve_table(table):
                    return
        with suppress(Stopped):
            self._run_heuristic()
            if self.aims.prove and not self._is_too_late():
                self._run_points(self.aims.work)
        if self.record.terms is not None and self.started and not self._is_too_late():
            self.heuristic.polish()

    @cached_property
    def required(self) -> Points:
        return Points.of(self.function, self.function.required)

    @cached_property
    def heuristic(self) -> Heuristic:
        from edaflow.twolevel.heuristic import Heuristic  # easy functions never load these kernels

        return Heuristic(self.function, self.run, self.record)

    @cached_property
    def points(self) -> PointGeneration:
        from edaflow.twolevel.generation import PointGeneration

        return PointGeneration(self.heuristic)

    def _seconds_to_finish(self) -> float:
        terms = self.record.cost or 0
        if not self.started:
            return self.reserve.seconds(terms)
        steps = self.heuristic.terms.proof_steps
        return self.reserve.seconds(terms, self.heuristic.changes, steps) + self.held_back

    def _is_too_late(self) -> bool:
        """A short function gets its finishing steps even after the time is up."""
        return self.reserve.seconds(0) > LATE_SECONDS and self.run.expired

    def _pace(self) -> None:
        """Called from within the listing, which it ends by raising."""
        self.run.check()
        self.listing_work += WORK_A_LOOK
        if self.listing_work > self.aims.work:
            raise TooLarge
        if self.listing_work >= self.next_pause:
            self._run_heuristic()
            self._run_points(self.points_lead * self.next_pause)
            self.next_pause *= 2
            if self.record.closed and not self.aims.need_primes:
                raise Stopped

    def _run_heuristic(self) -> None:
        if self.started or self._is_too_late():
            return
        heuristic, left = self.heuristic, self.run.seconds_left
        self.started = True
        if self.aims.prove and self.record.terms is not None and left < inf:
            self.held_back = BOUND_SHARE * left
        with suppress(Stopped):
            heuristic.start(self.aims.most_new_terms)
            heuristic.improve()
        self.held_back = 0.0
        self.run.check()

    def _run_points(self, work: float) -> None:
        if (
            not self.started
            or self.record.terms is None
            or self.record.closed
            or self.points_failed
        ):
            return
        try:
            self.points.advance(work)
        except TooLarge:
            self.points_failed = True

    def _solve_table(self, table: Table) -> bool:
        """Search among all primes, and say whether that gave the record its cover."""
        problem = table.fewest_cubes()
        if self.aims.on_problem is not None:
            self.aims.on_problem(problem.replace(origin=Origin(names=table.column_names())))
        chosen = self._search(problem)
        if chosen is None:
            chosen = table.first_solution()
        known = self.record.cost
        if known is not None and known < problem.value(chosen.count(1)):
            return False
        chosen, proved = trim_literals(table, chosen, self.run, self.aims.exact_literals)
        self.record.offer(trim_connections(table.decode(chosen), self.required, self.run))
        self.record.literals_proved = proved
        return True

    def _search(self, problem: Problem) -> bytes | None:
        def observe(state: State) -> None:
            self.record.bound = max(self.record.bound or 0, problem.value(state.bound))
            self.record.announce(None if state.cost is None else problem.value(state.cost))

        if not problem.clauses:
            self.record.prove(problem.offset)
            return b""
        state = optimise(problem, self.run, observe=observe, work_limit=self.aims.work_limit)
        observe(state)
        return state.best
