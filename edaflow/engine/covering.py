"""Two searches for problems that are clauses and costs alone."""

from collections.abc import Iterator

from edaflow.engine.state import State
from edaflow.kernels.cover.bitset import BitsetSearch
from edaflow.kernels.cover.row_weighting import RowWeighting
from edaflow.kernels.cover.tabulate import assignment_of, tabulate


def row_weighting(state: State) -> Iterator[None]:
    """Local search. No clause may be empty."""
    walk = RowWeighting(tabulate(state.problem, state.best), state.seed % 2**64)
    while not state.closed:
        work = walk.run(state.allowance, state.limit, state.bound)
        if walk.best_cost < state.limit:
            state.offer(assignment_of(state.problem, walk.best_ids()))
        if state.spend(work):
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
