"""The one owner of the truth about a problem: its best solution and its proved bound."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from copy import copy

from edaflow.kernels.evaluator import Evaluator
from edaflow.model.errors import InternalError
from edaflow.model.problem import Problem


class State:
    """Searches `offer` solutions, `prove` bounds and `spend` work. None of them sets a status.

    Costs here are weights paid, before `Problem.value`. An assignment is one byte a variable,
    with variable `v` at index `v - 1`. Work is counted in ticks of about a nanosecond, from the
    steps taken and never from a clock, so that runs repeat.
    """

    def __init__(
        self, problem: Problem, seed: int = 0, check: Callable[[], object] = lambda: None
    ) -> None:
        self.problem = problem
        self.seed = seed
        self.check = check  # raises `Stopped` when time is up: for a step that cannot yield
        self.order: Sequence[int] = ()  # literals that a clause-learning search decides first
        self.best: bytes | None = None
        # What a solution must beat: the best one's cost, or more than any can cost.
        self.limit = problem.total_weight + 1
        self.bound = 0
        self.own_bound = 0  # proved here, and not absorbed
        self.allowance = 0  # the work left in this slice; negative after an overrun
        # What the searches did. "nodes" are tree nodes and solver decisions; a search may add more.
        self.counts: Counter[str] = Counter()
        self._evaluator = Evaluator(problem)
        self._origin: State | None = None  # of a fork

    @property
    def cost(self) -> int | None:
        return None if self.best is None else self.limit

    @property
    def closed(self) -> bool:
        """Whether the best solution is proved optimal, or it is proved that there is none."""
        return self.bound == self.limit

    @property
    def infeasible(self) -> bool:
        return self.closed and self.best is None

    def accepts(self, values: bytes) -> bool:
        """Whether `values` is a solution."""
        return self._evaluator.cost(values) is not None

    def offer(self, values: bytes) -> None:
        """Check and cost a solution, and keep it if it is the best. Extra variables are cut off."""
        values = bytes(values[: self.problem.variables])
        cost = self._evaluator.cost(values)
        if cost is None:
            raise InternalError("a search offered an assignment that breaks a hard row")
        self._keep(values, cost)

    def prove(self, bound: int) -> None:
        """Record that no solution costs less than `bound`.

        A search that has ruled out everything below `limit` proves `limit`.
        """
        self.own_bound = max(self.own_bound, bound)
        self.bound = max(self.bound, bound)
        self._check_order()

    def spend(self, work: int) -> bool:
        """Count work done. True means that the search must yield now."""
        self.allowance -= work
        return self.allowance <= 0 or self.closed

    def fork(self, seed: int) -> State:
        """A copy for one search, so that no thread sees another's progress within a slice."""
        twin = copy(self)
        twin.seed, twin.allowance, twin.own_bound = seed, 0, 0
        twin.counts, twin._origin = Counter(), self
        return twin

    def absorb(self, twin: State) -> None:
        """Take over what a twin has found and proved, and what a fork of this one has counted."""
        if twin._origin is self:
            self.take_counts(twin)
        if twin.best is not None:
            self._keep(twin.best, twin.limit)
        self.bound = max(self.bound, twin.bound)
        self._check_order()

    def take_counts(self, other: State) -> None:
        """Move here the counts of a state that works for this one, so that none is added twice."""
        if other.counts:
            self.counts.update(other.counts)
            other.counts.clear()

    def _keep(self, values: bytes, cost: int) -> None:
        if cost < self.limit:
            self.best, self.limit = values, cost
            self._check_order()

    def _check_order(self) -> None:
        if self.bound > self.limit:
            raise InternalError(f"a search proved {self.bound}, above the known cost {self.limit}")


# A search is a generator that works on `state.problem` and yields whenever `state.spend` says so.
# While it is suspended, others may lower `state.limit` and raise `state.bound`.
Search = Callable[[State], Iterator[None]]
