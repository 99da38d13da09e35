"""Large neighbourhood search: fix most of the best solution, and solve the rest exactly.

It makes the moves that flips cannot, such as an exchange within a tight knapsack row. Each way of
choosing the free variables, with each exact search, has a share of its own to free: the share grows
when the search finishes within its budget, and shrinks when it does not. What is proved about a
neighbourhood says nothing about the whole, so no bound comes of it.
"""

from array import array
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass

from edaflow.engine.catalogue import BRANCH_AND_BOUND, enter
from edaflow.engine.state import State
from edaflow.kernels.local.layout import Layout
from edaflow.kernels.local.region import Regions
from edaflow.kernels.watch import Watch
from edaflow.model.problem import Problem
from edaflow.model.rows import Rows

PASS_TICKS = 30  # for each literal, in setting up a neighbourhood
SET_UP_TICKS = 200_000
LEAST_BUDGET = 10_000_000  # ticks for one neighbourhood
PASSES_A_BUDGET = 10
BUDGET_GROWTH = 1.02  # after each neighbourhood that brings nothing
FIRST_SHARE = 0.2
FIRST_STEP, LEAST_STEP = 0.6, 0.15  # by which the odds of a variable being free change
LEAST_FAVOUR = 0.15  # of a move that gains nothing, where the one that gains fastest has 1 more


@dataclass
class _Move:
    choose: Callable[[bytes, float], "array[int]"]
    search: str
    share: float = FIRST_SHARE
    tries: int = 0
    rate: float = 0  # its recent gain for each tick
    turn: float = 0  # the move with the earliest goes next

    def adapt(self, finished: bool, rate: float) -> None:
        self.tries += 1
        self.rate = (self.rate + rate) / 2
        factor = 1 + max(LEAST_STEP, FIRST_STEP / self.tries**0.5)
        odds = self.share / (1 - self.share) * (factor if finished else 1 / factor)
        self.share = min(0.99, max(0.001, odds / (1 + odds)))


def search(state: State) -> Iterator[None]:
    yield from _until_solved(state)
    if state.best is None or state.closed:
        return
    layout = Layout(state.problem, Watch(state.check))
    regions = Regions(layout, state.seed % 2**64)
    moves = [
        _Move(choose, exact)
        for exact in (BRANCH_AND_BOUND, "improving")
        for choose in (regions.choices, regions.connected, regions.scattered)
    ]
    set_up = SET_UP_TICKS + PASS_TICKS * layout.size
    budget = float(max(LEAST_BUDGET, PASSES_A_BUDGET * set_up))
    while not state.closed:
        move, before = min(moves, key=lambda move: move.turn), state.limit
        fixed = move.choose(state.best, move.share)
        near = State(_with_units(state.problem, fixed), state.seed + move.tries, state.check)
        near.offer(state.best)
        if state.spend(set_up):
            yield
        work = set_up + (yield from _explore(state, near, move.search, int(budget)))
        move.adapt(near.closed, (before - near.limit) / work)
        fastest = max(other.rate for other in moves) or 1
        move.turn += work / (LEAST_FAVOUR + move.rate / fastest)
        if near.limit == before:
            budget *= BUDGET_GROWTH


def _until_solved(state: State) -> Iterator[None]:
    """On its own, it needs a first solution."""
    finders = [enter(name, state, threads=1) for name in ("local-search", "improving")]
    while state.best is None and (finders := [finder for finder in finders if finder.live]):
        finder = min(finders, key=lambda finder: finder.work)
        work = finder.run_slice(max(1, state.allowance))
        state.absorb(finder.state)
        if state.spend(work):
            yield


def _explore(state: State, near: State, search: str, budget: int) -> Generator[None, None, int]:
    """Search `near` within the slices of `state`, pass on what it finds, and return the work."""
    exact = enter(search, near, threads=1)
    while exact.live and exact.work < budget:
        work = exact.run_slice(min(budget - exact.work, max(1, state.allowance)))
        near.absorb(exact.state)
        state.take_counts(near)
        if near.best is not None and near.limit < state.limit:
            state.offer(near.best)
        if state.spend(work):
            yield
    return exact.work


def _with_units(problem: Problem, literals: "array[int]") -> Problem:
    clauses = problem.clauses
    ends = range(len(clauses.literals) + 1, len(clauses.literals) + len(literals) + 1)
    return problem.replace(
        clauses=Rows(clauses.starts + array("i", ends), clauses.literals + literals)
    )
