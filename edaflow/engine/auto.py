"""`auto`: presolves, looks at the shape of each part, and picks the searches that fit it.

The shape gives only the first shares. Whichever is ahead on the bound, the LP or the cores, then
takes most of the other's.
"""

from collections.abc import Callable
from typing import NamedTuple

from edaflow.engine.catalogue import enter
from edaflow.engine.lowering import without_groups
from edaflow.engine.portfolio import Entrant
from edaflow.engine.presolve import Presolved
from edaflow.engine.state import State
from edaflow.kernels.cover import bitset
from edaflow.kernels.cover.table import Table


class Seat(NamedTuple):
    search: str
    share: float  # of the work
    delay: int = 0  # millions of ticks that a search with a share of 1 gets before this one starts


SATISFIABILITY = (
    Seat("improving", 8),
    Seat("local-search", 1, 1),
    Seat("branch-and-bound", 1, 1),
)
UNATE = (Seat("branch-and-bound", 3), Seat("core-guided", 0.3, 50))
BINATE = (
    Seat("branch-and-bound", 3),
    Seat("core-guided", 3, 1),
    Seat("improving", 1, 3),
    Seat("local-search", 0.5, 20),
)
LOGIC = (
    Seat("core-guided", 4),
    Seat("improving", 1.5, 1),
    Seat("local-search", 1, 1),
    Seat("branch-and-bound", 1.5, 2),
    Seat("neighbourhood", 1, 200),
)
LINEAR = (
    Seat("branch-and-bound", 3),
    Seat("core-guided", 2, 1),
    Seat("local-search", 1, 1),
    Seat("improving", 1, 1),
    Seat("neighbourhood", 1.5, 100),
)
BITSET = Seat("bitset", 8)

LOGIC_FROM = 0.35  # the share of negative literals
SAT_SEARCHES = ("core-guided", "improving")
JUDGED_AFTER = 2_000_000  # ticks of each rival
LOSER_KEEPS = 0.2
# While the bound stays this far below the best cost, no proof is near, and solutions matter more.
FINDERS = ("local-search", "neighbourhood")
STALLED_AFTER = 100_000_000
FAR_GAP = 0.15
FAR_FAVOUR = 3


class _Field:
    """The searches on one problem."""

    def __init__(self, state: State, seats: tuple[Seat, ...], threads: int, reduced: bool) -> None:
        self.entrants: dict[str, Entrant] = {}
        for stream, seat in enumerate(seats):
            entrant = enter(seat.search, state, threads, reduced=reduced, stream=stream)
            entrant.share, entrant.turn = seat.share, seat.delay * 1e6
            self.entrants[seat.search] = entrant

    def review(self) -> None:
        lp, cores = self.entrants["branch-and-bound"], self.entrants.get("core-guided")
        state = lp.shared
        is_far = lp.work > STALLED_AFTER and state.limit - state.bound > FAR_GAP * state.limit
        for name in FINDERS:
            if name in self.entrants:
                self.entrants[name].favour = FAR_FAVOUR if is_far and state.best else 1
        if cores is None:
            return
        judged = min(lp.work, cores.work) > JUDGED_AFTER
        lead = lp.own_bound - cores.own_bound if judged else 0
        lp.favour = LOSER_KEEPS if lead < 0 else 1
        for name in SAT_SEARCHES:
            if name in self.entrants:
                self.entrants[name].favour = LOSER_KEEPS if lead > 0 else 1


def plan(state: State, threads: int) -> tuple[list[Entrant], Callable[[], None]]:
    """The searches to race, and what must be called after each round."""
    presolved = None
    if not state.problem.total_weight:
        fields = [_Field(state, SATISFIABILITY, threads, False)]
    elif (problem := without_groups(state.problem)).variables > state.problem.variables:
        fields = [_Field(state, LOGIC, threads, False)]  # local search needs the groups as they are
    else:
        presolved = Presolved(state, problem)
        fields = [_Field(s, _seats(table, s), threads, True) for table, s in presolved.parts]

    def after_round() -> None:
        for field in fields:
            field.review()
        if presolved is not None:
            presolved.gather()

    return [entrant for field in fields for entrant in field.entrants.values()], after_round


def _seats(table: Table, part: State) -> tuple[Seat, ...]:
    if not part.problem.total_weight:
        return SATISFIABILITY
    negative = table.negative_share
    seats: tuple[Seat, ...]
    if negative > LOGIC_FROM and 4 * len(part.problem.linear) < table.clauses:
        seats = LOGIC
    elif part.problem.linear:
        seats = LINEAR
    else:
        seats = BINATE if negative else UNATE
    return (*seats, BITSET) if bitset.suits(table) else seats
