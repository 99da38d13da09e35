"""LP-based branch and bound as a search of any problem, on one thread or several.

One worker does the root. After that, idle workers take over branches between rounds, and two more
searches start from the root:

- The ladder searches it again under a limit just above the bound. There the reduced costs fix most
  columns, so it soon finds an optimum or raises the bound.
- The walker searches locally among the columns that the LP finds promising, which goes many times
  faster than among all. No one number of columns is best, so it takes turns, with longer walks.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from functools import partial
from itertools import chain, cycle

from edaflow.engine.goal import StateGoal
from edaflow.engine.lowering import without_groups
from edaflow.engine.portfolio import Entrant
from edaflow.engine.state import State
from edaflow.engine.tree import ROOT_SWEEPS, Branch, Tree
from edaflow.kernels.cover.branching import Brancher
from edaflow.kernels.cover.reduction import Reducer
from edaflow.kernels.cover.relaxation import cost_unit
from edaflow.kernels.cover.table import Table
from edaflow.kernels.cover.tabulate import tabulate
from edaflow.kernels.watch import Watch

HELP_AFTER = 5_000_000  # ticks below the root, before which the first worker goes on alone
LADDER_SHARE = 0.15
WALKER_SHARE = 0.6
LONG_WALK_SHARE = 0.2  # of that, once the short walks are done and while the tree makes headway
FIRST_WALK = 20  # ticks an entry, for a solution before any LP
SHORT_WALKS = [(width, effort) for effort in (500, 1000, 2000, 4000) for width in (0, 1.5, 0)]
LONG_WIDTHS = (2, 1.5, 3)  # columns a row
# A tree that is heading for more work than this keeps only a part of its share.
HOPELESS_WORK = 1e12
HOPELESS_SHARE = 0.1
JUDGED_AFTER = 100_000_000


class _Worker:
    def __init__(self, entrant: Entrant) -> None:
        self.entrant = entrant
        self.stack: list[Branch] = []
        self.closed_weight = 0.0
        self.tree: Tree
        self.goal: StateGoal


class Crew(Entrant):
    """The first worker, which brings in the others."""

    def __init__(self, shared: State, threads: int, presolved: bool) -> None:
        super().__init__(self._lead, shared)
        self._threads, self._presolved = threads, presolved
        self._full_share = self.share
        self._workers = [_Worker(self)]
        self._walked_long = False
        self._root: Branch | None = None
        self._root_work = self._root_limit = 0
        self._members: list[Entrant] = []  # all but this one

    @property
    def own_bound(self) -> int:
        return max(entrant.state.own_bound for entrant in [self, *self._members])

    def _lead(self, state: State) -> Iterator[None]:
        self._problem = without_groups(state.problem)
        state.check()
        whole = tabulate(self._problem, watch := Watch(state.check))
        whole.settled = self._presolved
        table = Reducer(watch).reduce(whole, array("i"), True)
        del whole
        if table is None:
            state.prove(state.limit)
            return
        first = self._workers[0]
        first.tree = Tree(state, cost_unit(table), Brancher(self._problem.variables))
        first.goal = StateGoal(state, self._problem)
        if table.hard == table.clauses and table.entries > 10 * table.hard:
            yield from first.tree.walk(table, first.goal, FIRST_WALK * table.entries, 0)
        first.stack += yield from first.tree.visit(table, first.goal, Branch(table), True)
        self._root = first.stack[0] if first.stack else None
        self._root_work, self._root_limit = self.work, state.limit
        yield from self._work(0, state)

    def _work(self, index: int, state: State) -> Iterator[None]:
        worker = self._workers[index]
        while True:
            while worker.stack:
                worker.closed_weight += yield from worker.tree.step(worker.stack, worker.goal)
            worker.goal.prove(state.limit)
            worker.entrant.waiting = True
            yield

    def regroup(self) -> list[Entrant]:
        work = sum(worker.entrant.work for worker in self._workers) - self._root_work
        if self._root is None or work < HELP_AFTER:
            return []
        recruits = [] if self._members else self._recruit(self._root)
        for entrant in self._members:
            entrant.favour = self.favour
        self.shared.prove(min(self.shared.limit, *(w.goal.bound for w in self._workers)))
        closed = sum(worker.closed_weight for worker in self._workers)
        hopeless = work > max(JUDGED_AFTER, closed * HOPELESS_WORK)
        if self._root.parent.hard == self._root.parent.clauses:  # the walker is not for bounds
            is_eased = self._walked_long and not hopeless
            self._members[-1].favour = LONG_WALK_SHARE * self.favour if is_eased else 1
        for worker in self._workers:
            worker.entrant.share = self._full_share
            if hopeless:
                worker.entrant.share *= HOPELESS_SHARE / len(self._workers)
            if worker.entrant.waiting:
                self._hand_over(max(self._workers, key=lambda w: len(w.stack)), worker)
        return recruits

    def _recruit(self, root: Branch) -> list[Entrant]:
        first, self._full_share = self._workers[0], self.share
        for index in range(1, self._threads):
            worker = _Worker(Entrant(partial(self._work, index), self.shared, self.share))
            worker.tree = Tree(worker.entrant.state, first.tree.unit, first.tree.brancher.copy())
            worker.goal = StateGoal(worker.entrant.state, self._problem)
            worker.goal.bound = self.shared.limit
            worker.entrant.waiting = True
            first.goal.is_whole = worker.goal.is_whole = False
            self._workers.append(worker)
            self._members.append(worker.entrant)
        ladder = partial(self._climb, root.parent, first.tree.brancher.copy())
        self._members.append(Entrant(ladder, self.shared, self.share * LADDER_SHARE, 1))
        if root.parent.hard == root.parent.clauses:
            walker = partial(self._wander, root.parent)
            self._members.append(Entrant(walker, self.shared, self.share * WALKER_SHARE, 2))
        return self._members

    @staticmethod
    def _hand_over(busy: _Worker, idle: _Worker) -> None:
        """Every other branch, so that both have large and small ones."""
        if busy.stack and not busy.entrant.waiting:
            idle.stack += busy.stack[::2]
            del busy.stack[::2]
            idle.goal.bound = idle.stack[0].bound
            idle.entrant.waiting = False

    def _climb(self, root: Table, brancher: Brancher, state: State) -> Iterator[None]:
        tree = Tree(state, self._workers[0].tree.unit, brancher)
        step, last_work = max(1, int(tree.unit / 32)), 0
        while (rung := min(state.bound + step, state.limit)) < self._root_limit:
            goal, before = StateGoal(state, self._problem, rung), tree.watch.work
            if table := tree.reducer.reduce(root, array("i"), False):
                yield from tree.explore(table, goal)
            goal.prove(rung)
            if tree.spent():
                yield
            work = tree.watch.work - before
            if work < 2 * last_work or not last_work:
                step *= 2
            last_work = work

    def _wander(self, root: Table, state: State) -> Iterator[None]:
        tree = Tree(state, self._workers[0].tree.unit, Brancher(0))
        goal = StateGoal(state, self._problem)
        if not (table := tree.reducer.reduce(root, array("i"), False)) or not table.hard:
            return
        yield from tree.relax(table, state.limit, ROOT_SWEEPS, False)
        long_walks = zip(cycle(LONG_WIDTHS), (10_000 << doubling for doubling in range(40)))
        for width, effort in chain(SHORT_WALKS, long_walks):
            core = tree.promising_core(table, width)
            yield from tree.walk(core, goal, effort * table.entries, state.bound)
            self._walked_long = (width, effort) not in SHORT_WALKS
