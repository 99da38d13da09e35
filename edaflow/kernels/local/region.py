"""Chooses which variables of a solution to fix, so that the rest make a small problem."""

from array import array

import cython
from cython.cimports.edaflow.kernels.local.layout import Layout
from cython.cimports.edaflow.kernels.native import (
    Rng,
    Span,
    Vec,
    as_bytes,
    f64,
    i32,
    i64,
    int_array,
    u8,
    u64,
)


@cython.final
@cython.cclass
class Regions:
    """Each method frees about `share` of its variables, and returns the others' literals."""

    layout: Layout
    rng: Rng
    is_free: Vec[u8]
    freed: Vec[i32]

    def __init__(self, layout: Layout, seed: u64) -> None:
        self.layout = layout
        self.rng.seed(seed)

    def scattered(self, solution: bytes, share: f64) -> array[int]:
        """Any variables."""
        self.is_free.assign(self.layout.variables, False)
        for variable in range(self.layout.variables):
            self.is_free[variable] = self.rng.fraction() < share
        return self.fixed(as_bytes(solution))

    def choices(self, solution: bytes, share: f64) -> array[int]:
        """Only variables with the rarer value are fixed: what was chosen, not what was left."""
        values: Span[u8] = as_bytes(solution)
        common: u8 = 2 * solution.count(0) < values.size()
        self.is_free.assign(self.layout.variables, False)
        for variable in range(min(values.size(), self.layout.variables)):
            self.is_free[variable] = values[variable] == common or self.rng.fraction() < share
        return self.fixed(values)

    def connected(self, solution: bytes, share: f64) -> array[int]:
        """Whole clauses and rows, each sharing a variable with those before it."""
        self.is_free.assign(self.layout.variables, False)
        self.freed.clear()
        wanted: i64 = cython.cast(i64, min(share, 1) * self.layout.variables)
        misses: i64 = 0
        while self.freed.size() < wanted:
            before: i64 = self.freed.size()
            if before == 0 or misses > 20:
                self.free(self.rng.below(self.layout.variables))
            else:
                self.free_a_constraint(self.freed[self.rng.below(before)], wanted - before)
            misses = misses + 1 if self.freed.size() == before else 0
        return self.fixed(as_bytes(solution))

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def free(self, variable: i32) -> i32:
        if not self.is_free[variable]:
            self.is_free[variable] = True
            self.freed.push_back(variable)
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def free_a_constraint(self, variable: i32, room: i64) -> i32:
        literal: i32 = 2 * variable + self.rng.below(2)
        clauses: Span[i32] = self.layout.occurrences[literal]
        terms: Span[i32] = self.layout.terms[literal]
        if clauses.empty() and terms.empty():
            return 0
        at: i64 = self.rng.below(clauses.size() + terms.size())
        literals: Span[i32] = (
            self.layout.clauses[clauses[at]]
            if at < clauses.size()
            else self.layout.rows[self.layout.row_of_term[terms[at - clauses.size()]]]
        )
        if literals.size() <= room:
            for at in range(literals.size()):
                self.free(literals[at] >> 1)
        return 0

    @cython.cfunc
    def fixed(self, values: Span[u8]) -> array[int]:
        literals = cython.declare(Vec[i32])
        for variable in range(min(values.size(), self.layout.given_variables)):
            if not self.is_free[variable]:
                literals.push_back(variable + 1 if values[variable] else -variable - 1)
        return int_array(literals.view())
