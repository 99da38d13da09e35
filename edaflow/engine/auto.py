"""`auto`: presolves, looks at the shape of each part, and picks the searches that fit it."""

from collections.abc import Callable
from functools import partial

from edaflow.engine import branch_and_bound, covering
from edaflow.engine.lowering import without_groups
from edaflow.engine.portfolio import Entrant
from edaflow.engine.presolve import Part, Presolved
from edaflow.engine.state import Search, State
from edaflow.kernels.cover import bitset


def plan(state: State, threads: int) -> tuple[list[Entrant], Callable[[], None]]:
    """The searches to race, and what passes their progress on to `state` after each round."""
    problem = without_groups(state.problem)
    if problem.variables > state.problem.variables:
        return [Entrant(branch_and_bound.search, state)], lambda: None
    presolved = Presolved(state, problem)
    entrants = [
        Entrant(search, part.state, share, stream)
        for part in presolved.parts
        for stream, (search, share) in enumerate(_searches(part))
    ]
    return entrants, presolved.gather


def _searches(part: Part) -> list[tuple[Search, float]]:
    searches: list[tuple[Search, float]] = [(partial(branch_and_bound.search, presolved=True), 1)]
    if not part.state.problem.linear:
        searches.append((covering.row_weighting, 1))
    if bitset.suits(part.table):
        searches.append((covering.bitset, 1))
    return searches
