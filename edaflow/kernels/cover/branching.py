"""Chooses where to branch: by pseudo-costs, which start from a short probe of each side."""

from __future__ import annotations

import cython
from cython.cimports.edaflow.kernels.cover.relaxation import Relaxation
from cython.cimports.edaflow.kernels.cover.table import Table
from cython.cimports.edaflow.kernels.native import Span, Vec, f32, f64, i32, i64

CANDIDATES = cython.declare(i64, 10)
PROBE_SWEEPS = cython.declare(i64, 30)


@cython.final
@cython.cclass
class Brancher:
    """Remembers how much fixing each of the problem's literals has raised the bound."""

    gains: Vec[f64]  # by literal, with the problem's variable in place of the column
    samples: Vec[i32]
    priority: Vec[f32]
    order: Vec[i32]

    def __init__(self, variables: i64) -> None:
        self.gains.assign(2 * variables + 2, 0)
        self.samples.assign(2 * variables + 2, 0)

    def copy(self) -> Brancher:
        twin: Brancher = Brancher(0)
        twin.gains, twin.samples = self.gains, self.samples
        return twin

    def record(self, table: Table, literal: i32, gain: f64) -> None:
        """Note the gain that followed from making `literal` of `table` true."""
        self.note(table, literal, gain)

    def choose(self, relaxation: Relaxation, cutoff: f64) -> int:
        """The literal to try first, in the table whose relaxation was just concluded."""
        table: Table = relaxation.table
        with cython.nogil:
            self.rank(table)
            relaxation.watch.spend(2 * table.rows.items.size() + 20 * table.cost.size())
            literal: i32 = self.best(table, relaxation, cutoff)
        return literal

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def note(self, table: Table, literal: i32, gain: f64) -> cython.void:
        slot: i64 = 2 * abs(table.ids[literal >> 1]) + (literal & 1)
        self.gains[slot] += max(gain, 0)
        self.samples[slot] += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def rank(self, table: Table) -> i32:
        """List first the fractional columns of many short rows."""
        self.priority.assign(table.cost.size(), 0)
        priority: Span[f32] = self.priority.view()
        for row in range(table.hard):
            share: f32 = 1.0 / max(1, table.rows[row].size() - 1)
            for literal in table.rows[row]:
                priority[literal >> 1] += share
        self.order.clear()
        for column in range(priority.size()):
            spread: f32 = table.primal[column] * (1 - table.primal[column])
            priority[column] *= -(spread + 1e-3)
            if spread > 1e-3:
                self.order.push_back(column)
        if self.order.empty():
            for column in range(priority.size()):
                self.order.push_back(column)
        self.order.view().sort_by(priority)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def best(self, table: Table, relaxation: Relaxation, cutoff: f64) -> i32:
        chosen: i32 = self.order[0]
        highest: f64 = 0
        least_gain: f64 = 0.01 * relaxation.unit
        for column in self.order.slice(0, min(CANDIDATES, self.order.size())):
            score: f64 = table.primal[column] * (1 - table.primal[column]) + 0.02
            for side in range(2):
                slot: i64 = 2 * abs(table.ids[column]) + side
                if not self.samples[slot]:
                    reached: f64 = relaxation.probe(2 * column + side, PROBE_SWEEPS, cutoff)
                    gain: f64 = min(reached, cutoff + 10 * least_gain) - relaxation.proved
                    self.note(table, 2 * column + side, gain)
                score *= self.gains[slot] / self.samples[slot] + least_gain
            if score > highest:
                chosen, highest = column, score
        return 2 * chosen
