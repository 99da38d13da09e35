"""Plain satisfiability with a DRAT proof, which any outside checker can confirm."""

from collections.abc import Iterator
from typing import IO

from edaflow.engine.portfolio import Entrant, race
from edaflow.engine.sliced_solver import SlicedSolver
from edaflow.engine.state import State
from edaflow.kernels.sat.solver import Solver
from edaflow.model.errors import InputError
from edaflow.model.problem import Problem
from edaflow.model.run import Run


def solve_with_proof(problem: Problem, run: Run, stream: IO[bytes]) -> State:
    """Solve a CNF, and write DRAT text on the way. If there is no solution, it proves that."""
    if problem.linear or problem.costs or problem.groups:
        raise InputError("a proof needs a plain CNF, with no objective and no linear rows")
    solver = Solver(proof=True)

    def search(state: State) -> Iterator[None]:
        sat = SlicedSolver(state, solver)
        yield from sat.load()
        if (yield from sat.solve()):
            sat.offer()
        else:
            state.prove(state.limit)

    def write_proof() -> bool:
        stream.write(solver.take_proof())
        return False

    state = State(problem, run.seed)
    race([Entrant(search, state)], run, write_proof)
    return state
