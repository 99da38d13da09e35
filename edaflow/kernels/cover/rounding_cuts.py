"""Mixed-integer rounding of single linear rows, which yields the cover cuts of a knapsack.

The literals above one half are complemented, and the row is divided by the coefficient of one of
its fractional literals. With `r` the remainder of the degree, a coefficient `a` becomes
`r * (a // divisor) + min(r, a % divisor)`, and so does the degree.
"""

import cython
from cython.cimports.edaflow.kernels.cover.cuts import CutPool
from cython.cimports.edaflow.kernels.cover.table import Table, level
from cython.cimports.edaflow.kernels.native import Span, Vec, f32, f64, i32, i64, sqrt, u8

MOST_DIVISORS = cython.declare(i64, 8)


def separate(pool: CutPool) -> None:
    rounder: Rounder = Rounder(pool)
    with cython.nogil:
        for row in range(pool.table.clauses, pool.table.hard):
            rounder.round_row(row)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def rounded(value: i64, divisor: i64, remainder: i64) -> i64:
    rest: i64 = value % divisor + (divisor if value % divisor < 0 else 0)
    return remainder * ((value - rest) // divisor) + min(remainder, rest)


@cython.final
@cython.cclass
class Rounder:
    pool: CutPool
    table: Table
    literals: Span[i32]
    coefficients: Span[i64]
    levels: Vec[f32]
    complemented: Vec[u8]
    fractional: Vec[i32]
    degree: i64  # after complementing

    def __init__(self, pool: CutPool) -> None:
        self.pool, self.table = pool, pool.table

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def round_row(self, row: i64) -> i32:
        self.load(row)
        if self.fractional.empty():
            return 0
        for at in range(self.literals.size()):
            if self.levels[at] > 0.5:
                self.complement(at)
        self.round_complemented()
        self.load(row)
        self.complement_all_but_a_cover()
        return self.round_complemented()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def complement_all_but_a_cover(self) -> i32:
        """Leave the lowest literals, of which one must be true even if all the others are."""
        order = cython.declare(Vec[i32])
        keys = cython.declare(Vec[f64])
        for at in range(self.literals.size()):
            order.push_back(at)
            keys.push_back(-(self.levels[at] + 1e-6) / self.coefficients[at])
        order.view().sort_by(keys.view())
        for at in order.view():
            if self.levels[at] > 0.01 and self.coefficients[at] < self.degree:
                self.complement(at)
        return self.pool.watch.spend(50 * order.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def round_complemented(self) -> i32:
        """Try divisors, then try each fractional literal the other way."""
        divisor: i64 = self.degree + 1
        for at in range(self.literals.size()):
            divisor = max(divisor, self.coefficients[at] + self.degree * self.complemented[at])
        deepest: f64 = self.depth(divisor)
        depth: f64
        for at in self.fractional.view():
            for shift in range(3):
                depth = self.depth(self.coefficients[at] >> shift)
                if depth > deepest:
                    divisor, deepest = self.coefficients[at] >> shift, depth
        for at in self.fractional.view():
            self.complement(at)
            depth = self.depth(divisor)
            if depth > deepest:
                deepest = depth
            else:
                self.complement(at)
        if deepest > 1e-3:
            self.offer(divisor)
        return self.pool.watch.spend(self.literals.size() * (5 + 40 * self.fractional.size()))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def load(self, row: i64) -> i32:
        self.literals, self.coefficients = self.table.rows[row], self.table.coefficients(row)
        self.degree = self.table.degree[row]
        self.levels.resize(self.literals.size())
        self.complemented.assign(self.literals.size(), False)
        self.fractional.clear()
        for at in range(self.literals.size()):
            self.levels[at] = level(self.table.primal.view(), self.literals[at])
            if 0.01 < self.levels[at] < 0.99 and self.fractional.size() < MOST_DIVISORS:
                self.fractional.push_back(at)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def complement(self, at: i64) -> cython.void:
        self.degree -= self.signed_coefficient(at)
        self.complemented[at] ^= 1
        self.levels[at] = 1 - self.levels[at]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def signed_coefficient(self, at: i64) -> i64:
        return -self.coefficients[at] if self.complemented[at] else self.coefficients[at]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def depth(self, divisor: i64) -> f64:
        """How far the LP point lies beyond the cut."""
        if divisor < 2 or not self.degree % divisor:
            return 0
        remainder: i64 = (self.degree % divisor + divisor) % divisor
        violation: f64 = rounded(self.degree, divisor, remainder)
        squares: f64 = 1e-9
        for at in range(self.literals.size()):
            coefficient: f64 = rounded(self.signed_coefficient(at), divisor, remainder)
            violation -= coefficient * self.levels[at]
            squares += coefficient * coefficient
        return violation / sqrt(squares)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def offer(self, divisor: i64) -> i32:
        remainder: i64 = (self.degree % divisor + divisor) % divisor
        for at in range(self.literals.size()):
            coefficient: i64 = rounded(self.signed_coefficient(at), divisor, remainder)
            self.pool.add(self.literals[at] ^ self.complemented[at], coefficient)
        self.pool.right += rounded(self.degree, divisor, remainder)
        return self.pool.finish()
