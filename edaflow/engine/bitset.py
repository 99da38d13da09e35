"""Exact search of a small table whose LP bound is useless, such as a Steiner system's."""

from collections.abc import Iterator

from edaflow.engine.state import State
from edaflow.kernels.cover.bitset import BitsetSearch
from edaflow.kernels.cover.tabulate import assignment_of, tabulate
from edaflow.kernels.watch import Watch


def search(state: State) -> Iterator[None]:
    """The table must suit the kernel. With linear rows, this may prove only a bound."""
    tree = BitsetSearch(tabulate(state.problem, Watch(state.check)))
    while not (tree.ended or state.closed):
        work = tree.run(state.allowance, state.limit)
        if tree.found and state.accepts(values := assignment_of(state.problem, tree.best_ids())):
            state.offer(values)
        if state.spend(work):
            yield
    if tree.ended:
        state.prove(min(tree.cost, state.limit))
