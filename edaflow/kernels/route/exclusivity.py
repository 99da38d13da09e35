"""The exclusivity rows of the RCS formulation: no resource carries more nets than it can.

Candidate `c` is variable `c + 1`. Where several candidates of one net use a resource, a further
variable says that the net does, and resources that the same candidates use share that variable.
"""

from __future__ import annotations

from array import array

import cython
from cython.cimports.edaflow.kernels.native import (
    Lists,
    Span,
    Vec,
    as_bytes,
    as_ints,
    i32,
    i64,
    int_array,
    u8,
    u64,
)
from cython.cimports.edaflow.kernels.route.indices import copy_indices, copy_rows, transpose
from cython.cimports.edaflow.kernels.watch import Watch

from edaflow.model.rows import Rows

MOST_PAIRWISE = cython.declare(i64, 24)  # nets on a resource of capacity 1; more make a linear row


@cython.final
@cython.cclass
class Exclusivity:
    """The candidates of a net must be numbered side by side, and name no resource twice."""

    variables = cython.declare(i32, visibility="readonly")
    crowded = cython.declare(list, visibility="readonly")  # (variables, how many may be true)
    net: Vec[i32]
    clauses: Lists[i32]
    pairs: Vec[u64]
    claims: Vec[i32]  # one variable for each net on the resource at hand
    paying: Vec[i32]
    # A hash table of the sets of candidates that have a variable, which is their number here
    # plus that of the candidates plus 1.
    sets: Lists[i32]
    table: Vec[i32]

    def __init__(
        self, uses: Rows, nets: array[int], capacities: array[int], paid: bytes, watch: Watch
    ) -> None:
        """`uses` and `nets` are for each candidate. Each net pays for a `paid` resource once."""
        resources = cython.declare(Lists[i32])
        users = cython.declare(Lists[i32])
        capacity: Span[i32] = as_ints(capacities)
        pays: Span[u8] = as_bytes(paid)
        copy_rows(resources, uses, capacity.size())
        copy_indices(self.net, nets, 1 << 31)
        if self.net.size() != resources.size() or pays.size() != capacity.size():
            raise ValueError("the arrays differ in length")
        transpose(resources, users, capacity.size())
        self.variables = self.net.size()
        self.table.assign(resources.items.size() + 1, -1)
        self.crowded = []
        for resource in range(capacity.size()):
            sharers: Span[i32] = users[resource]
            watch.spend(40 * sharers.size() + 2)
            crowded: cython.bint = self.count_nets(sharers) > capacity[resource]
            if crowded or pays[resource]:
                self.claim(sharers)
            if crowded:
                self.limit(capacity[resource])
            if pays[resource]:
                self.paying.extend(self.claims.view())
        self.add_pairs()

    def hard_clauses(self) -> Rows:
        return Rows(int_array(self.clauses.starts.view()), int_array(self.clauses.items.view()))

    def payers(self) -> array[int]:
        """Each variable, once for every paid resource that it stands for."""
        return int_array(self.paying.view())

    def completed(self, chosen: bytes) -> bytes:
        """The values of all the variables, given those of the candidates."""
        values = bytearray(chosen) + bytes(self.sets.size())
        value: Span[u8] = as_bytes(values)
        if value.size() != self.variables:
            raise ValueError("every candidate needs a value")
        for which in range(self.sets.size()):
            for at in range(self.sets.starts[which], self.sets.starts[which + 1]):
                value[self.net.size() + which] |= value[self.sets.items[at]]
        return bytes(values)

    @cython.cfunc
    @cython.exceptval(check=False)
    def count_nets(self, sharers: Span[i32]) -> i64:
        count: i64 = 0
        for at in range(sharers.size()):
            count += at == 0 or self.net[sharers[at]] != self.net[sharers[at - 1]]
        return count

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def claim(self, sharers: Span[i32]) -> i32:
        self.claims.clear()
        first: i64 = 0
        for end in range(1, sharers.size() + 1):
            if end == sharers.size() or self.net[sharers[end]] != self.net[sharers[first]]:
                self.claims.push_back(self.any_of(sharers.slice(first, end)))
                first = end
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def any_of(self, candidates: Span[i32]) -> i32:
        """A variable that each of the candidates implies."""
        if candidates.size() == 1:
            return candidates[0] + 1
        code: u64 = 0
        for at in range(candidates.size()):
            code = (code + candidates[at] + 1) * 1_000_000_007
        slot: i64 = (code >> 8) % self.table.size()
        while self.table[slot] >= 0 and not same(self.sets[self.table[slot]], candidates):
            slot = (slot + 1) % self.table.size()
        if self.table[slot] < 0:
            self.table[slot] = self.sets.size()
            self.sets.append(candidates)
            self.variables += 1
            for at in range(candidates.size()):
                self.add_clause(-candidates[at] - 1, self.variables)
        return self.net.size() + self.table[slot] + 1

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def limit(self, capacity: i32) -> i32:
        if capacity != 1 or self.claims.size() > MOST_PAIRWISE:
            self.crowded.append((int_array(self.claims.view()), capacity))
            return 0
        for second in range(self.claims.size()):
            for first in range(second):
                high: u64 = self.claims[first]
                self.pairs.push_back(high << 32 | self.claims[second])
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def add_pairs(self) -> i32:
        """Nets that run side by side meet on many resources, and need their clause only once."""
        self.pairs.view().sort()
        for at in range(self.pairs.size()):
            pair: u64 = self.pairs[at]
            if at == 0 or pair != self.pairs[at - 1]:
                self.add_clause(-cython.cast(i32, pair >> 32), -cython.cast(i32, pair))
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def add_clause(self, first: i32, second: i32) -> i32:
        self.clauses.items.push_back(first)
        self.clauses.items.push_back(second)
        self.clauses.close()
        return 0


@cython.cfunc
@cython.exceptval(check=False)
def same(these: Span[i32], those: Span[i32]) -> cython.bint:
    if these.size() != those.size():
        return False
    for at in range(these.size()):
        if these[at] != those[at]:
            return False
    return True
