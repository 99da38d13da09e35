"""eclipse's bounds: the LP relaxation by HiGHS's dual simplex, with or without Gomory cuts.

There is one LP, the root's. A node fixes the columns that it has lost, and starts from its parent's
basis. The root's cuts stay; a node's go when it has been bounded.
"""

from __future__ import annotations

from array import array
from collections.abc import Generator, Iterator, Sequence
from math import ceil
from typing import Any

import highspy
import numpy as np

from edaflow.engine.published.classical import Estimate
from edaflow.engine.published.relaxed_rows import LEAST_FRACTION, Cut, Floats, Matrix
from edaflow.engine.state import State
from edaflow.kernels.cover.table import Table
from edaflow.kernels.cover.tabulate import as_problem
from edaflow.kernels.published.classical import WHOLE, column_ids, set_point

ROOT_ROUNDS = 20
STALLED = 3  # this many rounds must together raise the LP by ...
LEAST_RISE = 0.02  # ... this share of the cheapest cost
TRIED_ROWS = 100  # of the tableau, in a round at the root
CUTS_A_ROUND = 30
NODE_SHARE = 5  # a node tries and adds this many times fewer, in one round
NEARLY_PARALLEL = 0.9  # the cosine past which a second cut adds little
DEAREST = 1e6  # the largest cost that HiGHS is given; far more would upset its tolerances

CALL_TICKS = 300_000
ITERATION_TICKS, LINE_TICKS = 3000, 10  # of the simplex, and for each row and column in it
LEAST_ITERATIONS = 10  # in one call, so that the call's own cost is worth paying
ENTRY_TICKS = 15  # in one pass of NumPy
LONGEST_RUN = 100_000_000  # ticks in HiGHS, which cannot be interrupted

_STATUS = highspy.HighsModelStatus


class Simplex:
    def __init__(self, state: State, root: Table, cutting: bool) -> None:
        self._state, self._root, self._cutting = state, root, cutting
        problem = as_problem(root)
        width = problem.variables
        self._costs = np.zeros(width)
        self._costs[np.array(problem.costs.literals, np.int64) - 1] = problem.costs.weights
        self._cheapest = min(problem.costs.weights, default=1)
        self._unit = max(self._cheapest, self._costs.max() / DEAREST)  # HiGHS's costs are in this
        variables = np.abs(column_ids(root))
        self._column_of = np.zeros(variables.max() + 1, np.int64)
        self._column_of[variables] = np.arange(width)
        self._all = np.arange(width, dtype=np.int32)

        # Its type stubs lack the calls that read the basis.
        self._lp: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        self._lp.setOptionValue("output_flag", False)
        self._lp.setOptionValue("presolve", "off")
        self._lp.addVars(width, np.zeros(width), np.ones(width))
        self._lp.changeColsCost(width, self._all, self._costs / self._unit)
        self._matrix = Matrix.of(problem)
        self._scales = np.zeros(0)  # HiGHS's rows are divided by these
        self._send(self._matrix)
        self._given = self._matrix.height

    def estimate(self, table: Table, limit: int, warm: object) -> Generator[None, None, Estimate]:
        self._fix(table)
        if isinstance(warm, highspy.HighsBasis):
            self._lp.setBasis(warm)
        self._solved = yield from self._solve()
        return self._concluded(table, self._lp.getBasis())

    def sharpen(self, table: Table, limit: int) -> Generator[None, None, Estimate | None]:
        if not (self._cutting and self._solved):
            return None
        if table is self._root:
            yield from self._cut_root(limit)
            return self._concluded(table, self._lp.getBasis())
        basis, height = self._lp.getBasis(), self._matrix.height
        yield from self._cut(NODE_SHARE)
        self._keep_rows(np.arange(self._matrix.height) < height)
        return self._concluded(table, basis)

    def fixings(self, limit: int) -> Sequence[int]:
        """By reduced costs, which is what the limit lower bound is for an LP."""
        room = (limit - 1 - self._root.paid) * (1 + 1e-12) - self._level + 1e-6
        reduced = self._reduced[self._free]
        columns = np.flatnonzero(abs(reduced) > room)
        return array("i", 2 * columns + (reduced[columns] > 0))

    def _concluded(self, table: Table, basis: object) -> Estimate:
        set_point(table, (self._point[self._free] * WHOLE).astype(np.int32))
        return Estimate(self._bound, basis, self._level)

    def _fix(self, table: Table) -> None:
        taken = np.array(table.taken_ids()[len(self._root.taken_ids()) :], np.int64)
        self._free = self._column_of[np.abs(column_ids(table))]
        self._lower = np.zeros(len(self._all))
        self._lower[self._column_of[abs(taken)]] = 1
        self._upper = self._lower.copy()
        self._upper[self._free] = 1
        self._lp.changeColsBounds(len(self._all), self._all, self._lower, self._upper)
        self._bound, self._level = table.paid, -np.inf
        self._point, self._reduced = self._lower, np.zeros(len(self._all))

    def _solve(self) -> Generator[None, None, bool]:
        """Raise the bound as far as can be proved, and say whether HiGHS found an optimum."""
        lp, matrix = self._lp, self._matrix
        iteration = ITERATION_TICKS + len(matrix.rows) + LINE_TICKS * (matrix.height + matrix.width)
        lp.setOptionValue(
            "simplex_iteration_limit", max(LEAST_ITERATIONS, LONGEST_RUN // iteration)
        )
        status = _STATUS.kIterationLimit
        while status == _STATUS.kIterationLimit:
            lp.run()
            status, steps = lp.getModelStatus(), max(0, lp.getInfo().simplex_iteration_count)
            if self._state.spend(CALL_TICKS + (steps + ENTRY_TICKS) * iteration):
                yield
        if status == _STATUS.kInfeasible and self._is_refuted():
            self._bound = self._state.problem.total_weight + 1
        if status != _STATUS.kOptimal:
            return False
        solution = lp.getSolution()
        duals = np.array(solution.row_dual)
        self._point = np.clip(solution.col_value, 0, 1)
        self._level, self._reduced = self._certify(duals * self._unit, self._costs)
        self._bound = max(self._bound, self._root.paid + ceil(self._level))
        return True

    def _certify(self, duals: Floats, costs: Floats) -> tuple[float, Floats]:
        return self._matrix.certify(duals / self._scales, costs, self._lower, self._upper)

    def _is_refuted(self) -> bool:
        """Whether HiGHS's ray shows that even a cost of nothing is out of reach."""
        _, has_ray, ray = self._lp.getDualRay()
        return has_ray and self._certify(np.array(ray), np.zeros(len(self._all)))[0] > 0

    def _cut_root(self, limit: int) -> Iterator[None]:
        levels, solved = [self._level], True
        while solved and self._bound < limit and len(levels) <= ROOT_ROUNDS:
            self._state.prove(min(self._bound, self._state.limit))
            solved = yield from self._cut(1)
            levels.append(self._level)
            if solved:
                basic = self._lp.getBasicVariables()[1]
                idle = -1 - basic[basic < -self._given]
                self._keep_rows(~np.isin(np.arange(self._matrix.height), idle))
                solved = yield from self._solve()
            if len(levels) > STALLED and (
                levels[-1] - levels[-1 - STALLED] < LEAST_RISE * self._cheapest
            ):
                break

    def _cut(self, share: int) -> Generator[None, None, bool]:
        """One round. False if there was no cut, or no optimum after it."""
        basic = self._lp.getBasicVariables()[1]
        values = np.where(basic >= 0, self._point[np.maximum(basic, 0)], 0)
        order = np.argsort(abs(values - 0.5), kind="stable")[: TRIED_ROWS // share]
        cuts = []
        for row in order[abs(values[order] - 0.5) < 0.5 - LEAST_FRACTION]:
            multipliers = self._lp.getBasisInverseRow(int(row))[1] / self._scales
            if cut := self._matrix.gomory_cut(multipliers, self._point):
                cuts.append(cut)
            if self._state.spend(CALL_TICKS + ENTRY_TICKS * len(self._matrix.rows)):
                yield
        if not (cuts := _deepest(cuts, CUTS_A_ROUND // share, len(self._all))):
            return False
        self._state.counts["cuts"] += len(cuts)
        added = Matrix.of_cuts(len(self._all), cuts)
        self._matrix = self._matrix.above(added)
        self._send(added)
        return (yield from self._solve())

    def _send(self, matrix: Matrix) -> None:
        scales = matrix.largest()
        self._scales = np.concatenate([self._scales, scales])
        self._lp.addRows(
            matrix.height,
            matrix.sides / scales,
            np.full(matrix.height, highspy.kHighsInf),
            len(matrix.rows),
            np.searchsorted(matrix.rows, np.arange(matrix.height)).astype(np.int32),
            matrix.columns.astype(np.int32),
            matrix.coefficients / scales[matrix.rows],
        )

    def _keep_rows(self, kept: np.typing.NDArray[np.bool_]) -> None:
        if len(gone := np.flatnonzero(~kept)):
            self._lp.deleteRows(len(gone), gone.astype(np.int32))
            self._matrix, self._scales = self._matrix.only(kept), self._scales[kept]


def _deepest(cuts: list[Cut], most: int, width: int) -> list[Cut]:
    """Up to `most` cuts, of which no two are nearly parallel."""
    chosen: list[Cut] = []
    directions = np.zeros((most, width))
    for cut in sorted(cuts, key=lambda cut: -cut.depth):
        direction = cut.coefficients / np.sqrt(1 + (cut.coefficients.astype(float) ** 2).sum())
        overlaps = (directions[: len(chosen), cut.columns] * direction).sum(axis=1)
        if len(chosen) < most and not (overlaps > NEARLY_PARALLEL).any():
            directions[len(chosen), cut.columns] = direction
            chosen.append(cut)
    return chosen
