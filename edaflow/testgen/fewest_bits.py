"""The fewest specified inputs that detect given faults, as a problem for the engine."""

from array import array
from collections.abc import Sequence
from contextlib import suppress

from edaflow.engine import core_guided
from edaflow.engine.catalogue import AUTO, enter
from edaflow.engine.portfolio import race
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
OVERDRAFT = 2  # times its budget, for a search by value that lacks only its last core
AUTO_SHARES = {"improving": 3, "core-guided": 1}
RULED_OUT = "the dual-rail problem rules out a pattern that is known to work"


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

    def formulate(self, faults: Sequence[int], by_value: bool = False) -> Problem:
        """An input pays for being specified, or `by_value`, each of its two values pays.

        The optimum is the same. Parity logic suits the first, and priority logic the second.
        """
        variables, clauses, inputs = self._rails.formulate(indices(faults))
        paying = self._rails.rails() if by_value else range(variables - inputs + 1, variables + 1)
        costs = Costs(array("i", paying), array("Q", [1]) * len(paying))
        return Problem.from_arrays(variables, clauses=clauses, costs=costs)

    def improve(
        self, faults: Sequence[int], known: Attempt, ticks: int, by_value: bool = False
    ) -> Attempt:
        """Core-guided search below the cost of `known`, which detects the faults."""
        self._context.check()
        state = State(self.formulate(faults, by_value), self._context.run.seed, self._context.check)
        state.limit, state.bound = known.cost, known.bound
        steps = core_guided.search(state, self._solver)
        overdraft = OVERDRAFT * ticks if by_value else 0
        with suppress(Stopped, StopIteration):
            while not state.closed:
                left = ticks + (overdraft if state.limit - state.bound == 1 else 0)
                if left <= 0:
                    break
                state.allowance = allowance = min(left, SLICE)
                next(steps)
                ticks -= allowance - state.allowance
                self._context.check()
        return self._decoded(state, known)

    def finish(self, faults: Sequence[int], known: Attempt, ticks: int | None) -> Attempt:
        """Search from `known` with the run's method, on all its threads.

        What cores have not settled by now is mostly settled from above, so `auto` favours that.
        """
        context, run = self._context, self._context.run
        context.check()
        state = State(self.formulate(faults), run.seed, context.check)
        state.offer(self._solution(state.problem, known.pattern))
        state.prove(known.bound)
        shares = AUTO_SHARES if run.method == AUTO else {run.method: 1}
        entrants = [enter(name, state, run.threads, stream=at) for at, name in enumerate(shares)]
        for entrant, share in zip(entrants, shares.values(), strict=True):
            entrant.share = share
        race(entrants, run, lambda: state.closed or run.seconds_left <= context.reserve, ticks)
        return self._decoded(state, known)

    def _solution(self, problem: Problem, pattern: bytes) -> bytes:
        """Rule out the values that the pattern lacks, and the solver finds the rest."""
        rails, solver = self._rails.rails(), self._solver
        solver.reset()
        solver.add_clauses(problem.clauses)
        solver.set_assumptions(-v for v, at in rails.items() if pattern[at >> 1] != 1 - (at & 1))
        if not solver.solve():
            raise InternalError(RULED_OUT)
        return solver.values()

    def _decoded(self, state: State, known: Attempt) -> Attempt:
        pattern = known.pattern
        if state.best is not None and state.limit < known.cost:
            values = bytearray([FREE]) * len(pattern)
            for variable, literal in self._rails.rails().items():
                if state.best[variable - 1]:
                    values[literal >> 1] = 1 - (literal & 1)
            pattern = bytes(values)
        attempt = Attempt(pattern, state.bound)
        if attempt.bound > attempt.cost:
            raise InternalError(RULED_OUT)
        return attempt
