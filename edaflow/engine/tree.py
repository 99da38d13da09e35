"""Depth-first branch and bound over covering tables.

A node is reduced, split into independent parts, and bounded by its LP. While reduced costs fix many
columns, that repeats. The root of each tree also gets cuts and a local search.
"""

from __future__ import annotations

from array import array
from collections.abc import Generator, Iterator, Sequence
from math import ceil
from typing import NamedTuple

from edaflow.engine.state import State
from edaflow.kernels.cover import logic_cuts, rounding_cuts, zero_half
from edaflow.kernels.cover.branching import Brancher
from edaflow.kernels.cover.cuts import CutPool
from edaflow.kernels.cover.parts import split
from edaflow.kernels.cover.reduction import Reducer
from edaflow.kernels.cover.relaxation import Relaxation, cost_unit
from edaflow.kernels.cover.row_weighting import RowWeighting
from edaflow.kernels.cover.table import Table
from edaflow.kernels.watch import Watch

NODE_SWEEPS = 100
ROOT_SWEEPS = 200
FIRST_SWEEPS = 600
ENTRIES_SWEPT_AT_ONCE = 10_000_000
CUT_ROUNDS = 30
CUTS_PER_ROUND = 100
CUT_DENSITY = 0.3  # new entries in a round, as a share of the table's
LEAST_CUT_GAIN = 0.03  # in cost units; three rounds below it end the cutting
LOCAL_SEARCH_EFFORT = 200  # ticks an entry
NODE_OVERHEAD = 15_000  # ticks of Python
FIXED_SHARE = 20  # a node is reduced again when one column in this many is fixed

SEPARATORS = (
    logic_cuts.separate_cliques,
    logic_cuts.separate_resolvents,
    rounding_cuts.separate,
    zero_half.separate,
)


class Goal:
    """What a tree must beat, and its best solution as the ids of the taken columns."""

    def __init__(self, limit: int) -> None:
        self._limit = limit
        self.best: Sequence[int] | None = None

    @property
    def limit(self) -> int:
        return self._limit

    def offer(self, cost: int, ids: Sequence[int]) -> None:
        if cost < self.limit:
            self._limit, self.best = cost, ids

    def prove(self, bound: int) -> None:
        """Hear that nothing costs less than both `bound` and the limit."""


class Branch(NamedTuple):
    """A node that is yet to be made. The last of the `fixed` literals is the decision."""

    parent: Table
    fixed: Sequence[int]
    bound: int
    parent_level: float | None = None  # its LP value


class Tree:
    """The kernels and pseudo-costs that all nodes of one search share."""

    def __init__(self, state: State, table: Table, variables: int) -> None:
        self.state = state
        self.watch = Watch(state.check)
        self.reducer = Reducer(self.watch)
        self.relaxation = Relaxation(self.watch, cost_unit(table))
        self.brancher = Brancher(variables)
        self.nodes = 0
        self._counted = 0
        self._searches = 0

    def spent(self, work: int = 0) -> bool:
        """Count the kernels' work, and `work` more. True means that the search must yield."""
        counted, self._counted = self._counted, self.watch.work
        return self.state.spend(self._counted - counted + work)

    def explore(self, table: Table, goal: Goal, is_root: bool = True) -> Iterator[None]:
        """Offer `goal` the best solution of a reduced table, if that is below its limit."""
        stack = yield from self._visit(table, goal, Branch(table, (), 0), is_root)
        while stack:
            goal.prove(stack[0].bound)  # a bound is no less than those beneath it on the stack
            branch = stack.pop()
            if branch.bound < goal.limit:
                child = self.reducer.reduce(branch.parent, branch.fixed, True)
                stack += yield from self._visit(child, goal, branch, False)

    def _visit(
        self, table: Table | None, goal: Goal, branch: Branch, is_root: bool
    ) -> Generator[None, None, list[Branch]]:
        """Work on a node, and return its children with the one to try first at the end."""
        self.nodes += 1
        bound, parent_level = branch.bound, branch.parent_level
        cutting = _Cutting(self.relaxation.unit) if is_root else None
        is_new = True
        while True:
            if self.spent(NODE_OVERHEAD):
                yield
            if is_new and table is not None and table.paid < goal.limit:
                table = yield from self._solve_lesser_parts(table, goal, is_root)
            if table is None or table.paid >= goal.limit:
                return []
            if not table.hard:
                goal.offer(table.paid, table.taken_ids())
                return []
            sweeps = (ROOT_SWEEPS if bound else FIRST_SWEEPS) if is_root else NODE_SWEEPS
            level = yield from self._relax(table, goal.limit, sweeps, not is_root)
            bound = max(bound, table.paid + max(0, ceil(level)))
            if parent_level is not None:
                reached = min(table.paid + level, goal.limit - 1 + 0.1 * self.relaxation.unit)
                self.brancher.record(branch.parent, branch.fixed[-1], reached - parent_level)
                parent_level = None
            if bound < goal.limit and (rounded := table.rounded()):
                goal.offer(*rounded)
            if is_root:
                goal.prove(bound)
                yield from self._search_locally(table, goal, bound)
            if bound >= goal.limit:
                return []
            fixed = self.relaxation.fixings(goal.limit - 1 - table.paid)
            is_new = len(fixed) * FIXED_SHARE >= table.columns
            if is_new:
                table = self.reducer.reduce(table, fixed, True)
            elif cutting and cutting.goes_on(table.paid + level):
                table = self._with_cuts(table, cutting)
            else:
                return self._branch(table, goal, fixed, bound, level)

    def _relax(
        self, table: Table, limit: int, sweeps: int, hurried: bool
    ) -> Generator[None, None, float]:
        """The safe LP bound on what is left to pay."""
        self.relaxation.load(table)
        at_once = min(sweeps, max(10, ENTRIES_SWEPT_AT_ONCE // (table.entries + 1)))
        for _ in range(0, sweeps, at_once):
            if self.relaxation.improve(at_once, limit - 1 - table.paid, hurried):
                break
            if self.spent():
                yield
        return self.relaxation.conclude()

    def _branch(
        self, table: Table, goal: Goal, fixed: Sequence[int], bound: int, level: float
    ) -> list[Branch]:
        literal = self.brancher.choose(self.relaxation, goal.limit - 1 - table.paid)
        if table.cuts:
            table = CutPool(table, self.watch).strengthened(0, 0, 3e-4 * self.relaxation.unit)
        return [
            Branch(table, array("i", [*fixed, side]), bound, table.paid + level)
            for side in (literal ^ 1, literal)
        ]

    def _with_cuts(self, table: Table, cutting: _Cutting) -> Table:
        pool = CutPool(table, self.watch)
        for separate in SEPARATORS:
            separate(pool)
        if not pool:
            cutting.rounds = CUT_ROUNDS
        entries = int(CUT_DENSITY * table.entries) + 200
        return pool.strengthened(CUTS_PER_ROUND, entries, 3e-4 * self.relaxation.unit)

    def _search_locally(self, table: Table, goal: Goal, bound: int) -> Iterator[None]:
        """Look for a solution near the LP point."""
        if table.hard > table.clauses or bound >= goal.limit:
            return
        self._searches += 1
        walk = RowWeighting(table, (self.state.seed + self._searches) % 2**64)
        effort = LOCAL_SEARCH_EFFORT * table.entries
        while effort > 0 and bound < goal.limit:
            work = walk.run(min(effort, max(self.state.allowance, 1)), goal.limit, bound)
            effort -= work + 1
            if walk.best_cost < goal.limit:
                goal.offer(walk.best_cost, walk.best_ids())
            if self.spent(work):
                yield

    def _solve_lesser_parts(
        self, table: Table, goal: Goal, is_root: bool
    ) -> Generator[None, None, Table | None]:
        """The largest part, with the others' best solutions taken; None if they cost too much.

        Each part must beat what the others' bounds leave of the limit.
        """
        parts = split(table)
        if not parts:
            return table
        bounds = []
        for part in parts:
            level = yield from self._relax(part, goal.limit, 10, True)
            bounds.append(max(0, ceil(level)))
        largest = parts.pop()
        largest.take(table.taken_ids(), table.paid)
        to_come = sum(bounds)
        for part, bound in zip(parts, bounds, strict=False):
            to_come -= bound
            lesser = Goal(goal.limit - largest.paid - to_come)
            if bound < lesser.limit:
                yield from self.explore(part, lesser, is_root)
            if lesser.best is None:
                return None
            largest.take(lesser.best, lesser.limit)
        return largest


class _Cutting:
    """Says whether another round of cuts is worth its cost."""

    def __init__(self, unit: float) -> None:
        self.rounds = 0
        self._least_gain = LEAST_CUT_GAIN * unit
        self._highest = float("-inf")
        self._stalls = 0

    def goes_on(self, level: float) -> bool:
        self._stalls = self._stalls + 1 if level < self._highest + self._least_gain else 0
        self._highest = max(self._highest, level)
        self.rounds += 1
        return self.rounds <= CUT_ROUNDS and self._stalls < 3
