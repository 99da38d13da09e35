"""Rounds of cuts at the root of a tree, for as long as they pay."""

from edaflow.kernels.cover import logic_cuts, rounding_cuts, zero_half
from edaflow.kernels.cover.cuts import CutPool
from edaflow.kernels.cover.table import Table
from edaflow.kernels.watch import Watch

MOST_ROUNDS = 40
CUTS_PER_ROUND = 100
CUT_DENSITY = 0.3  # new entries in a round, as a share of the table's
WINDOW = 3  # this many rounds must together close ...
LEAST_CLOSED = 0.1  # ... this share of the gap
WIDEST_GAP = 0.1  # as a share of the bound: a wider gap says that the best solution is poor
CROWDED = 0.3
IDLE_DUAL = 3e-4  # in cost units: a cut with no more is dropped

SEPARATORS = (
    logic_cuts.separate_cliques,
    logic_cuts.separate_resolvents,
    rounding_cuts.separate,
    zero_half.separate,
)


class Cutting:
    def __init__(self, watch: Watch, unit: float) -> None:
        self._watch, self._unit = watch, unit
        self._levels: list[float] = []  # the highest LP value so far, before each round

    def strengthened(self, table: Table, level: float, limit: int) -> Table | None:
        """The table with cuts against its LP point of value `level`, or None if they do not pay."""
        levels = self._levels
        levels.append(max([level, *levels[-1:]]))
        gap = min(limit - 1 - level, WIDEST_GAP * level + self._unit)
        if len(levels) > MOST_ROUNDS:
            return None
        if len(levels) > WINDOW and levels[-1] - levels[-1 - WINDOW] < LEAST_CLOSED * gap - 1e-6:
            return None
        pool = CutPool(table, self._watch)
        for separate in SEPARATORS:
            separate(pool)
        if not pool:
            return None
        entries = int(CUT_DENSITY * table.entries) + 200
        # While cuts are few, idle ones stay: where the LP has many optima they would only return.
        is_crowded = table.cut_entries > CROWDED * table.entries
        idle = IDLE_DUAL * self._unit if is_crowded else -1
        return pool.strengthened(CUTS_PER_ROUND, entries, idle)


def without_idle_cuts(table: Table, watch: Watch, unit: float) -> Table:
    return CutPool(table, watch).strengthened(0, 0, IDLE_DUAL * unit) if table.cuts else table
