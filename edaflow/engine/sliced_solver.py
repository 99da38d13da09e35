"""The clause-learning solver as a search uses it: loaded and run in the state's slices."""

from collections.abc import Generator, Iterator

from edaflow.engine.lowering import without_groups
from edaflow.engine.state import State
from edaflow.kernels.sat.solver import Solver

CALL_TICKS = 2_000  # Python's share of one call
LITERAL_TICKS = 3  # for each literal, to check a solution or to lower the problem
VARIABLES_AT_ONCE = 100_000
CACHED_LITERALS = 1_000_000  # each so many slow a tick down by its own length again
MOST_SLOWDOWN = 6
NO_LIMIT = 2**61


class SlicedSolver:
    """Its generators yield when the state says so: run them with `yield from`."""

    def __init__(self, state: State, solver: Solver | None = None) -> None:
        self.state = state
        self.problem = without_groups(state.problem)
        self.solver = solver or Solver()
        self.solver.reset()
        self.size = len(self.problem.clauses.literals) + len(self.problem.linear.coefficients)
        self._ticks, self._decisions = self.solver.ticks, self.solver.decision_count  # charged
        self._slowdown = min(1 + self.size // CACHED_LITERALS, MOST_SLOWDOWN)
        if self.problem is not state.problem:
            state.spend(LITERAL_TICKS * self.size)

    def must_yield(self) -> bool:
        """Charge the state with the solver's work since the last call."""
        ticks, decisions = self.solver.ticks, self.solver.decision_count
        self.state.counts["nodes"] += decisions - self._decisions
        work = (ticks - self._ticks) * self._slowdown + CALL_TICKS
        self._ticks, self._decisions = ticks, decisions
        return self.state.spend(work)

    def load(self) -> Iterator[None]:
        """Add the variables and the hard rows."""
        solver, problem = self.solver, self.problem
        while solver.variables < problem.variables:
            solver.reserve(min(problem.variables, solver.variables + VARIABLES_AT_ONCE))
            if self.must_yield():
                yield
        if self.state.order:
            solver.set_order(self.state.order)
        clause = row = 0
        while clause < len(problem.clauses) or row < len(problem.linear):
            if clause < len(problem.clauses):
                clause = solver.add_clauses(problem.clauses, clause, self.allowance())
            else:
                row = solver.add_linear(problem.linear, row, self.allowance())
            if self.must_yield():
                yield

    def solve(
        self, ticks: int = NO_LIMIT, conflicts: int = NO_LIMIT
    ) -> Generator[None, None, bool | None]:
        """Whether the assumptions have a solution, or None if a budget is too small to tell."""
        solver = self.solver
        last_tick, last_conflict = solver.ticks + ticks, solver.conflict_count + conflicts
        while True:
            allowance = min(self.allowance(), last_tick - solver.ticks)
            outcome = solver.solve(allowance, last_conflict - solver.conflict_count)
            if self.must_yield():
                yield
            spent = solver.ticks >= last_tick or solver.conflict_count >= last_conflict
            if outcome is not None or spent:
                return outcome

    def offer(self) -> None:
        """Give the state the solver's last model."""
        self.state.offer(self.solver.values())
        self.state.spend(LITERAL_TICKS * self.size)

    def allowance(self) -> int:
        """The solver's ticks that are left in this slice."""
        return max(self.state.allowance, 0) // self._slowdown
