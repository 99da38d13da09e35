"""Cardinality and pseudo-Boolean rows, propagated by counting and explained only on demand.

A row limits the weight of its true literals. That form holds an objective of any size in unsigned
64-bit words: the load never passes the sum of the weights, and no slack is ever negative.
"""

import cython
from cython.cimports.edaflow.kernels.native import Span, Vec, i32, i64, u64
from cython.cimports.edaflow.kernels.sat.formula import Formula, Propagator
from cython.cimports.edaflow.kernels.sat.layout import Pool, Row, Term

TERM_TICKS = cython.declare(i64, 8)


@cython.cclass
class Linear(Propagator):
    rows: Vec[Row]
    terms: Vec[Term]
    taken: Vec[Term]  # beside each row's terms: those that are true, in the order of the trail
    occurrences: Pool[Term]  # of each literal
    causes: Vec[Term]  # for each variable assigned here, the term that did not fit
    head: i32  # the loads count the trail up to here
    order: Vec[i32]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def clear(self) -> cython.void:
        self.occurrences.clear()
        self.rows.clear()
        self.terms.clear()
        self.head = 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add(self, formula: Formula, literals: Span[i32], weights: Span[u64]) -> i32:
        """Add a row with no limit yet, at the root, and return its number."""
        if self.occurrences.size() < formula.values.size():
            self.occurrences.reach(formula.values.size())
            self.causes.resize(formula.variables + 1)
        row = cython.declare(Row)
        row.start = row.scanned = row.taken = self.terms.size()
        row.end = row.start + literals.size()
        row.capacity = row.load = 0
        self.taken.resize(row.end)
        self.order.clear()
        for at in range(literals.size() - 1, -1, -1):
            self.order.push_back(at)
        self.order.view().sort_by(weights)
        term = cython.declare(Term)
        term.row = self.rows.size()
        while not self.order.empty():
            at = self.order.pop()
            term.literal, term.weight = literals[at], weights[at]
            self.terms.push_back(term)
            self.occurrences.push(term.literal, term)
            row.capacity += term.weight
            counted: cython.bint = formula.facts[term.literal >> 1].position < self.head
            if formula.values[term.literal] > 0 and counted:
                row.load += term.weight
        self.rows.push_back(row)
        formula.ticks += 10 * TERM_TICKS * literals.size()
        return term.row

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def tighten(self, formula: Formula, number: i32, capacity: u64) -> i32:
        """Lower a row's limit, at the root."""
        row = cython.address(self.rows[number])
        row.capacity = min(row.capacity, capacity)
        if row.load > row.capacity:
            return formula.refute()
        self.exclude_heavy(formula, number)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def exclude_heavy(self, formula: Formula, number: i32) -> cython.void:
        """Falsify the open literals that no longer fit."""
        row = cython.address(self.rows[number])
        room: u64 = row.capacity - row.load
        at = row.scanned
        while at < row.end and self.terms[at].weight > room:
            literal = self.terms[at].literal
            if not formula.values[literal]:
                self.causes[literal >> 1] = self.terms[at]
                formula.assign(literal ^ 1, self.reason)
            at += 1
        formula.ticks += 2 * TERM_TICKS + 6 * (at - row.scanned)
        row.scanned = at

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def propagate(self, formula: Formula) -> i32:
        if self.rows.empty():
            return 0
        while self.head < formula.assigned:
            literal = formula.trail[self.head]
            self.head += 1
            if literal >= self.occurrences.size():
                continue
            broken: i32 = -1
            for term in self.occurrences[literal]:  # all of them, so that backtracking can
                row = cython.address(self.rows[term.row])
                row.load += term.weight
                self.taken[row.taken] = term
                row.taken += 1
                if row.load > row.capacity:
                    broken = term.row
                elif broken < 0:
                    self.exclude_heavy(formula, term.row)
            if broken >= 0:
                self.push_reason(formula, broken, formula.assigned, 0)
                formula.conflict.copy(formula.why.view())
                formula.why.clear()
                return 1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def explain(self, formula: Formula, literal: i32) -> i32:
        cause = self.causes[literal >> 1]
        before = formula.facts[literal >> 1].position
        return self.push_reason(formula, cause.row, before, cause.weight)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def push_reason(self, formula: Formula, number: i32, before: i32, extra: u64) -> i32:
        """Push terms from the trail up to `before` that overload the row with `extra` weight."""
        row = self.rows[number]
        end, load = row.taken, row.load
        while (
            end > row.start and formula.facts[self.taken[end - 1].literal >> 1].position >= before
        ):
            end -= 1
            load -= self.taken[end].weight
        spare: u64 = load + extra - row.capacity - 1
        for at in range(end - 1, row.start - 1, -1):
            term = self.taken[at]
            if formula.facts[term.literal >> 1].level == 0:
                break
            if term.weight <= spare:
                spare -= term.weight
            else:
                formula.why.push_back(term.literal ^ 1)
        formula.ticks += 5 * (row.taken - row.start)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def backtrack(self, formula: Formula, kept: i32) -> cython.void:
        # A scan passes literals of later levels only after the row's load rose at such a level.
        while self.head > kept:
            self.head -= 1
            literal = formula.trail[self.head]
            if literal < self.occurrences.size():
                for term in self.occurrences[literal]:
                    row = cython.address(self.rows[term.row])
                    row.load -= term.weight
                    row.taken -= 1
                    row.scanned = row.start
