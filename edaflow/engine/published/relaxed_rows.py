"""A table's rows as arrays, and the two things drawn from an LP that must be exactly true.

The LP solver only suggests multipliers. Any multipliers give a valid bound and a valid cut, which
are worked out here from the rows' own integers.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from edaflow.model.problem import Problem

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

EPSILON = 2.0**-52
MODULUS = 2**36  # a multiplier is a whole number of 1 / MODULUS
SCALE = 2**24  # the right side of a cut while it is built
COARSE = 2**10  # and what that is divided by in the end
LEAST_FRACTION = 0.01  # a sum that is nearer to a whole number gives a cut of huge coefficients
LEAST_DEPTH = 1e-4  # a shallower cut would hardly move the LP
AT_ONE = 1 - 1e-6  # an LP value above this is 1, within HiGHS's tolerance


class Cut(NamedTuple):
    columns: Ints
    coefficients: Ints
    side: int
    depth: float  # the distance by which the LP point breaks it


class Matrix(NamedTuple):
    """Entries by rising row. In each row, the coefficients of the taken columns reach the side."""

    width: int
    rows: Ints
    columns: Ints
    coefficients: Ints
    sides: Ints

    @classmethod
    def of(cls, problem: Problem) -> Matrix:
        clauses, linear = problem.clauses, problem.linear
        literals = np.array(clauses.literals + linear.rows.literals, np.int64)
        sizes = np.concatenate([np.ones(len(clauses.literals), np.int64), linear.coefficients])
        lengths = np.concatenate([np.diff(clauses.starts), np.diff(linear.rows.starts)])
        rows = np.repeat(np.arange(len(lengths)), lengths)
        sides = np.concatenate([np.ones(len(clauses), np.int64), linear.degrees])
        np.subtract.at(sides, rows, sizes * (literals < 0))
        return cls(problem.variables, rows, abs(literals) - 1, sizes * np.sign(literals), sides)

    @classmethod
    def of_cuts(cls, width: int, cuts: list[Cut]) -> Matrix:
        return cls(
            width,
            np.repeat(np.arange(len(cuts)), [len(cut.columns) for cut in cuts]),
            np.concatenate([cut.columns for cut in cuts]),
            np.concatenate([cut.coefficients for cut in cuts]),
            np.array([cut.side for cut in cuts], np.int64),
        )

    @property
    def height(self) -> int:
        return len(self.sides)

    def above(self, other: Matrix) -> Matrix:
        lower = other._replace(rows=other.rows + self.height)
        pairs = zip(self[1:], lower[1:], strict=True)
        return Matrix(self.width, *(np.concatenate(pair) for pair in pairs))

    def only(self, kept: NDArray[np.bool_]) -> Matrix:
        entries = kept[self.rows]
        rows = (np.cumsum(kept) - 1)[self.rows[entries]]
        return Matrix(
            self.width, rows, self.columns[entries], self.coefficients[entries], self.sides[kept]
        )

    def largest(self) -> Floats:
        """The size of each row's largest coefficient."""
        sizes = np.ones(self.height, np.int64)
        np.maximum.at(sizes, self.rows, abs(self.coefficients))
        return sizes.astype(np.float64)

    def certify(
        self, duals: Floats, costs: Floats, lower: Floats, upper: Floats
    ) -> tuple[float, Floats]:
        """A bound on the cost within the box, and what each column's move from its best side adds.

        Both are less a margin for rounding: they are sums of under `terms` products, whose sizes
        add up to at most `size`. A column that is best taken has a negative entry.
        """
        duals = np.where((duals > 0) & (duals < 1e100), duals, 0)
        products = duals[self.rows] * self.coefficients
        reduced = costs - np.bincount(self.columns, products, self.width)
        size = costs.sum() + abs(products).sum() + (duals * abs(self.sides)).sum()
        margin = (2 * self.height + self.width + 8) * size * EPSILON
        bound = (duals * self.sides).sum() + (reduced * np.where(reduced > 0, lower, upper)).sum()
        return float(bound - margin), np.sign(reduced) * np.maximum(abs(reduced) - margin, 0)

    def gomory_cut(self, multipliers: Floats, point: Floats) -> Cut | None:
        """The mixed-integer cut of the rows' sum, each row with its whole-number surplus.

        It holds for every 0-1 solution, whatever a node has fixed. Only the sum's fractions
        matter, so its overflows are harmless: 2^64 is a multiple of the modulus.
        """
        whole = np.rint(np.nan_to_num(multipliers % 1) * MODULUS).astype(np.int64)
        sums, side = self._combined(whole)
        signs = np.where(point > AT_ONE, -1, 1)  # a column at 1 is counted down from there
        fraction = (side - int(sums[signs < 0].sum())) % MODULUS
        if not LEAST_FRACTION < fraction / MODULUS < 1 - LEAST_FRACTION:
            return None
        of_columns, of_surpluses = _steepness(sums * signs, fraction), _steepness(-whole, fraction)
        reach = of_surpluses[self.rows] * abs(self.coefficients.astype(np.float64))
        if reach.sum() + (of_surpluses * abs(self.sides.astype(np.float64))).sum() > 2.0**60:
            return None
        sums, side = self._combined(of_surpluses)
        side += SCALE - int(of_columns[signs < 0].sum())
        return _coarsened(sums + of_columns * signs, side, point)

    def _combined(self, multipliers: Ints) -> tuple[Ints, int]:
        sums = np.zeros(self.width, np.int64)
        products = multipliers[self.rows] * self.coefficients
        np.add.at(sums, self.columns, products.view(np.int64))  # as `long long`, 20 times slower
        return sums, int((multipliers * self.sides).sum())


def _steepness(coefficients: Ints, fraction: int) -> Ints:
    """Gomory's coefficients of whole-number variables, rounded up, for a right side of SCALE."""
    parts = coefficients % MODULUS
    rising, falling = -(-parts * SCALE // fraction), (parts - MODULUS) * SCALE
    return np.minimum(rising, -(falling // (MODULUS - fraction)))


def _coarsened(coefficients: Ints, side: int, point: Floats) -> Cut | None:
    """The cut in small numbers. Read as one on literals, each step only weakens it."""
    degree = side - int(coefficients[coefficients < 0].sum())
    sizes = abs(coefficients)
    is_noise = sizes < COARSE
    degree -= int(sizes[is_noise].sum())
    if degree <= 0:
        return None
    columns = np.flatnonzero(~is_noise)
    signs = np.sign(coefficients[columns])
    sizes = -(-np.minimum(sizes[columns], degree) // COARSE)
    side = -(-degree // COARSE) - int(sizes[signs < 0].sum())
    violation = side - (sizes * signs * point[columns]).sum()
    depth = float(violation / np.sqrt(1 + (sizes.astype(np.float64) ** 2).sum()))
    return Cut(columns, sizes * signs, side, depth) if depth > LEAST_DEPTH else None
