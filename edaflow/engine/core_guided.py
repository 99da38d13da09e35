"""Core-guided search (OLL): assume that nothing is paid, and let each refutation raise the bound.

Heavy terms are assumed first (stratification). Cores are made small before they are used, and
their totalizers wait until the remaining terms have a solution (weight-aware extraction).
Only solutions below `state.limit` are wanted, so a refutation with no assumptions proves the limit.
"""

from collections.abc import Generator, Iterator

from edaflow.engine.sliced_solver import SlicedSolver
from edaflow.engine.state import State
from edaflow.kernels.sat.objective import Objective
from edaflow.kernels.sat.solver import Solver
from edaflow.model.rows import MAX_TOTAL_WEIGHT

PROBING_TICKS = 5000  # for each literal of the problem, to find exclusive terms
MOST_PROBING = 100_000_000
SIDE_CALL = 500  # conflicts for one try at shrinking or exhausting a core
STRATUM_RATIO = 4  # of the heaviest weight to the lightest
EASY = 40_000_000  # ticks; until then, cores of equal weights are only trimmed
WEIGHTED_SHARE = 4  # each needless literal of a core may split its weight, so more work pays


def search(state: State, solver: Solver | None = None) -> Iterator[None]:
    """A caller with many small problems can pass the same `solver` each time, for its memory."""
    sat = SlicedSolver(state, solver)
    yield from sat.load()
    yield from _CoreGuided(sat).run()


class _CoreGuided:
    def __init__(self, sat: SlicedSolver) -> None:
        self.sat, self.state, self.solver = sat, sat.state, sat.solver
        self.objective = Objective(sat.solver, sat.problem.costs)
        heaviest = self.objective.heaviest(MAX_TOTAL_WEIGHT)
        self.weighted = heaviest > 0 and self.objective.heaviest(heaviest - 1) > 0
        # The ticks that may go into better cores. Finding cores earns them.
        self.credit = 0 if self.weighted else -EASY

    def run(self) -> Iterator[None]:
        state, objective = self.state, self.objective
        if state.limit > state.problem.total_weight:  # no solution is known
            yield from self._side_call([])
        objective.merge_exclusive(min(PROBING_TICKS * self.sat.size, MOST_PROBING))
        stratum = self._stratum_up_to(MAX_TOTAL_WEIGHT)
        while not state.closed:
            objective.assume_unpaid(stratum, state.limit - 1)
            state.prove(min(objective.bound, state.limit))
            if state.closed:
                return
            started = self.solver.ticks
            satisfiable = yield from self.sat.solve()
            self.credit += (self.solver.ticks - started) * (WEIGHTED_SHARE if self.weighted else 1)
            if satisfiable:
                self.sat.offer()
                if not state.closed and not (yield from self._relax_waiting()):
                    stratum = self._stratum_up_to(stratum - 1)
            elif core := (yield from self._shrunk(self.solver.failed())):
                objective.take_core(core)
            else:
                state.prove(state.limit)

    def _stratum_up_to(self, most: int) -> int:
        """The lightest weight to assume next: terms of similar weight go together."""
        return self.objective.heaviest(most) // STRATUM_RATIO + 1

    def _side_call(self, assumptions: list[int]) -> Generator[None, None, bool | None]:
        started = self.solver.ticks
        self.solver.set_assumptions(assumptions)
        outcome = yield from self.sat.solve(conflicts=SIDE_CALL)
        if outcome and self.objective.paid() < self.state.limit:
            self.sat.offer()
        self.credit -= self.solver.ticks - started
        return outcome

    def _shrunk(self, core: list[int]) -> Generator[None, None, list[int]]:
        """Trim the core by refuting it in other orders, then try to drop each literal."""
        self.state.prove(min(self.objective.bound + self.objective.worth(core), self.state.limit))
        while len(core) > 2 and (yield from self._side_call(core)) is False:
            size, core = len(core), self.solver.failed()
            if len(core) == size:
                break
        if self.weighted and self.credit > 0:  # the lightest are tried first
            core.sort(key=lambda literal: -self.objective.worth([literal]))
        needed: list[int] = []
        while core and len(core) + len(needed) > 1 and self.credit > 0:
            literal = core.pop()
            if (yield from self._side_call(core + needed)) is False:
                failed = set(self.solver.failed())
                core = [other for other in core if other in failed]
                needed = [other for other in needed if other in failed]
            else:
                needed.append(literal)
        return core + needed  # in the order of the refutation, which makes for good totalizers

    def _relax_waiting(self) -> Generator[None, None, bool]:
        """Build the waiting totalizers, and see how many of each core's terms must pay."""
        relaxed = False
        while term := self.objective.relax():
            relaxed = True
            while term and self.credit > 0 and (yield from self._side_call([-term])) is False:
                term = self.objective.exhaust()
            if self.sat.must_yield():
                yield
        return relaxed
