"""Classical branch and bound: scherzo and eclipse, which differ in their options.

A node is reduced to its cyclic core and bounded as soon as it is made, and then waits its turn.
"""

from __future__ import annotations

from array import array
from collections.abc import Generator, Iterator, Sequence
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple, Protocol

from edaflow.engine.goal import Goal, StateGoal
from edaflow.engine.lowering import without_groups
from edaflow.engine.published.walking import search_near_point
from edaflow.engine.state import State
from edaflow.kernels.cover.parts import split
from edaflow.kernels.cover.reduction import Reducer
from edaflow.kernels.cover.table import Table
from edaflow.kernels.cover.tabulate import tabulate
from edaflow.kernels.published.classical import IndependentRows, branching_column, harmless_cost
from edaflow.kernels.watch import Watch

LEAN = 5  # the weight of the LP point in the choice of a column
ROOT_STEPS, LEAST_STEPS = 40, 8  # of a walk, for each entry of its table; halved at each level
NODE_OVERHEAD = 15_000  # ticks of Python
# In entries. HiGHS cannot be stopped while it sets up an LP, so a larger one gives way to MIS1.
LARGEST_LP, ENTRIES_A_ROW = 800_000, 4
MOST_WAITING = 30_000_000  # table entries in the queue, past which the search goes depth first


class Estimate(NamedTuple):
    bound: int  # with what the table has paid
    warm: object = None  # what helps to bound the children
    level: float = 0  # the bound before it was rounded up, which orders equal ones


class Bound(Protocol):
    def estimate(self, table: Table, limit: int, warm: object) -> Generator[None, None, Estimate]:
        """A bound that holds whatever the limit is. It may stop rising at the limit."""

    def sharpen(self, table: Table, limit: int) -> Generator[None, None, Estimate | None]:
        """After `estimate`: a dearer one, if there is such a thing."""

    def fixings(self, limit: int) -> Sequence[int]:
        """After `estimate`: literals that are true in every solution below `limit`."""


class _IndependentSet:
    def __init__(self, watch: Watch, with_bonus: bool) -> None:
        self._rows, self._with_bonus = IndependentRows(watch), with_bonus

    def estimate(self, table: Table, limit: int, warm: object) -> Generator[None, None, Estimate]:
        yield from ()
        self._bound = table.paid + self._rows.bound(table, self._with_bonus)
        return Estimate(self._bound)

    def sharpen(self, table: Table, limit: int) -> Generator[None, None, None]:
        yield from ()

    def fixings(self, limit: int) -> Sequence[int]:
        return self._rows.fixings(limit - 1 - self._bound)


def bound_named(name: str, state: State, root: Table, watch: Watch) -> Bound:
    """`mis1`, `mis2`, `lp` or `cuts`, for `root` and the tables reduced from it."""
    if name in ("mis1", "mis2") or root.entries + ENTRIES_A_ROW * root.hard > LARGEST_LP:
        return _IndependentSet(watch, name == "mis2")
    from edaflow.engine.published.simplex import Simplex  # highspy is slow to import

    return Simplex(state, root, name == "cuts")


class _Node(NamedTuple):
    table: Table
    bound: int
    depth: int
    warm: object = None
    level: float = 0


def _estimated(node: _Node, estimate: Estimate) -> _Node:
    bound = max(node.bound, estimate.bound)
    return node._replace(bound=bound, warm=estimate.warm, level=estimate.level)


class _Frontier:
    """The nodes that wait. Those on the stack go first, and then the one of least bound."""

    def __init__(self, best_first: bool) -> None:
        self._room = MOST_WAITING if best_first else 0
        self._heap: list[tuple[int, float, int, _Node]] = []
        self._stack: list[tuple[int, _Node]] = []  # with the least bound up to here
        self._serial = count(0, -1)

    def __bool__(self) -> bool:
        return bool(self._heap or self._stack)

    @property
    def bound(self) -> int:
        return min([entry[0] for entry in self._heap[:1]] + [low for low, _ in self._stack[-1:]])

    def push(self, node: _Node) -> None:
        if node.table.entries < self._room and not self._stack:
            self._room -= node.table.entries
            heappush(self._heap, (node.bound, node.level, next(self._serial), node))
        else:
            self._stack.append((min(node.bound, self.bound) if self else node.bound, node))

    def pop(self) -> _Node:
        if self._stack:
            return self._stack.pop()[1]
        node = heappop(self._heap)[-1]
        self._room += node.table.entries
        return node


def search(
    state: State, *, bound: str, order: str, walk: str, left: bool, limit: bool
) -> Iterator[None]:
    problem, watch = without_groups(state.problem), Watch(state.check)
    goal = StateGoal(state, problem)
    root = Reducer(watch).reduce(tabulate(problem, watch), array("i"), True)
    if root is not None and not root.hard:
        goal.offer(root.paid, root.taken_ids())
    elif root is not None:
        estimator = bound_named(bound, state, root, watch)
        tree = _Tree(state, watch, estimator, order == "best", walk, left, limit)
        yield from tree.explore(_Node(root, 0, 0), goal)
    goal.prove(state.limit)


class _Tree:
    def __init__(
        self,
        state: State,
        watch: Watch,
        bound: Bound,
        best_first: bool,
        walk: str,
        prunes_right: bool,
        fixes: bool,
    ) -> None:
        self.state, self.watch, self.bound, self.reducer = state, watch, bound, Reducer(watch)
        self.best_first, self.walk = best_first, walk
        self.prunes_right, self.fixes = prunes_right, fixes
        self.has_lp = not isinstance(bound, _IndependentSet)
        self._counted = 0

    def explore(self, root: _Node, goal: Goal) -> Iterator[None]:
        """Offer `goal` the best solution below `root`, if that is below its limit."""
        frontier = _Frontier(self.best_first)
        node, _ = yield from self._visit(root, goal)
        if node is not None:
            frontier.push(node)
        while frontier:
            goal.prove(frontier.bound)
            node = frontier.pop()
            if node.bound < goal.limit:
                for child in reversed((yield from self._children(node, goal))):
                    frontier.push(child)

    def _children(self, node: _Node, goal: Goal) -> Generator[None, None, list[_Node]]:
        """Those that may hold a better solution, with the one that takes the column first."""
        column = branching_column(node.table, LEAN if self.has_lp else 0)
        left, least = yield from self._child(node, 2 * column, goal)
        # C_l: a solution without the column stays one with it, and then costs that much more.
        cost = harmless_cost(node.table, column) if self.prunes_right and left is None else None
        if cost is not None and least - cost >= goal.limit:
            self.state.counts["left-branch prunings"] += 1
            return []
        right, _ = yield from self._child(node, 2 * column + 1, goal)
        return [child for child in (left, right) if child is not None]

    def _child(
        self, parent: _Node, literal: int, goal: Goal
    ) -> Generator[None, None, tuple[_Node | None, int]]:
        table = self.reducer.reduce(parent.table, array("i", [literal]), True)
        if table is None or parent.bound >= goal.limit:
            yield from self._spend()
            return None, parent.bound
        return (yield from self._visit(parent._replace(table=table, depth=parent.depth + 1), goal))

    def _visit(self, node: _Node, goal: Goal) -> Generator[None, None, tuple[_Node | None, int]]:
        """The node, unless it is done with; and its bound before the limit fixed anything."""
        self.state.counts["nodes"] += 1
        node = yield from self._bounded(node, goal)
        yield from self._look_for_solutions(node, goal)
        if node.bound < goal.limit and (
            sharper := (yield from self.bound.sharpen(node.table, goal.limit))
        ):
            node = _estimated(node, sharper)
            if node.depth == 0:
                yield from self._look_for_solutions(node, goal)
        least = node.bound
        while node.bound < goal.limit:
            table = yield from self._narrowed(node, goal)
            if table is node.table:
                return node, least
            if table is None:
                break
            node = yield from self._bounded(node._replace(table=table), goal)
        return None, least

    def _bounded(self, node: _Node, goal: Goal) -> Generator[None, None, _Node]:
        yield from self._spend()
        table = node.table
        if not table.hard:
            goal.offer(table.paid, table.taken_ids())
        if table.paid >= goal.limit:
            return node._replace(bound=max(node.bound, table.paid))
        return _estimated(node, (yield from self.bound.estimate(table, goal.limit, node.warm)))

    def _look_for_solutions(self, node: _Node, goal: Goal) -> Iterator[None]:
        if node.bound >= goal.limit:
            return
        if node.depth == 0:
            goal.prove(node.bound)
        if self.has_lp and (rounded := node.table.rounded()):
            goal.offer(*rounded)
        if self.walk == "each" or (self.walk == "root" and node.depth == 0):
            steps = max(ROOT_STEPS >> node.depth, LEAST_STEPS) * node.table.entries
            yield from search_near_point(self.state, node.table, goal, steps, node.bound)

    def _narrowed(self, node: _Node, goal: Goal) -> Generator[None, None, Table | None]:
        """The table after the limit bound, or less its lesser parts; itself if neither applies."""
        if self.fixes and (fixed := self.bound.fixings(goal.limit)):
            self.state.counts["limit fixings"] += len(fixed)
            return self.reducer.reduce(node.table, fixed, True)
        parts = [] if self.has_lp else split(node.table)  # the LP is always the whole root's
        if not parts:
            return node.table
        bounds = []
        for part in parts:
            bounds.append((yield from self.bound.estimate(part, goal.limit, None)).bound)
        largest = parts.pop()
        largest.take(node.table.taken_ids(), node.table.paid)
        for at, part in enumerate(parts, 1):
            lesser = Goal(goal.limit - largest.paid - sum(bounds[at:]))
            yield from self.explore(_Node(part, 0, node.depth + 1), lesser)
            if lesser.best is None:
                return None
            largest.take(lesser.best, lesser.limit)
        return largest

    def _spend(self) -> Iterator[None]:
        counted, self._counted = self._counted, self.watch.work
        if self.state.spend(self._counted - counted + NODE_OVERHEAD):
            yield
