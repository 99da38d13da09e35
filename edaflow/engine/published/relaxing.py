"""RelaxSAT and RMAXSAT: demand that nothing be paid, and give way where the conflicts are.

The first solution is the answer. All that it proves is that something must be paid, if a demand
had to go.
"""

from collections.abc import Iterator

from edaflow.engine.sliced_solver import SlicedSolver
from edaflow.engine.state import State
from edaflow.kernels.published.steering import Constraints
from edaflow.kernels.sat.solver import Solver

PASSES = 8  # of propagation that score the constraints, each in another order
PASS_TICKS = 20_000_000


def search(state: State, *, share: int = 0) -> Iterator[None]:
    """Relax `share` percent of the constraints that met a conflict, and at least one."""
    sat = SlicedSolver(state, Solver(eliminate=False))
    yield from sat.load()
    constraints = Constraints(sat.solver, sat.problem, state.seed % 2**64)
    lightest = min(sat.problem.costs.weights, default=0)
    while not state.closed:
        for _ in range(PASSES):
            scored = constraints.score_by_propagation(PASS_TICKS)
            if sat.must_yield():
                yield
            if not scored:
                break
        if not scored:
            sat.solver.set_assumptions(constraints.literals())
            if (yield from sat.solve()):
                sat.offer()
                return
            if not sat.solver.failed():
                state.prove(state.limit)
                return
            constraints.score_core()
        state.prove(min(lightest, state.limit))
        state.counts.update({"rounds": 1, "relaxed": constraints.relax(share / 100)})
