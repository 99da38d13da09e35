"""The fewest specified inputs that detect given faults, as a problem for the engine."""

from array import array
from collections.abc import Sequence
from contextlib import suppress

from edaflow.engine import core_guided
from edaflow.engine.optimise import optimise
from edaflow.engine.state import State
from edaflow.kernels.faults.dual_rail import DualRail
from edaflow.kernels.sat.solver import Solver
from edaflow.kernels.watch import Watch
from edaflow.model.errors import InternalError
from edaflow.model.problem import Problem
from edaflow.model.rows import Costs
from edaflow.model.run import Stopped
from edaflow.testgen.context import Context, indices

FREE = 2  # in a packed pattern
SLICE = 20_000_000  # ticks between looks at the clock


class Attempt:
    """A packed pattern, and how many inputs any pattern for the same faults must specify."""

    __slots__ = ("bound", "cost", "pattern")

    def __init__(self, pattern: bytes, bound: int = 0) -> None:
        self.pattern, self.bound, self.cost = pattern, bound, len(pattern) - pattern.count(FREE)

    @property
    def proved(self) -> bool:
        return self.cost == self.bound


class BitSearch:
    """Serves one thread. Most problems take a millisecond, so one solver's memory is reused."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._rails = DualRail(context.network, Watch(lambda: None))
        self._solver = Solver()

    def formulate(self, faults: Sequence[int]) -> Problem:
        variables, clauses, inputs = self._rails.formulate(indices(faults))
        specified = array("i", range(variables - inputs + 1, variables + 1))
        costs = Costs(specified, array("Q", [1]) * inputs)
        return Problem.from_arrays(variables, clauses=clauses, costs=costs)

    def improve(self, faults: Sequence[int], known: Attempt, ticks: int) -> Attempt:
        """Core-guided search below the cost of `known`, which detects the faults."""
        self._context.check()
        state = State(self.formulate(faults), self._context.run.seed, self._context.check)
        state.limit, state.bound = known.cost, known.bound
        steps = core_guided.search(state, self._solver)
        with suppress(Stopped, StopIteration):
            while ticks > 0 and not state.closed:
                state.allowance = allowance = min(ticks, SLICE)
                next(steps)
                ticks -= allowance - state.allowance
                self._context.check()
        return self._decoded(state, known)

    def finish(self, faults: Sequence[int], known: Attempt, ticks: int | None) -> Attempt:
        """Like `improve`, with the run's own method and all its threads."""
        self._context.check()
        problem = self.formulate(faults)
        states: list[State] = []

        def observe(state: State) -> None:
            states[:] = [state]
            self._context.check()
            if state.bound >= known.cost or state.limit <= known.bound:
                raise Stopped

        with suppress(Stopped):
            states[:] = [optimise(problem, self._context.run, work_limit=ticks, observe=observe)]
        return self._decoded(states[0], known) if states else known

    def _decoded(self, state: State, known: Attempt) -> Attempt:
        pattern = known.pattern
        if state.best is not None and state.limit <= known.cost:
            pattern = self._rails.pattern_of(state.best)
        attempt = Attempt(pattern, max(state.bound, known.bound))
        if attempt.bound > attempt.cost:
            raise InternalError("the dual-rail problem rules out a pattern that is known to work")
        return attempt
