cimport cython
from edaflow.kernels.native cimport Span, Vec, i8, i32, i64, u8
from edaflow.kernels.sat.layout cimport Pool, Watcher, Fact

cdef class Propagator:
    cdef Propagator next
    cdef i32 reason

    cdef i32 propagate(self, Formula formula) except -1 nogil
    cdef i32 explain(self, Formula formula, i32 literal) except -1 nogil
    cdef void backtrack(self, Formula formula, i32 kept) noexcept nogil

@cython.final
cdef class Formula:
    cdef i32 variables
    cdef Vec[i8] values
    cdef Vec[Fact] facts
    cdef Vec[i32] trail
    cdef i32 assigned
    cdef i32 head
    cdef i32 level
    cdef Vec[i32] level_starts
    cdef Vec[i32] arena
    cdef Vec[i32] learnts
    cdef i64 binaries
    cdef Pool[Watcher] watches
    cdef Propagator propagators
    cdef Vec[i32] conflict
    cdef i32 conflict_clause
    cdef Vec[i32] why
    cdef bint refuted
    cdef i64 ticks
    cdef bint logging
    cdef Vec[u8] proof
    cdef i32 logged_units

    cdef i32 clear(self) except -1 nogil
    cdef i32 grow(self, i32 variables) except -1 nogil
    cdef i64 size(self) noexcept nogil
    cdef inline void assign(self, i32 literal, i32 reason) noexcept nogil
    cdef i32 decide(self, i32 literal) except -1 nogil
    cdef void backtrack(self, i32 level) noexcept nogil
    cdef i32 root_value(self, i32 literal) noexcept nogil
    cdef inline i32 watch(self, i32 literal, i32 blocker, i32 clause) except -1 nogil
    cdef i32 watch_clause(self, i32 clause) except -1 nogil
    cdef i32 allocate(self, Span[i32] literals, i32 flags) except -1 nogil
    cdef i32 store(self, Span[i32] literals, i32 flags) except -1 nogil
    cdef i32 refute(self) except -1 nogil
    cdef i32 propagate(self) except -1 nogil
    cdef i32 propagate_clauses(self) except -1 nogil
    cdef inline i32 visit_watchers(self, i32 falsified) except -1 nogil
    cdef i32 note_conflict(self, i32 falsified, Watcher watcher) except -1 nogil
    cdef i32 explain(self, i32 variable) except -1 nogil
    cdef i32 log(self, Span[i32] literals) except -1 nogil
    cdef i32 log_deletion(self, Span[i32] literals) except -1 nogil
    cdef i32 log_number(self, i32 number) except -1 nogil
