"""Exact search on a small unate table with equal costs, for when the LP bound is useless.

It looks for the largest set of columns that can be left out. Two columns clash when they are all
that remains of a row, and a clique of clashes gives up at most one column, which is the bound.
A node takes a few dozen nanoseconds.
"""

from collections.abc import Sequence

import cython
from cython.cimports.edaflow.kernels.cover.table import Table
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Span,
    Vec,
    bit,
    highest_bit,
    i32,
    i64,
    int_array,
    lowest_bit,
    popcount,
    u64,
)

MOST_COLUMNS = 64


def suits(table: Table) -> bool:
    """Whether the table's clauses are of the kind that `BitsetSearch` takes."""
    if not 0 < table.cost.size() <= MOST_COLUMNS or not table.cost[0]:
        return False
    for cost in table.cost.view():
        if cost != table.cost[0]:
            return False
    for row in range(table.clauses):
        if table.rows[row].size() < 2:
            return False
        for literal in table.rows[row]:
            if literal & 1:
                return False
    return True


@cython.final
@cython.cclass
class BitsetSearch:
    """Searches the clauses alone, so with linear rows in the table it solves a relaxation."""

    table: Table
    columns: i64
    others: Lists[u64]  # by column: its rows of three or more, without it
    # The path. At depth d, d columns are left out.
    depth: i64
    left_out: Vec[u64]
    undecided: Vec[u64]
    branches: Vec[u64]
    clashes: Vec[u64]  # by depth, then column
    most: i64  # only sets larger than this are of interest
    best: u64
    found = cython.declare(cython.bint, visibility="readonly")  # whether the last run set `best`

    def __init__(self, table: Table) -> None:
        if not suits(table):
            raise ValueError("the table does not suit the bitset search")
        self.table, self.columns, self.most = table, table.cost.size(), -1
        self.clashes.assign((self.columns + 1) * self.columns, 0)
        rows = cython.declare(Vec[u64])
        rows.assign(table.clauses, 0)
        for row in range(table.clauses):
            for literal in table.rows[row]:
                rows[row] |= bit(literal >> 1)
        for column in range(self.columns):
            for members in rows.view():
                if members & bit(column) and popcount(members) == 2:
                    self.clashes[column] |= members ^ bit(column)
                elif members & bit(column):
                    self.others.items.push_back(members ^ bit(column))
            self.others.close()
        self.left_out.assign(self.columns + 1, 0)
        self.undecided.assign(self.columns + 1, ~cython.cast(u64, 0) >> (64 - self.columns))
        self.branches.copy(self.undecided.view())

    @property
    def ended(self) -> bool:
        """Whether `cost` is proved to be the least below the limit."""
        return self.depth < 0

    @property
    def cost(self) -> int:
        """What the next solution must beat."""
        each: int = self.table.cost[0]  # a Python integer, since the product may pass 2^64
        return self.table.paid + (self.columns - self.most) * each

    def best_ids(self) -> Sequence[int]:
        ids: Vec[i32] = self.table.taken
        for column in range(self.columns):
            if not self.best & bit(column):
                ids.push_back(self.table.ids[column])
        return int_array(ids.view())

    def run(self, budget: i64, limit: u64) -> int:
        """Look for solutions below `limit`, which exceeds what is paid. Returns the work done."""
        affordable: u64 = (limit - self.table.paid - 1) // self.table.cost[0]
        if affordable < cython.cast(u64, self.columns):
            self.most = max(self.most, self.columns - 1 - cython.cast(i64, affordable))
        self.found = False
        with cython.nogil:
            work: i64 = explore(self, budget)
        return work


@cython.cfunc
@cython.callspec("EF_INLINE")
@cython.nogil
@cython.exceptval(check=False)
def outside_cliques(undecided: u64, clashes: Span[u64], cliques: i64) -> u64:
    """What remains when this many cliques are taken away: one of these must be left out."""
    while cliques > 0 and undecided:
        clique: u64 = undecided
        while clique:
            column: i32 = lowest_bit(clique)
            undecided ^= bit(column)
            clique &= clashes[column]
        cliques -= 1
    return undecided


@cython.cfunc
@cython.callspec("EF_CLONES")
@cython.nogil
@cython.exceptval(check=False)
def explore(search: BitsetSearch, budget: i64) -> i64:
    width: i64 = search.columns
    work: i64 = 0
    while search.depth >= 0 and work < budget:
        depth: i64 = search.depth
        work += 10
        if depth > search.most:
            search.most, search.best, search.found = depth, search.left_out[depth], True
        if not search.branches[depth] or depth + popcount(search.undecided[depth]) <= search.most:
            search.depth -= 1
            continue
        column: i32 = highest_bit(search.branches[depth])
        search.branches[depth] ^= bit(column)
        search.undecided[depth] ^= bit(column)
        undecided: u64 = search.undecided[depth] & ~search.clashes[depth * width + column]
        if depth + 1 + popcount(undecided) <= search.most:
            continue
        clashes: Span[u64] = search.clashes.slice((depth + 1) * width, (depth + 2) * width)
        for other in range(width):
            clashes[other] = search.clashes[depth * width + other]
        left_out: u64 = search.left_out[depth]
        for row in search.others[column]:
            rest: u64 = row & ~left_out
            if popcount(rest) == 2 and not rest & ~undecided:
                clashes[lowest_bit(rest)] |= bit(highest_bit(rest))
                clashes[highest_bit(rest)] |= bit(lowest_bit(rest))
        work += 60 + 2 * search.others[column].size()
        search.depth += 1
        search.left_out[depth + 1] = left_out | bit(column)
        search.undecided[depth + 1] = undecided
        search.branches[depth + 1] = outside_cliques(undecided, clashes, search.most - depth - 1)
    return work
