"""Reduces a problem to its cyclic core and splits that into parts, each a problem of its own."""

from array import array
from typing import NamedTuple

from edaflow.engine.lowering import with_slack_values
from edaflow.engine.state import State
from edaflow.kernels.cover.parts import split
from edaflow.kernels.cover.reduction import Reducer
from edaflow.kernels.cover.table import Table
from edaflow.kernels.cover.tabulate import as_problem, assignment_of, ids_of, point_of, tabulate
from edaflow.kernels.watch import Watch
from edaflow.model.problem import Problem

# Each part has searches of its own, which cost more to set up than a small part takes to solve.
# So small parts, and those past this many, stay together: branch and bound splits them again.
MOST_PARTS = 16
LEAST_ENTRIES = 500


class Part(NamedTuple):
    table: Table
    state: State


class Presolved:
    """`problem` is the problem of `whole`, as `without_groups` restates it."""

    def __init__(self, whole: State, problem: Problem) -> None:
        self.parts: list[Part] = []
        self._whole, self._problem = whole, problem
        start = None if whole.best is None else with_slack_values(whole.problem, whole.best)
        watch = Watch(whole.check)
        self._core = Reducer(watch).reduce(tabulate(problem, watch, start), array("i"), True)
        if self._core is not None and self._core.hard:
            tables = split(self._core, MOST_PARTS, LEAST_ENTRIES) or [self._core]
            self.parts = [self._part(table) for table in tables]
        self.gather()

    def _part(self, table: Table) -> Part:
        state = State(as_problem(table), self._whole.seed, self._whole.check)
        if self._whole.best is not None:
            state.offer(point_of(table))
        return Part(table, state)

    def gather(self) -> None:
        """Tell the whole what its parts have found and proved."""
        whole, states = self._whole, [part.state for part in self.parts]
        for state in states:
            whole.take_counts(state)
        if self._core is None or any(state.infeasible for state in states):
            whole.prove(whole.limit)
            return
        solved = all(state.best is not None for state in states)
        if solved and self._core.paid + sum(state.limit for state in states) < whole.limit:
            ids = array("i", self._core.taken_ids())
            for table, state in self.parts:
                ids.extend(ids_of(table, state.best or b""))
            whole.offer(assignment_of(self._problem, ids))
        whole.prove(self._core.paid + sum(state.bound for state in states))
