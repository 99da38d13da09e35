"""The local searches eclipse-stoc and wpack, and the walks that other methods start from.

They prove nothing, so each ends after a number of tries in a row that bring nothing better.
"""

from array import array
from collections.abc import Callable, Generator, Iterator
from functools import partial

from edaflow.engine.goal import Goal
from edaflow.engine.lowering import without_groups
from edaflow.engine.state import State
from edaflow.kernels.cover.table import Table
from edaflow.kernels.cover.tabulate import as_problem, ids_of, point_of
from edaflow.kernels.local.layout import Layout
from edaflow.kernels.published.flips import Flips
from edaflow.kernels.published.walks import Packer, TabuSearch, UnitWalk, gsat, walksat
from edaflow.kernels.watch import Watch
from edaflow.model.problem import Problem

IMMUNITY_SAMPLES = 5
RANDOM_SHARE, GREEDY_SHARE, TENURE = 0.0005, 0.02, 3  # of eclipse's tabu search
STEPS_A_LITERAL = 20  # in one try
LEAST_STEPS = 500
FIRST_TRIES = 10  # of the WalkSAT that gives an exact method its first limit
GSAT_TRIES, GSAT_STEPS = 50, 3  # the steps are for each variable
MOST_GSAT_VARIABLES = 1000  # as each step looks at them all
LITERAL_TICKS = 20  # to lay a problem out, or to check a solution
CALL_TICKS = 2000  # of Python, around each run of moves

Moves = Callable[[int, int], bool]  # takes the last step and a budget; true once it has succeeded


class Walker:
    """An assignment of `problem`, moved within the slices of `state`."""

    def __init__(
        self,
        state: State,
        problem: Problem,
        soft_counts: bool = False,
        doubled: int = 0,
        at: int = 0,
    ) -> None:
        """Walkers that differ in `at` make different random choices."""
        self.state = state
        self.layout = Layout(problem, Watch(state.check))
        self.flips = Flips(self.layout, (state.seed + (at << 40)) % 2**64, soft_counts, doubled)
        self.length = max(LEAST_STEPS, STEPS_A_LITERAL * self.layout.size)
        self.offer: Callable[[bytes], object] = state.offer
        state.spend(LITERAL_TICKS * self.layout.size)

    def move(self, moves: Moves, steps: int) -> Generator[None, None, bool]:
        """Make up to `steps` moves, offer the best solutions met, and say if they succeeded."""
        state, flips = self.state, self.flips
        last_step = flips.steps + steps
        while True:
            before = flips.steps
            succeeded = moves(last_step, max(1, state.allowance))
            state.counts["walk steps"] += flips.steps - before
            if (values := flips.improvement()) is not None:
                self.offer(values)
                state.spend(self.layout.size)
            if state.spend(flips.take_work() + CALL_TICKS):
                yield
            if succeeded or flips.steps >= last_step:
                return succeeded

    def walksat(self, steps: int, soft_too: bool = False) -> Generator[None, None, bool]:
        return self.move(partial(walksat, self.flips, soft_too), steps)

    def until_vain(self, tries: int, attempt: Callable[[], Iterator[None]]) -> Iterator[None]:
        vain = 0
        while vain < tries and not self.state.closed:
            limit = self.state.limit
            yield from attempt()
            vain = vain + 1 if self.state.limit == limit else 0


def eclipse_stoc(state: State, *, immunity: int, tabu: int, tries: int) -> Iterator[None]:
    problem = without_groups(state.problem)
    walker = Walker(state, problem)
    flips = walker.flips
    unit_walk = UnitWalk(flips, Watch(state.check))
    tabu_search = TabuSearch(flips, tabu, RANDOM_SHARE, GREEDY_SHARE)
    measured = 0.0
    for _ in range(IMMUNITY_SAMPLES):
        measured += unit_walk.immunity() / IMMUNITY_SAMPLES
        if state.spend(flips.take_work()):
            yield
    is_structured = 100 * measured < immunity and not problem.linear

    def attempt() -> Iterator[None]:
        flips.restart_unpaid()
        state.counts["unitwalk tries" if is_structured else "walksat tries"] += 1
        finding = unit_walk.run if is_structured else partial(walksat, flips, False)
        if (yield from walker.move(finding, walker.length)):
            yield from walker.move(tabu_search.run, walker.length)

    yield from walker.until_vain(tries, attempt)


def wpack(state: State, *, greedy: int, tabu: int, tries: int) -> Iterator[None]:
    walker = Walker(state, state.problem, soft_counts=True)
    packer = Packer(walker.flips, tabu, greedy / 100)

    def attempt() -> Iterator[None]:
        walker.flips.restart_unpaid()
        if (yield from walker.walksat(walker.length)):
            yield from walker.move(packer.run, walker.length)

    yield from walker.until_vain(tries, attempt)


def first_limit(state: State) -> Iterator[None]:
    """A few short tries of WalkSAT on the hard and the soft clauses together."""
    walker = Walker(state, state.problem, soft_counts=True)
    for _ in range(FIRST_TRIES):
        walker.flips.restart_unpaid()
        if (yield from walker.walksat(walker.layout.size, soft_too=True)):
            return


def greedy_limit(state: State) -> Iterator[None]:
    """Tries of GSAT, which does better than WalkSAT where many clauses must stay false."""
    if state.closed or state.problem.variables > MOST_GSAT_VARIABLES:
        return
    walker = Walker(state, state.problem, soft_counts=True)
    for _ in range(GSAT_TRIES):
        walker.flips.restart_unpaid()
        yield from walker.move(partial(gsat, walker.flips), GSAT_STEPS * state.problem.variables)


def search_near_point(
    state: State, table: Table, goal: Goal, steps: int, enough: int
) -> Iterator[None]:
    """eclipse's tabu search from a table's rounded LP point, down to a cost of `enough`."""
    problem = as_problem(table)
    prices = dict(zip(problem.costs.literals, problem.costs.weights, strict=True))

    def offer(values: bytes) -> None:
        cost = table.paid + sum(price for column, price in prices.items() if values[column - 1])
        goal.offer(cost, array("i", [*table.taken_ids(), *ids_of(table, values)]))

    walker = Walker(state, problem)
    walker.offer = offer
    walker.flips.restart(point_of(table))
    tabu_search = TabuSearch(walker.flips, TENURE, RANDOM_SHARE, GREEDY_SHARE)

    def moves(last_step: int, budget: int) -> bool:
        return goal.limit <= enough or tabu_search.run(last_step, budget)

    yield from walker.move(moves, steps)
