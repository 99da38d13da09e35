"""LP-based branch and bound as a search of any problem."""

from array import array
from collections.abc import Iterator, Sequence

from edaflow.engine.lowering import without_groups
from edaflow.engine.state import State
from edaflow.engine.tree import Goal, Tree
from edaflow.kernels.cover.reduction import Reducer
from edaflow.kernels.cover.tabulate import assignment_of, tabulate
from edaflow.kernels.watch import Watch
from edaflow.model.problem import Problem


class _StateGoal(Goal):
    def __init__(self, state: State, problem: Problem) -> None:
        self.state, self.problem = state, problem

    @property
    def limit(self) -> int:
        return self.state.limit

    def offer(self, cost: int, ids: Sequence[int]) -> None:
        if cost < self.limit:
            self.state.offer(assignment_of(self.problem, ids))

    def prove(self, bound: int) -> None:
        self.state.prove(min(bound, self.limit))


def search(state: State, *, presolved: bool = False) -> Iterator[None]:
    problem = without_groups(state.problem)
    whole = tabulate(problem)
    whole.settled = presolved
    table = Reducer(Watch(state.check)).reduce(whole, array("i"), True)
    if table is not None:
        tree = Tree(state, table, problem.variables)
        yield from tree.explore(table, _StateGoal(state, problem))
    state.prove(state.limit)
