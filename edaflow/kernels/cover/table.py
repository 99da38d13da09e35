"""A problem without groups, in the form that reductions and bounds work on.

Column `j` has the literals `2j` (taken, which pays its cost) and `2j + 1` (left out). The rows come
in three runs: clauses, linear rows, and cuts, which the first two imply. A row's literals are
sorted, and the coefficients of its true literals must add up to its degree.
"""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Span,
    Vec,
    as_ints,
    f32,
    f64,
    i32,
    i64,
    int_array,
    u64,
)

if not cython.compiled:
    from cython.cimports.edaflow.kernels.cover.table import FALSE, TRUE, level


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def tighten(coefficients: Span[i64], degree: i64) -> i64:
    """Cap the coefficients at the degree, divide them by their common factor, and return that."""
    factor: i64 = 0
    for at in range(coefficients.size()):
        coefficients[at] = min(coefficients[at], degree)
        rest: i64 = coefficients[at] if factor != 1 else 0
        while rest:
            factor, rest = rest, factor % rest
    if factor > 1:
        for at in range(coefficients.size()):
            coefficients[at] //= factor
    return max(factor, 1)


@cython.final
@cython.cclass
class Table:
    """What is left of a problem after some columns were fixed, with a warm start for its LP."""

    cost: Vec[u64]
    ids: Vec[i32]  # for each column, the problem's literal that is true when it is taken
    primal: Vec[f32]
    rows: Lists[i32]
    degree: Vec[i64]
    dual: Vec[f64]
    linear_coefficients: Vec[i64]  # beside the literals of the rows after the clauses
    ones: Vec[i64]  # as long as the longest clause
    taken: Vec[i32]  # the ids of the columns that were fixed as taken
    clauses: i64
    hard: i64  # clauses and linear rows
    paid: u64  # for the taken columns
    settled: cython.bint  # nothing dominates anything else

    @property
    def columns(self) -> int:
        return self.cost.size()

    @property
    def entries(self) -> int:
        return self.rows.items.size()

    @property
    def cut_entries(self) -> int:
        return self.rows.items.size() - self.rows.starts[self.hard]

    @property
    def cuts(self) -> int:
        return self.rows.size() - self.hard

    @property
    def negative_share(self) -> float:
        """The share of the clauses' entries that are negative literals."""
        negative: i64 = 0
        for literal in self.rows.items.slice(0, self.rows.starts[self.clauses]):
            negative += literal & 1
        return cython.cast(f64, negative) / max(1, self.rows.starts[self.clauses])

    def taken_ids(self) -> Sequence[int]:
        return int_array(self.taken.view())

    def take(self, ids: Sequence[int], cost: u64) -> None:
        """Add columns that were settled elsewhere, such as the solution of an independent part."""
        self.taken.extend(as_ints(ids))
        self.paid += cost

    def rounded(self) -> tuple[int, Sequence[int]] | None:
        """The cost and the taken ids of the LP point when it rounds to a solution."""
        primal: Span[f32] = self.primal.view()
        for row in range(self.hard):
            literals: Span[i32] = self.rows[row]
            coefficients: Span[i64] = self.coefficients(row)
            missing: i64 = self.degree[row]
            for at in range(literals.size()):
                if (primal[literals[at] >> 1] > 0.5) != (literals[at] & 1):
                    missing -= coefficients[at]
                    if missing <= 0:
                        break
            if missing > 0:
                return None
        ids: Vec[i32] = self.taken
        cost: u64 = self.paid
        for column in range(primal.size()):
            if primal[column] > 0.5:
                ids.push_back(self.ids[column])
                cost += self.cost[column]
        return cost, int_array(ids.view())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def coefficients(self, row: i64) -> Span[i64]:
        if row < self.clauses:
            return self.ones.slice(0, self.rows[row].size())
        base: i32 = self.rows.starts[self.clauses]
        return self.linear_coefficients.slice(
            self.rows.starts[row] - base, self.rows.starts[row + 1] - base
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def slack(self, row: i64) -> f64:
        """By how much the LP point exceeds the row's degree."""
        literals: Span[i32] = self.rows[row]
        coefficients: Span[i64] = self.coefficients(row)
        total: f64 = -self.degree[row]
        for at in range(literals.size()):
            total += cython.cast(f64, coefficients[at]) * level(self.primal.view(), literals[at])
        return total

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add_column(self, literal: i32, cost: u64, primal: f32) -> i32:
        self.ids.push_back(literal)
        self.cost.push_back(cost)
        self.primal.push_back(primal)
        return self.cost.size() - 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def close_clause(self, dual: f64) -> i32:
        """Make a clause of the literals pushed since the last row. No linear row may exist yet."""
        self.rows.close()
        self.degree.push_back(1)
        self.dual.push_back(dual)
        if self.rows[self.clauses].size() > self.ones.size():
            self.ones.resize(self.rows[self.clauses].size(), 1)
        self.clauses += 1
        self.hard += 1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add_linear(
        self, literals: Span[i32], coefficients: Span[i64], degree: i64, dual: f64
    ) -> i32:
        """Add a cut. It is a hard row once the caller counts it in `hard`."""
        self.rows.append(literals)
        self.linear_coefficients.extend(coefficients)
        self.degree.push_back(degree)
        self.dual.push_back(dual)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def index_clauses(self, occurrences: cython.pointer[Lists[i32]]) -> i32:
        """Fill `occurrences` with the clauses that hold each literal, in order."""
        literals: Span[i32] = self.rows.items.slice(0, self.rows.starts[self.clauses])
        occurrences.starts.assign(2 * self.cost.size() + 2, 0)
        occurrences.items.resize(literals.size())
        starts: Span[i32] = occurrences.starts.view()
        items: Span[i32] = occurrences.items.view()
        for literal in literals:
            starts[literal + 2] += 1
        for at in range(1, starts.size()):
            starts[at] += starts[at - 1]
        for row in range(self.clauses):
            for literal in self.rows[row]:
                items[starts[literal + 1]] = row
                starts[literal + 1] += 1
        occurrences.starts.pop()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def copy_clause(self, literals: Span[i32], renamed: Span[i32], dual: f64) -> i32:
        end: i64 = self.rows.items.size()
        self.rows.items.resize(end + literals.size())
        items: Span[i32] = self.rows.items.view()
        for literal in literals:
            items[end] = renamed[literal]
            end += renamed[literal] >= 0
        self.rows.items.truncate(end)
        return self.close_clause(dual)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def extract(self, source: Table, rows: Span[i32], renamed: Span[i32]) -> i32:
        """Copy these rows of `source`, in order, with each literal renamed or made TRUE or FALSE.

        No clause among them may hold a TRUE literal. A linear row that cannot hold becomes an
        empty clause.
        """
        waiting = cython.declare(Lists[i32])  # linear rows, which must follow every clause
        coefficients = cython.declare(Vec[i64])
        degrees = cython.declare(Vec[i64])
        duals = cython.declare(Vec[f64])
        hard: i64 = 0
        for row in rows:
            literals: Span[i32] = source.rows[row]
            if row < source.clauses:
                self.copy_clause(literals, renamed, source.dual[row])
                continue
            first: i64 = coefficients.size()
            degree: i64 = source.degree[row]
            reach: i64 = 0
            old: Span[i64] = source.coefficients(row)
            for at in range(literals.size()):
                if renamed[literals[at]] == TRUE:
                    degree -= old[at]
                elif renamed[literals[at]] != FALSE:
                    waiting.items.push_back(renamed[literals[at]])
                    coefficients.push_back(old[at])
                    reach += old[at]
            if degree > reach:
                self.close_clause(0)
            elif degree > 0:
                factor: i64 = tighten(coefficients.slice(first, coefficients.size()), degree)
                degree = (degree - 1) // factor + 1
                if degree > 1 or row >= source.hard:
                    waiting.close()
                    degrees.push_back(degree)
                    duals.push_back(source.dual[row] * factor)
                    hard += row < source.hard
                    continue
                self.rows.items.extend(waiting.items.slice(first, coefficients.size()))
                self.close_clause(source.dual[row] * factor)
            waiting.items.truncate(first)
            coefficients.truncate(first)
        for at in range(waiting.size()):
            old = coefficients.slice(waiting.starts[at], waiting.starts[at + 1])
            self.add_linear(waiting[at], old, degrees[at], duals[at])
        self.hard += hard
        return 0
