"""Depth-first branch and bound over covering tables.

A node is reduced, split into independent parts, and bounded by its LP. While reduced costs fix many
columns, that repeats. The root of each tree also gets cuts and a local search.
"""

from __future__ import annotations

from array import array
from collections.abc import Generator, Iterator, Sequence
from math import ceil
from typing import NamedTuple

from edaflow.engine.cutting import Cutting, without_idle_cuts
from edaflow.engine.goal import Goal
from edaflow.engine.state import State
from edaflow.kernels.cover.branching import Brancher
from edaflow.kernels.cover.parts import split
from edaflow.kernels.cover.reduction import Reducer
from edaflow.kernels.cover.relaxation import Relaxation
from edaflow.kernels.cover.row_weighting import RowWeighting
from edaflow.kernels.cover.table import Table
from edaflow.kernels.watch import Watch

FIRST_SWEEPS = 600  # of an LP with no warm start
ROOT_SWEEPS = 200
NODE_SWEEPS = 100
PART_SWEEPS = 10
ENTRIES_SWEPT_AT_ONCE = 10_000_000
FIXED_SHARE = 20  # a node is reduced again when one column in this many is fixed
ROOT_WALK = 100  # ticks an entry, at least, for one local search
NODE_WALK = 500
ROOT_WALK_SHARE = 0.6
NODE_WALK_SHARE = 0.3
PATIENCE = 4  # this many walks in vain halve the share
CORE_WIDTHS = (2.5, 0, 0, 0)  # columns a row that a walk may use; 0 leaves those of the LP point
NODE_OVERHEAD = 30_000  # ticks of Python
PART_OVERHEAD = 3_000


class Branch(NamedTuple):
    """A node that is yet to be made. The last of the `fixed` literals is the decision.

    Nobody changes `parent`, so any thread can take the branch.
    """

    parent: Table
    fixed: Sequence[int] = ()
    bound: int = 0
    parent_level: float | None = None  # its LP value
    weight: float = 1.0  # halved at each level


class Tree:
    """The kernels that one thread uses for node after node."""

    def __init__(self, state: State, unit: float, brancher: Brancher) -> None:
        self.state, self.unit, self.brancher = state, unit, brancher
        self.watch = Watch(state.check)
        self.reducer = Reducer(self.watch)
        self.relaxation = Relaxation(self.watch, unit)
        self._counted = 0
        self._walks = self._vain = self._walked_at = 0

    def spent(self, work: int = 0) -> bool:
        """Count the kernels' work, and `work` more. True means that the search must yield."""
        counted, self._counted = self._counted, self.watch.work
        return self.state.spend(self._counted - counted + work)

    def explore(self, table: Table, goal: Goal, is_root: bool = True) -> Iterator[None]:
        """Offer `goal` the best solution of a reduced table, if that is below its limit."""
        stack = yield from self.visit(table, goal, Branch(table), is_root)
        while stack:
            yield from self.step(stack, goal)

    def step(self, stack: list[Branch], goal: Goal) -> Generator[None, None, float]:
        """Replace the last branch by its children. Returns its weight if it has none."""
        goal.prove(stack[0].bound)  # bounds only rise along the stack
        branch = stack.pop()
        if branch.bound >= goal.limit:
            return branch.weight
        table = self.reducer.reduce(branch.parent, branch.fixed, True)
        children = yield from self.visit(table, goal, branch, False)
        stack += children
        return 0.0 if children else branch.weight

    def visit(
        self, table: Table | None, goal: Goal, branch: Branch, is_root: bool
    ) -> Generator[None, None, list[Branch]]:
        """Work on a node, and return its children with the one to try first at the end."""
        self.state.counts["nodes"] += 1
        cutting = Cutting(self.watch, self.unit) if is_root else None
        is_reduced_anew = True
        while True:
            if self.spent(NODE_OVERHEAD):
                yield
            if is_reduced_anew and table is not None and table.paid < goal.limit:
                table = yield from self._solve_lesser_parts(table, goal, is_root)
            if table is None or table.paid >= goal.limit:
                return []
            if not table.hard:
                goal.offer(table.paid, table.taken_ids())
                return []
            level, branch = yield from self._bound(table, goal, branch, is_root)
            if branch.bound >= goal.limit:
                return []
            fixed = self.relaxation.fixings(goal.limit - 1 - table.paid)
            is_reduced_anew = len(fixed) * FIXED_SHARE >= table.columns
            if is_reduced_anew:
                table = self.reducer.reduce(table, fixed, True)
            elif cutting and (stronger := cutting.strengthened(table, level, goal.limit)):
                table = stronger
            else:
                return self._children(table, goal, fixed, branch._replace(parent_level=level))

    def relax(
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

    def promising_core(self, table: Table, width: float) -> Table:
        """After `relax`: the table cut to about `width` columns a row. It may lose the optimum."""
        kept = int(width * table.hard)
        if table.columns < 1.5 * kept:
            return table
        return self.reducer.reduce(table, self.relaxation.dearest(kept), False) or table

    def walk(self, table: Table, goal: Goal, effort: int, enough: int) -> Iterator[None]:
        """Search locally from the LP point of a table of clauses, down to a cost of `enough`."""
        self._walks += 1
        walk = RowWeighting(table, (self.state.seed + self._walks) % 2**64)
        while effort > 0 and max(enough, table.paid) < goal.limit:
            work = walk.run(min(effort, max(self.state.allowance, 1)), goal.limit, enough)
            effort -= work
            if walk.best_cost < goal.limit:
                goal.offer(walk.best_cost, walk.best_ids())
            if self.spent(work):
                yield

    def _bound(
        self, table: Table, goal: Goal, branch: Branch, is_root: bool
    ) -> Generator[None, None, tuple[float, Branch]]:
        """The node's LP value, and its branch with the bound raised. Looks for solutions too."""
        sweeps = (ROOT_SWEEPS if branch.bound else FIRST_SWEEPS) if is_root else NODE_SWEEPS
        left = yield from self.relax(table, goal.limit, sweeps, not is_root)
        level, bound = table.paid + left, max(branch.bound, table.paid + max(0, ceil(left)))
        if branch.parent_level is not None:
            reached = min(level, goal.limit - 1 + 0.1 * self.unit)
            self.brancher.record(branch.parent, branch.fixed[-1], reached - branch.parent_level)
        if bound < goal.limit and (rounded := table.rounded()):
            goal.offer(*rounded)
        if is_root:
            goal.prove(bound)
        if bound < goal.limit and table.hard == table.clauses:
            yield from self._walk_if_due(table, goal, bound, is_root)
        return level, Branch(table, (), bound, None, branch.weight)

    def _walk_if_due(self, table: Table, goal: Goal, bound: int, is_root: bool) -> Iterator[None]:
        """Walks get a share of the tree's work, which dwindles while they find nothing."""
        share = (ROOT_WALK_SHARE if is_root else NODE_WALK_SHARE) / (1 + self._vain / PATIENCE)
        earned = int(share * (self.watch.work - self._walked_at))
        least = (ROOT_WALK if is_root else NODE_WALK) * table.entries
        if is_root or earned >= least:
            limit = goal.limit
            core = self.promising_core(table, CORE_WIDTHS[self._walks % len(CORE_WIDTHS)])
            yield from self.walk(core, goal, max(earned, least), bound)
            self._vain = self._vain + 1 if goal.limit == limit else 0
            self._walked_at = self.watch.work

    def _children(
        self, table: Table, goal: Goal, fixed: Sequence[int], node: Branch
    ) -> list[Branch]:
        first = self.brancher.choose(self.relaxation, goal.limit - 1 - table.paid)
        parent = without_idle_cuts(table, self.watch, self.unit)
        return [
            Branch(
                parent, array("i", [*fixed, side]), node.bound, node.parent_level, node.weight / 2
            )
            for side in (first ^ 1, first)
        ]

    def _solve_lesser_parts(
        self, table: Table, goal: Goal, is_root: bool
    ) -> Generator[None, None, Table | None]:
        """The largest part, with the others' best solutions taken; None if they cost too much.

        Each part must beat what the others' bounds leave of the limit.
        """
        parts = split(table)
        if not parts:
            return table
        bounds, to_come = [], 0
        for part in parts:
            left = yield from self.relax(part, goal.limit, PART_SWEEPS, True)
            bounds.append(max(0, ceil(left)))
            to_come += bounds[-1]
            if is_root:  # among thousands of parts, the portfolio must see the headway
                goal.prove(table.paid + to_come)
            if self.spent(PART_OVERHEAD):
                yield
        largest = parts.pop()
        largest.take(table.taken_ids(), table.paid)
        for part, bound in zip(parts, bounds, strict=False):
            to_come -= bound
            lesser = Goal(goal.limit - largest.paid - to_come)
            if bound < lesser.limit:
                yield from self.explore(part, lesser, is_root)
            if lesser.best is None:
                return None
            largest.take(lesser.best, lesser.limit)
            if is_root:
                goal.prove(largest.paid + to_come)
        return largest
