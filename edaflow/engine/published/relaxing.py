"""RelaxSAT and RMAXSAT: demand that nothing be paid, and give way where the conflicts are.

The first solution is the answer. All that it proves is that something must be paid, if a demand
had to go.
"""

from collections.abc import Generator, Iterator

from edaflow.engine.sliced_solver import SlicedSolver
from edaflow.engine.state import State
from edaflow.kernels.published.steering import Constraints
from edaflow.kernels.sat.solver import Solver

PASSES = 8  # of propagation that score the constraints, each in another order
PASS_TICKS = 20_000_000
CORES = 48  # refutations that score the constraints, where propagation meets no conflict
DIVE_TICKS = 200_000  # after each core, to see which of its constraints are in the most conflicts
CORES_TICKS = 200_000_000  # a round looks for no further core after this much work


def search(state: State, *, share: int = 0) -> Iterator[None]:
    """Relax `share` percent of the constraints that met a conflict, and at least one."""
    sat = SlicedSolver(state, Solver(eliminate=False))
    yield from sat.load()
    constraints = Constraints(sat.solver, sat.problem, state.seed % 2**64)
    lightest = min(sat.problem.costs.weights, default=0)
    while not state.closed:
        if not (yield from _score_by_propagation(sat, constraints)) and not (
            yield from _score_by_cores(sat, constraints, lightest)
        ):
            return
        state.prove(min(lightest, state.limit))
        state.counts.update({"rounds": 1, "relaxed": constraints.relax(share / 100)})


def _score_by_propagation(
    sat: SlicedSolver, constraints: Constraints
) -> Generator[None, None, bool]:
    """False if it meets no conflict."""
    for _ in range(PASSES):
        scored = constraints.score_by_propagation(PASS_TICKS)
        if sat.must_yield():
            yield
        if not scored:
            return False
    return True


def _score_by_cores(
    sat: SlicedSolver, constraints: Constraints, lightest: int
) -> Generator[None, None, bool]:
    """False once there is an answer. Each later core must do without a leading constraint."""
    state, solver, spared = sat.state, sat.solver, [0]
    last_tick = solver.ticks + CORES_TICKS
    while True:
        solver.set_assumptions(constraints.literals(spared[-1]))
        if (yield from sat.solve()):
            sat.offer()
            return False
        if not solver.failed():
            state.prove(state.limit)
            return False
        state.prove(min(lightest, state.limit))
        state.counts["cores"] += 1
        constraints.score_core()
        constraints.score_by_dives(DIVE_TICKS)
        leader = next((variable for variable in constraints.ranking() if variable not in spared), 0)
        if not leader or len(spared) == CORES or solver.ticks > last_tick:
            return True
        spared.append(leader)
