"""Two searches for covering problems: row weighting, and the bitset search."""

from collections.abc import Iterator
from itertools import cycle

from edaflow.engine.goal import StateGoal
from edaflow.engine.state import State
from edaflow.engine.tree import FIRST_SWEEPS, Tree
from edaflow.kernels.cover.bitset import BitsetSearch
from edaflow.kernels.cover.branching import Brancher
from edaflow.kernels.cover.relaxation import cost_unit
from edaflow.kernels.cover.tabulate import assignment_of, tabulate

FIRST_WALK = 100  # ticks an entry
FIRST_CORE_WALK = 1000
WALK_GROWTH = 2
CORE_WIDTHS = (1.5, 2, 3)  # columns a row


def row_weighting(state: State) -> Iterator[None]:
    """Local search on a reduced problem of clauses and costs.

    With many columns to a row, it does several times better on those that the LP finds promising.
    No one number of them is best, so it takes turns with longer and longer walks.
    """
    table = tabulate(state.problem, state.best)
    tree, goal = Tree(state, cost_unit(table), Brancher(0)), StateGoal(state, state.problem)
    yield from tree.walk(table, goal, FIRST_WALK * table.entries, 0)
    if table.columns > 1.5 * CORE_WIDTHS[0] * table.hard:
        yield from tree.relax(table, state.limit, FIRST_SWEEPS, False)
    else:
        table = tabulate(state.problem, state.best)
        yield from tree.walk(table, goal, 2**62, 0)
    effort = FIRST_CORE_WALK * table.entries
    for width in cycle(CORE_WIDTHS):
        yield from tree.walk(tree.promising_core(table, width), goal, effort, 0)
        effort = min(WALK_GROWTH * effort, 2**62)
        if tree.spent(table.entries):
            yield


def bitset(state: State) -> Iterator[None]:
    """Exact search of a table that `bitset.suits`. With linear rows it may prove only a bound."""
    tree = BitsetSearch(tabulate(state.problem))
    while not (tree.ended or state.closed):
        work = tree.run(state.allowance, state.limit)
        if tree.found and state.accepts(values := assignment_of(state.problem, tree.best_ids())):
            state.offer(values)
        if state.spend(work):
            yield
    if tree.ended:
        state.prove(min(tree.cost, state.limit))
