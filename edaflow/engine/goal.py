"""What a search of a covering table must beat, and where its solutions and bounds go."""

from collections.abc import Sequence

from edaflow.engine.state import State
from edaflow.kernels.cover.tabulate import assignment_of
from edaflow.model.problem import Problem


class Goal:
    """The goal of a part that is solved on its own. A solution is the ids of its taken columns."""

    def __init__(self, limit: int) -> None:
        self._limit = limit
        self.best: Sequence[int] | None = None
        self.bound = 0

    @property
    def limit(self) -> int:
        return self._limit

    def offer(self, cost: int, ids: Sequence[int]) -> None:
        if cost < self.limit:
            self._limit, self.best = cost, ids

    def prove(self, bound: int) -> None:
        """Hear that nothing left to search costs less than both `bound` and the limit."""
        self.bound = bound


class StateGoal(Goal):
    """To beat a state's best solution, and `limit` too. `problem` is the one that was tabulated."""

    def __init__(self, state: State, problem: Problem, limit: int | None = None) -> None:
        super().__init__(state.limit if limit is None else limit)
        self.is_whole = True  # false once others search some of the tree
        self._state, self._problem = state, problem

    @property
    def limit(self) -> int:
        return min(self._limit, self._state.limit)

    def offer(self, cost: int, ids: Sequence[int]) -> None:
        if cost < self._state.limit:
            self._state.offer(assignment_of(self._problem, ids))

    def prove(self, bound: int) -> None:
        self.bound = bound
        if self.is_whole:
            self._state.prove(min(bound, self.limit))
