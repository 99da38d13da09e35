"""A covering table: which cubes hold which required points, as problems for the engine."""

from array import array
from itertools import compress

from edaflow.kernels.cubes.cubeset import CubeSet
from edaflow.kernels.cubes.exchange import cheapen
from edaflow.kernels.cubes.table import covering_table
from edaflow.kernels.watch import Watch
from edaflow.model.planes import split_plane
from edaflow.model.problem import Problem
from edaflow.model.rows import Costs, Rows
from edaflow.twolevel.primes import Points

MOST_ENTRIES = 20_000_000  # the engine keeps several copies of 4 bytes each


def unit_cost_problem(rows: Rows, columns: int, offset: int = 0) -> Problem:
    costs = Costs(array("i", range(1, columns + 1)), array("Q", [1]) * columns)
    return Problem.from_arrays(columns, clauses=rows, costs=costs, offset=offset)


class Table:
    """Variable `v` stands for cube `columns[v - 1]`. The essential cubes are in every cover."""

    def __init__(self, cubes: CubeSet, required: Points, watch: Watch) -> None:
        self.cubes = cubes
        self.essential, self.columns, self.rows = covering_table(
            cubes, *required, MOST_ENTRIES, watch
        )

    def literal_counts(self) -> "array[int]":
        """The input literals of each column."""
        return self.cubes.select(self.columns).literal_counts()

    def column_names(self) -> tuple[str, ...]:
        """Each column's input part, which tells one prime from all others."""
        cubes, _ = self.cubes.select(self.columns).planes()
        return tuple(map(bytes.decode, split_plane(cubes, self.cubes.inputs, len(self.columns))))

    def fewest_cubes(self) -> Problem:
        """The problem whose value is the size of a cover."""
        return unit_cost_problem(self.rows, len(self.columns), len(self.essential))

    def cheapest_cubes(self, term_price: int) -> Problem:
        """The problem in which a column costs its input literals and this price."""
        weights = array("Q", [term_price + count for count in self.literal_counts()])
        costs = Costs(array("i", range(1, len(weights) + 1)), weights)
        return Problem.from_arrays(len(weights), clauses=self.rows, costs=costs)

    def first_solution(self) -> bytes:
        """An irredundant choice of columns, without any search."""
        return cheapen(self.rows, self.literal_counts(), b"\1" * len(self.columns))

    def decode(self, chosen: bytes) -> CubeSet:
        """The cover that a solution stands for, in the order of `cubes`."""
        numbers = sorted([*self.essential, *compress(self.columns, chosen)])
        return self.cubes.select(array("i", numbers))
