"""`auto`: presolves, looks at the shape of each part, and picks the searches that fit it."""

from collections.abc import Callable, Iterator
from functools import partial

from edaflow.engine.catalogue import named_search
from edaflow.engine.lowering import without_groups
from edaflow.engine.portfolio import Entrant
from edaflow.engine.presolve import Presolved
from edaflow.engine.state import State
from edaflow.kernels.cover import bitset
from edaflow.kernels.cover.table import Table

Shares = dict[str, float]  # of the work, by search. The first starts.

SATISFIABILITY: Shares = {"improving": 8, "branch-and-bound": 0.5}
UNATE: Shares = {"branch-and-bound": 2, "row-weighting": 1}
BINATE: Shares = {"branch-and-bound": 2, "row-weighting": 1, "core-guided": 1}
LOGIC: Shares = {"core-guided": 4, "improving": 1, "branch-and-bound": 1}
LINEAR: Shares = {"branch-and-bound": 2, "core-guided": 1, "improving": 1}


def plan(state: State, threads: int) -> tuple[list[Entrant], Callable[[], None]]:
    """The searches to race, and what passes their progress on to `state` after each round."""
    if not state.problem.total_weight:
        return _entrants(state, SATISFIABILITY), lambda: None
    problem = without_groups(state.problem)
    if problem.variables > state.problem.variables:
        return _entrants(state, LOGIC), lambda: None
    presolved = Presolved(state, problem)
    entrants = [
        entrant
        for table, part in presolved.parts
        for entrant in _entrants(part, _shares(table, part), presolved=True)
    ]
    return entrants, presolved.gather


def _shares(table: Table, part: State) -> Shares:
    if not part.problem.total_weight:
        return SATISFIABILITY
    negative = table.negative_share
    shares = (
        LINEAR
        if part.problem.linear
        else LOGIC
        if negative > 0.3
        else BINATE
        if negative
        else UNATE
    )
    return shares | {"bitset": 4} if bitset.suits(table) else shares


def _entrants(state: State, shares: Shares, presolved: bool = False) -> list[Entrant]:
    return [
        Entrant(partial(_lazily, name, presolved), state, share, stream)
        for stream, (name, share) in enumerate(shares.items())
    ]


def _lazily(name: str, presolved: bool, state: State) -> Iterator[None]:
    """A search is imported when its first slice comes, which on an easy problem is never."""
    if name == "branch-and-bound":
        from edaflow.engine import branch_and_bound

        yield from branch_and_bound.search(state, presolved=presolved)
    elif name in ("row-weighting", "bitset"):
        from edaflow.engine import covering

        yield from (covering.bitset if name == "bitset" else covering.row_weighting)(state)
    else:
        yield from named_search(name)(state)
