"""qtmax: depth-first branch and bound on soft clauses, here with weights and hard clauses too.

A clause is open while no literal satisfies it. It is tallied under each of its literals, by how
many of them are not yet false. So for a free variable, the tallies of size 1 are its unit clauses.
"""

import cython
from cython.cimports.edaflow.kernels.local.layout import Layout
from cython.cimports.edaflow.kernels.native import Span, Vec, f64, i32, i64, to_bytes, u8, u64

SIZES = cython.declare(i32, 4)  # tallied apart; longer clauses count as this long
NONE = cython.declare(i32, -1)


@cython.final
@cython.cclass
class MaxSatTree:
    """The layout must have no linear rows."""

    layout: Layout
    dominating: cython.bint  # the dominating unit-clause rule
    near: cython.bint  # the near upper-bound rule
    few: f64  # below this limit, branching counts the unit clauses too
    mean_price: f64

    is_free: Vec[u8]
    values: Vec[u8]
    left: Vec[i32]  # by clause
    closer: Vec[i32]  # by clause: the literal that satisfied it, or NONE
    soft: Vec[u64]  # by literal and size: the price of its open clauses
    hard: Vec[i32]  # and the number of hard ones
    trail: Vec[i32]
    decisions: Vec[i32]  # places on the trail of those whose other branch is still to come
    broken: i64  # hard clauses
    cost: u64
    limit: u64
    work: i64
    best: Vec[u8]
    found: cython.bint
    nodes = cython.declare(i64, visibility="readonly")
    ended = cython.declare(cython.bint, visibility="readonly")  # nothing costs less than the limit

    def __init__(
        self, layout: Layout, dominating: cython.bint, near: cython.bint, few: f64
    ) -> None:
        self.layout, self.dominating, self.near = layout, dominating, near
        self.mean_price = 1
        for price in layout.prices.view():
            self.mean_price += (price - 1.0) / layout.prices.size()
        self.few = few * self.mean_price
        self.is_free.assign(layout.variables, True)
        self.values.assign(layout.variables, 0)
        self.soft.assign(2 * SIZES * layout.variables, 0)
        self.hard.assign(2 * SIZES * layout.variables, 0)
        self.closer.assign(layout.clauses.size(), NONE)
        self.limit = ~cython.cast(u64, 0)
        for clause in range(layout.clauses.size()):
            self.left.push_back(layout.clauses[clause].size())
            self.tally(clause, 1)

    def run(self, budget: i64, limit: u64) -> int:
        """Look for solutions below `limit`. Returns the work done."""
        self.limit = min(self.limit, limit)
        with cython.nogil:
            while not self.ended and self.work < budget:
                self.advance()
        work, self.work = self.work, 0
        return work

    def improvement(self) -> bytes | None:
        found, self.found = self.found, False
        return to_bytes(self.best.view()) if found else None

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def advance(self) -> i32:
        bound: u64 = self.cost
        for variable in range(self.is_free.size()):
            if self.is_free[variable]:
                bound += min(self.soft[2 * SIZES * variable], self.soft[(2 * variable + 1) * SIZES])
        self.work += 30 + 6 * self.is_free.size()
        if self.broken or bound >= self.limit:
            return self.backtrack()
        if self.force(self.limit - bound):
            return 0
        literal: i32 = self.branching_literal()
        if literal == NONE:
            self.best.copy(self.values.view())
            self.limit, self.found = self.cost, True
            return self.backtrack()
        self.nodes += 1
        self.decisions.push_back(self.trail.size())
        return self.assign(literal)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def force(self, gap: u64) -> i32:
        """Make true the literals that some best solution has, and say whether there were any.

        Assigning only raises the bound, so `gap` errs on the safe side as the pass goes on.
        """
        before: i64 = self.trail.size()
        for variable in range(self.is_free.size()):
            if not self.is_free[variable]:
                continue
            literal: i32 = 2 * variable
            literal += self.soft[(literal + 1) * SIZES] > self.soft[literal * SIZES]
            units: u64 = self.soft[literal * SIZES]
            lead: u64 = units - self.soft[(literal ^ 1) * SIZES]
            is_needed: cython.bint = lead >= gap and (self.near or gap == 1)
            is_needed |= self.hard[literal * SIZES] > 0
            if self.hard[(literal ^ 1) * SIZES]:
                self.assign(literal ^ 1)
            elif is_needed or (self.dominating and self.outweighs(literal)):
                self.assign(literal)
            elif self.dominating and self.outweighs(literal ^ 1):
                self.assign(literal ^ 1)
        return self.trail.size() > before

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def outweighs(self, literal: i32) -> cython.bint:
        """Whether its unit clauses are worth all that its negation could satisfy."""
        against: u64 = 0
        for at in range((literal ^ 1) * SIZES, (literal ^ 1) * SIZES + SIZES):
            against += self.soft[at]
            if self.hard[at] or against > self.soft[literal * SIZES]:
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def branching_literal(self) -> i32:
        """The commonest among the shortest open clauses, or NONE if no clause is open."""
        first: i32 = self.limit >= self.few
        for turn in range(SIZES):
            size: i32 = (first + turn) % SIZES
            best: i32 = NONE
            most: f64 = 0
            for variable in range(self.is_free.size()):
                if self.is_free[variable]:
                    count = self.count(2 * variable, size) + self.count(2 * variable + 1, size)
                    if count > most:
                        best, most = 2 * variable, count
            self.work += 4 * self.is_free.size()
            if best != NONE:
                balance: f64 = 0
                for size in range(SIZES):
                    balance += (self.count(best + 1, size) - self.count(best, size)) / (1 << size)
                return best + (balance > 0)
        return NONE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def count(self, literal: i32, size: i32) -> f64:
        at: i64 = cython.cast(i64, literal) * SIZES + size
        return self.soft[at] + self.mean_price * self.hard[at]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def backtrack(self) -> i32:
        if self.decisions.empty():
            self.ended = True
            return 0
        kept: i64 = self.decisions.pop()
        literal: i32 = self.trail[kept]
        while self.trail.size() > kept:
            self.unassign(self.trail.pop())
        return self.assign(literal ^ 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def assign(self, literal: i32) -> i32:
        self.trail.push_back(literal)
        self.is_free[literal >> 1], self.values[literal >> 1] = False, literal & 1
        for clause in self.layout.occurrences[literal]:
            if self.closer[clause] == NONE:
                self.closer[clause] = literal
                self.tally(clause, -1)
        self.resize(self.layout.occurrences[literal ^ 1], -1)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def unassign(self, literal: i32) -> cython.void:
        self.is_free[literal >> 1] = True
        self.resize(self.layout.occurrences[literal ^ 1], 1)
        for clause in self.layout.occurrences[literal]:
            if self.closer[clause] == literal:
                self.closer[clause] = NONE
                self.tally(clause, 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def resize(self, clauses: Span[i32], change: i32) -> cython.void:
        for clause in clauses:
            if self.closer[clause] != NONE:
                continue
            moves: cython.bint = min(self.left[clause], self.left[clause] + change) < SIZES
            if moves:
                self.tally(clause, -1)
            self.left[clause] += change
            if moves:
                self.tally(clause, 1)
        self.work += 6 * clauses.size()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def tally(self, clause: i32, sign: i32) -> cython.void:
        size: i32 = min(self.left[clause], SIZES) - 1
        literals: Span[i32] = self.layout.clauses[clause]
        self.work += 4 + literals.size()
        if clause < self.layout.hard_clauses:
            if size < 0:
                self.broken += sign
                return
            for literal in literals:
                self.hard[literal * SIZES + size] += sign
            return
        price: u64 = self.layout.prices[clause - self.layout.hard_clauses] * cython.cast(u64, sign)
        if size < 0:
            self.cost += price
            return
        for literal in literals:
            self.soft[literal * SIZES + size] += price
