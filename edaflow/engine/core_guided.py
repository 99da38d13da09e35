"""Core-guided search: the kernel of that name, in the state's slices."""

from collections.abc import Iterator

from edaflow.engine.sliced_solver import SlicedSolver
from edaflow.engine.state import State
from edaflow.kernels.sat.cores import CoreSearch
from edaflow.kernels.sat.exclusions import Exclusions
from edaflow.kernels.sat.objective import Objective
from edaflow.kernels.sat.solver import Solver

FIRST_TRY = 500  # conflicts, for a solution before any core
PROBING_TICKS = 5000  # for each literal of the problem, to find exclusive terms
MOST_PROBING = 100_000_000
LARGEST_THOROUGH = 1_000_000  # literals; on more, a second solver is not worth its memory


def search(state: State, solver: Solver | None = None, thorough: bool = False) -> Iterator[None]:
    """A caller with many small problems can pass the same `solver` each time, for its memory."""
    sat = SlicedSolver(state, solver)
    yield from sat.load()
    objective = Objective(sat.solver, sat.problem.costs)
    if state.limit > state.problem.total_weight and (yield from sat.solve(conflicts=FIRST_TRY)):
        sat.offer()
    Exclusions(objective).merge(min(PROBING_TICKS * sat.size, MOST_PROBING))
    cores = CoreSearch(objective, state.limit, thorough)
    while not state.closed:
        if cores.run(sat.allowance(), state.limit):
            sat.offer()
        state.prove(min(cores.bound, state.limit))
        if sat.must_yield():
            yield


def thorough_search(state: State) -> Iterator[None]:
    problem = state.problem
    if len(problem.clauses.literals) + len(problem.groups.clauses.literals) <= LARGEST_THOROUGH:
        yield from search(state, thorough=True)
