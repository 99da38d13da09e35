"""Solution-improving search: find a solution, demand a cheaper one, and so on until there is none.

The objective is one native row. The search stays near the best known solution, whoever found it.
With no objective, this is plain satisfiability.
"""

from collections.abc import Iterator

from edaflow.engine.lowering import with_slack_values
from edaflow.engine.sliced_solver import SlicedSolver
from edaflow.engine.state import State


def search(state: State) -> Iterator[None]:
    sat = SlicedSolver(state)
    yield from sat.load()
    solver, costs = sat.solver, sat.problem.costs
    row = solver.add_at_most(costs.literals, costs.weights, state.problem.total_weight)
    for literal in costs.literals:
        solver.pin_phase(-literal)
    guide = None
    while not state.closed:
        if state.best is not None and state.best is not guide:
            guide = state.best
            solver.set_phases(with_slack_values(state.problem, guide))
            solver.tighten(row, state.limit - 1)
        outcome = yield from sat.solve(max(state.allowance, 0))
        if outcome:
            sat.offer()
        elif outcome is False:
            state.prove(state.limit)
