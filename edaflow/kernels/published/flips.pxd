cimport cython
from edaflow.kernels.local.layout cimport Layout
from edaflow.kernels.native cimport Rng, Span, Vec, f64, i32, i64, u8, u64

cdef enum:
    HARD = -1  # in `Flips.group`
    HARD_WEIGHT = 64  # of a hard clause in the scores, where a soft one has 1 at most

@cython.final
cdef class Flips:
    cdef Layout layout
    cdef Rng rng
    cdef i32 variables
    cdef i32 clauses
    cdef Vec[i32] group
    cdef Vec[u64] prices
    cdef Vec[i32] weight
    cdef Vec[u8] values
    cdef Vec[i32] satisfiers
    cdef Vec[i32] owner
    cdef Vec[i64] shortfall
    cdef Vec[i32] missing
    cdef Vec[i32] broken_hard
    cdef Vec[i32] broken_soft
    cdef Vec[i32] place
    cdef Vec[i64] breaks
    cdef Vec[i64] makes
    cdef Vec[i64] flipped_at
    cdef Vec[i32] times
    cdef Vec[u8] best
    cdef Vec[i32] journal
    cdef u64 cost
    cdef u64 best_cost
    cdef bint found
    cdef readonly i64 steps
    cdef i64 work

    cdef Span[i32] members(self, i32 constraint) noexcept nogil
    cdef i32 recount(self) except -1 nogil
    cdef inline void mark_broken(self, i32 constraint) noexcept nogil
    cdef inline void mark_mended(self, i32 constraint) noexcept nogil
    cdef inline void add_makes(self, i32 clause, i64 change) noexcept nogil
    cdef void flip(self, i32 variable) noexcept nogil
    cdef inline void shift_rows(self, i32 literal, i64 sign) noexcept nogil
    cdef void keep_if_best(self) noexcept nogil
    cdef f64 harm_to_rows(self, i32 variable) noexcept nogil
