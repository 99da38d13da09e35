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
from edaflow.kernels.cover.parts import count_parts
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
    Seat("thorough-cores", 3, 15),
    Seat("improving", 1, 3),
    Seat("local-search", 0.5, 20),
)
LOGIC = (
    Seat("core-guided", 6),
    Seat("thorough-cores", 3, 10),
    Seat("improving", 1.5, 4),
    Seat("local-search", 1, 3),
    Seat("branch-and-bound", 1.5, 5),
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
# Soft clauses on few variables can have a large optimum, where cores are slow.
BACKTRACKING = Seat("qtmax", 4, 10)
FEW_VARIABLES = 60
# On small binate problems, learning from a cheap bound can be ten times as fast as cores or the LP.
LEARNING_BOUNDS = Seat("bsolo", 3, 4)
FEW_COLUMNS = 300
# Branch and bound alone takes independent parts one by one, in time that grows with their number.
PART_BY_PART = Seat("branch-and-bound", 40)
MANY_PARTS = 30

LOGIC_FROM = 0.35  # the share of negative literals
SAT_SEARCHES = ("core-guided", "improving")
JUDGED_AFTER = 2_000_000  # ticks of each rival
LOSER_KEEPS = 0.2
THOROUGH_KEEPS = ("thorough-cores", 0.5)  # its bound starts slowly, and may pass the LP's late
# While the bound stays this far below the best cost, no proof is near, and solutions matter more.
FINDERS = ("local-search", "neighbourhood")
STALLED_AFTER = 100_000_000
FAR_GAP = 0.15
FAR_FAVOUR = 3
# A bound that has risen this often since the last better solution will likely meet it.
CLOSING_RISES = 2
CLOSING_FAVOUR = 0.4
PAIRWISE = 2.2  # entries a row, below which covering is mostly vertex cover, and cores suit it


class _Field:
    """The searches on one problem."""

    def __init__(self, state: State, seats: tuple[Seat, ...], threads: int, reduced: bool) -> None:
        self.entrants: dict[str, Entrant] = {}
        for stream, seat in enumerate(seats):
            entrant = enter(seat.search, state, threads, reduced=reduced, stream=stream)
            entrant.share, entrant.turn = seat.share, seat.delay * 1e6
            self.entrants[seat.search] = entrant
        self._state, self._limit, self._bound = state, state.limit, state.bound
        self._rises = 0  # of the bound, since the last better solution

    def review(self) -> None:
        favours = dict.fromkeys(self.entrants, 1.0)
        for name, factor in (*self._by_the_gap(), *self._by_the_bounds()):
            favours[name] = favours.get(name, 1.0) * factor
        for name, entrant in self.entrants.items():
            entrant.favour = favours[name]

    def _by_the_gap(self) -> list[tuple[str, float]]:
        """More for the searches that find solutions while no proof is near, and less when it is."""
        state = self._state
        self._rises = 0 if state.limit < self._limit else self._rises + (state.bound > self._bound)
        self._limit, self._bound = state.limit, state.bound
        if state.best is None:
            return []
        is_far = state.limit - state.bound > max(FAR_GAP * state.limit, 1)
        if is_far and self.entrants["branch-and-bound"].work > STALLED_AFTER:
            return [(name, FAR_FAVOUR) for name in FINDERS]
        is_closing = self._rises >= CLOSING_RISES
        return [(name, CLOSING_FAVOUR) for name in (*FINDERS, "improving")] if is_closing else []

    def _by_the_bounds(self) -> list[tuple[str, float]]:
        """Less for the LP or the cores, whichever is behind."""
        lp, cores = self.entrants["branch-and-bound"], self.entrants.get("core-guided")
        if cores is None or min(lp.work, cores.work) <= JUDGED_AFTER:
            return []
        by_cores = max(cores.own_bound, self.entrants.get("thorough-cores", cores).own_bound)
        if lp.own_bound < by_cores:
            return [("branch-and-bound", LOSER_KEEPS)]
        if lp.own_bound > by_cores and self._state.best is not None:
            return [(name, LOSER_KEEPS) for name in SAT_SEARCHES] + [THOROUGH_KEEPS]
        return []


def plan(state: State, threads: int) -> tuple[list[Entrant], Callable[[], None]]:
    """The searches to race, and what must be called after each round."""
    presolved = None
    if not state.problem.total_weight:
        fields = [_Field(state, SATISFIABILITY, threads, False)]
    elif (problem := without_groups(state.problem)).variables > state.problem.variables:
        is_small = state.problem.variables <= FEW_VARIABLES and not problem.linear
        seats = (*LOGIC, BACKTRACKING) if is_small else LOGIC
        fields = [_Field(state, seats, threads, False)]  # local search needs the groups as they are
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
        seats = BINATE if negative or table.entries < PAIRWISE * table.hard else UNATE
    if negative and table.columns <= FEW_COLUMNS and not part.problem.linear:
        seats = (*seats, LEARNING_BOUNDS)
    if count_parts(table) >= MANY_PARTS:
        seats = (PART_BY_PART, *(seat for seat in seats if seat.search != PART_BY_PART.search))
    return (*seats, BITSET) if bitset.suits(table) else seats
