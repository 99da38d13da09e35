"""The LP bound of a table, by coordinate descent on an augmented Lagrangian.

Any duals `y >= 0` give the bound `y.b + sum(min(0, reduced cost))`, so the descent may stop at any
time and need not be accurate: it runs in single precision, on scaled rows. Only `certify` yields a
bound. It works from the table's own integers and subtracts what rounding can have added.
"""

from collections.abc import Sequence

import cython
from cython.cimports.edaflow.kernels.cover.blocks import Block, dot, pressure, subtract
from cython.cimports.edaflow.kernels.cover.table import Table
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Span,
    Vec,
    ceil,
    f32,
    f64,
    fabs,
    i32,
    i64,
    int_array,
    sqrt,
    u64,
)
from cython.cimports.edaflow.kernels.watch import Watch

RHO = cython.declare(f32, 0.3)  # the penalty on a broken row
LARGEST_PENALTY = cython.declare(f64, 1e6)  # times RHO
IDLE = cython.declare(f32, 0.15)  # a column at zero with a larger reduced cost sits out the sweeps
PRICE_EVERY = cython.declare(i64, 10)  # sweeps
EPSILON = cython.declare(f64, 2.0**-52)
NO_BOUND = cython.declare(f64, -1e300)
LARGEST_DUAL = cython.declare(f32, 1e15)  # far from overflow; the duals of an infeasible LP grow


def cost_unit(table: Table) -> float:
    """The size of a typical dual: the mean cost of the cheapest way to help a row that needs it."""
    total: f64 = 0
    count: i64 = 0
    for row in range(table.hard):
        cheapest: u64 = ~cython.cast(u64, 0)
        for literal in table.rows[row]:
            cheapest = min(cheapest, 0 if literal & 1 else table.cost[literal >> 1])
        total += cheapest
        count += cheapest > 0
    if not count:
        for cost in table.cost.view():
            total += cost
            count += cost > 0
    return total / count if count else 1.0


@cython.final
@cython.cclass
class Relaxation:
    """The LP of one table at a time. Its costs leave out what the table has paid."""

    watch: Watch
    table: Table
    unit: f64  # costs and duals below are in this unit
    columns: Lists[Block]
    cost: Vec[f32]
    least_stiffness: Vec[f32]
    right: Vec[f32]  # the right-hand sides, with `1 - x` for a negative literal
    scale: Vec[f32]
    primal: Vec[f32]
    dual: Vec[f32]
    pull: Vec[f32]  # dual + RHO * (right - activity); the last is the padding's
    best_dual: Vec[f32]
    live: Vec[i32]  # the columns worth sweeping until the next pricing
    reduced: Vec[f64]
    held: i32  # a column that keeps its value, or -1
    swept: i64
    estimate: f64  # the bound of `best_dual`, not made safe
    proved: f64
    margin: f64

    def __init__(self, watch: Watch, unit: f64) -> None:
        self.watch, self.unit = watch, unit

    def load(self, table: Table) -> None:
        self.table = table
        with cython.nogil:
            self.lay_out()
            self.held = -1
            self.warm_start()

    def improve(self, sweeps: i64, cutoff: f64, hurried: cython.bint) -> bool:
        """Sweep on, and say whether more sweeps would be in vain.

        They are when the bound is past `cutoff` or has settled, or if `hurried`, cannot get there.
        """
        with cython.nogil:
            ended: i32 = self.descend(sweeps, cutoff / self.unit, hurried)
        return ended != 0

    def conclude(self) -> float:
        """Keep the LP point in the table, and return the safe bound of the best duals seen."""
        with cython.nogil:
            self.table.primal.copy(self.primal.view())
            for row in range(self.table.rows.size()):
                self.table.dual[row] = self.unit * self.scale[row] * self.dual[row]
            self.certify()
        return self.proved

    def fixings(self, most: u64) -> Sequence[int]:
        """After `conclude`: the literals that are true in every solution of cost up to `most`."""
        literals = cython.declare(Vec[i32])
        room: f64 = ceil(most * (1 + 4 * EPSILON) * 1024) / 1024 - self.proved + self.margin
        for column in range(self.reduced.size()):
            if self.table.cost[column] > most or self.reduced[column] > room:
                literals.push_back(2 * column + 1)
            elif -self.reduced[column] > room:
                literals.push_back(2 * column)
        return int_array(literals.view())

    def dearest(self, kept: i64) -> Sequence[int]:
        """After `conclude`: literals that leave out all but about `kept` promising columns.

        This is a guess. It keeps the LP point, and the columns of least reduced cost.
        """
        order = cython.declare(Vec[i32])
        for column in range(self.reduced.size()):
            if self.table.primal[column] > 1e-3:
                kept -= 1
            elif self.table.cost[column]:
                order.push_back(column)
        order.view().sort_by(self.reduced.view())
        literals: Span[i32] = order.slice(min(max(kept, 0), order.size()), order.size())
        for at in range(literals.size()):
            literals[at] = 2 * literals[at] + 1
        return int_array(literals)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def lay_out(self) -> i32:
        """Make room for each column. Until `warm_start`, `live` says where its next entry goes."""
        count: i64 = self.table.cost.size()
        rows: i64 = self.table.rows.size()
        self.live.assign(count, 0)
        place: Span[i32] = self.live.view()
        for literal in self.table.rows.items.view():
            place[literal >> 1] += 1
        self.columns.starts.resize(count + 1)
        self.cost.resize(count)
        for column in range(count):
            blocks: i32 = (place[column] + 3) >> 2
            self.columns.starts[column + 1] = self.columns.starts[column] + blocks
            place[column] = 4 * self.columns.starts[column]
            self.cost[column] = self.table.cost[column] / self.unit
        padding = cython.declare(Block)
        for lane in range(4):
            padding.coefficient[lane], padding.row[lane] = 0, rows
        self.columns.items.assign(self.columns.starts[count], padding)
        self.least_stiffness.assign(count, 1e-12)
        self.right.resize(rows)
        self.scale.resize(rows)
        for row in range(rows):
            self.place_row(row, place)
        return self.watch.spend(2000 + 5 * self.table.rows.items.size() + 10 * (count + rows))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def place_row(self, row: i64, place: Span[i32]) -> cython.void:
        literals: Span[i32] = self.table.rows[row]
        coefficients: Span[i64] = self.table.coefficients(row)
        largest: i64 = 1
        if row >= self.table.clauses:
            for coefficient in coefficients:
                largest = max(largest, coefficient)
        # A penalty in step with the row's dual lets that dual grow geometrically.
        penalty: f64 = min(max(1, self.table.dual[row] * largest / self.unit), LARGEST_PENALTY)
        scale: f32 = sqrt(penalty) / largest
        right: i64 = self.table.degree[row]
        for at in range(literals.size()):
            column: i32 = literals[at] >> 1
            entry: f32 = scale * coefficients[at]
            right -= coefficients[at] * (literals[at] & 1)
            block: cython.pointer[Block] = cython.address(self.columns.items[place[column] >> 2])
            block.coefficient[place[column] & 3] = -entry if literals[at] & 1 else entry
            block.row[place[column] & 3] = row
            place[column] += 1
            self.least_stiffness[column] = max(self.least_stiffness[column], entry * entry)
        self.right[row], self.scale[row] = scale * right, scale

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def warm_start(self) -> i32:
        """Start from the table's LP point."""
        rows: i64 = self.right.size()
        self.dual.assign(rows + 1, 0)
        self.pull.assign(rows + 1, 0)
        for row in range(rows):
            self.dual[row] = self.table.dual[row] / (self.unit * self.scale[row])
            self.pull[row] = self.dual[row] + RHO * self.right[row]
        self.best_dual.copy(self.dual.view())
        self.estimate, self.swept = NO_BOUND, 0
        self.primal.copy(self.table.primal.view())
        self.live.clear()
        for column in range(self.primal.size()):
            if self.primal[column]:
                subtract(self.columns[column], RHO * self.primal[column], self.pull.view())
            if column != self.held:
                self.live.push_back(column)
        return self.watch.spend(3 * (rows + self.primal.size()) + self.columns.items.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def sweep(self) -> i64:
        """One Newton step for each live column. Returns the work done."""
        pull: Span[f32] = self.pull.view()
        live: Span[i32] = self.live.view()
        kept: i64 = 0
        work: i64 = 0
        for column in live:
            entries: Span[Block] = self.columns[column]
            felt = pressure(entries, pull)
            slope: f32 = self.cost[column] - felt.force
            old: f32 = self.primal[column]
            live[kept] = column
            work += 5 + 3 * entries.size()
            if old == 0 and slope >= 0:
                kept += slope < IDLE
                continue
            kept += 1
            stiffness: f32 = RHO * max(felt.stiffness, self.least_stiffness[column])
            new: f32 = min(max(old - slope / stiffness, 0), 1)
            subtract(entries, RHO * (new - old), pull)
            self.primal[column] = new
            work += 8 + 2 * entries.size()
        self.live.truncate(kept)
        return work

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def step_duals(self) -> cython.void:
        pull: Span[f32] = self.pull.view()
        dual: Span[f32] = self.dual.view()
        for row in range(dual.size()):
            new: f32 = min(max(pull[row], 0), LARGEST_DUAL)
            pull[row] += new - dual[row]
            dual[row] = new

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def price(self) -> f64:
        """The bound of the present duals. Columns that they make cheap come back to life."""
        bound: f64 = 0
        for row in range(self.right.size()):
            bound += self.dual[row] * self.right[row]
        self.live.resize(self.primal.size())  # within its capacity
        kept: i64 = 0
        for column in range(self.primal.size()):
            reduced: f32 = self.cost[column] - dot(self.columns[column], self.dual.view())
            if column == self.held:
                bound += reduced * self.primal[column]
                continue
            bound += min(reduced, 0)
            self.live[kept] = column
            kept += (self.primal[column] > 0) | (reduced < IDLE)
        self.live.truncate(kept)
        return bound

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def objective(self) -> f64:
        total: f64 = 0
        for column in self.live.view():
            total += self.cost[column] * self.primal[column]
        return total + (self.cost[self.held] * self.primal[self.held] if self.held >= 0 else 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def descend(self, sweeps: i64, cutoff: f64, hurried: cython.bint) -> i32:
        for _ in range(sweeps // PRICE_EVERY):
            self.swept += PRICE_EVERY
            work: i64 = 2 * self.columns.items.size() + 4 * (self.primal.size() + self.dual.size())
            for _ in range(PRICE_EVERY // 2):
                work += self.sweep()
                work += self.sweep()
                self.step_duals()
            self.watch.spend(work)
            bound: f64 = self.price()
            if bound > self.estimate:
                self.estimate = bound
                self.best_dual.copy(self.dual.view())
            if bound > cutoff + 1e-3:
                return 1
            objective: f64 = self.objective()
            gap: f64 = objective - bound
            is_near: cython.bint = fabs(gap) < 0.02 or (hurried and gap < 0.25)
            if self.swept >= 30 and objective < cutoff - 0.1 and is_near:
                return 1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def probe(self, literal: i32, sweeps: i64, cutoff: f64) -> f64:
        """After `conclude`: an estimate of the bound with `literal` true. It proves nothing."""
        self.held = literal >> 1
        value: f32 = self.table.primal[self.held]
        self.table.primal[self.held] = 1 - (literal & 1)
        self.warm_start()
        self.table.primal[self.held] = value
        self.descend(sweeps, cutoff / self.unit, False)
        return self.estimate * self.unit

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def certify(self) -> i32:
        """Set `proved` and `reduced` from `best_dual`.

        Each is a sum of fewer than `terms` products whose sizes add up to at most `size`, so its
        rounding error is below `terms * size * EPSILON`.
        """
        self.reduced.resize(self.table.cost.size())
        reduced: Span[f64] = self.reduced.view()
        size: f64 = 0
        for column in range(reduced.size()):
            reduced[column] = self.table.cost[column]
            size += reduced[column]
        bound: f64 = 0
        for row in range(self.table.rows.size()):
            dual: f64 = self.unit * self.scale[row] * self.best_dual[row]
            if not 0 < dual < 1e100:
                continue
            literals: Span[i32] = self.table.rows[row]
            coefficients: Span[i64] = self.table.coefficients(row)
            right: i64 = self.table.degree[row]
            for at in range(literals.size()):
                term: f64 = dual * coefficients[at]
                reduced[literals[at] >> 1] += term if literals[at] & 1 else -term
                right -= coefficients[at] * (literals[at] & 1)
                size += term
            bound += dual * right
            size += dual * abs(right)
        for cost in reduced:
            bound += min(cost, 0)
        terms: i64 = 2 * self.table.rows.size() + reduced.size() + 8
        self.margin = terms * size * EPSILON
        self.proved = bound - self.margin
        return self.watch.spend(2 * self.table.rows.items.size() + 3 * terms)
