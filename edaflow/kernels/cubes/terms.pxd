cimport cython
from edaflow.kernels.cubes.shelf cimport Shelf
from edaflow.kernels.cubes.space cimport Space
from edaflow.kernels.native cimport Rng, Span, Vec, i32, i64, u64
from edaflow.kernels.watch cimport Watch

@cython.final
cdef class Expander:
    cdef Watch watch
    cdef Space forbidden
    cdef Shelf targets
    cdef Rng rng
    cdef Vec[u64] cube
    cdef Vec[u64] stuck
    cdef Vec[u64] trial
    cdef Vec[u64] greedy
    cdef Vec[u64] best
    cdef Vec[i32] feasible
    cdef Vec[i32] order
    cdef Vec[i64] keys
    cdef i64 proof_steps
    cdef i32 expand(self, Span[u64] cube, bint outputs_too) except -1 nogil
    cdef i32 find_stuck(self, bint outputs_too) except -1 nogil
    cdef i32 can_raise(self, i64 literal) except -1 nogil
    cdef i64 steps_beyond_tiling(self) except -1 nogil
    cdef i32 is_implicant(self, Span[u64] cube) except -1 nogil
    cdef i32 can_take(self, Span[u64] cube, i64 target) except -1 nogil
    cdef i32 take_targets(self) except -1 nogil
    cdef i32 order_targets(self, bint by_distance) except -1 nogil
    cdef i32 raise_the_rest(self) except -1 nogil

@cython.final
cdef class Terms:
    cdef Watch watch
    cdef Space needed
    cdef Shelf cover
    cdef Shelf pool
    cdef Expander expander
    cdef readonly i64 changes
    cdef i64 round_steps
    cdef readonly i64 proof_steps
    cdef Vec[i32] order
    cdef Vec[i64] keys
    cdef Vec[u64] scratch
    cdef i32 find_missed(self, Span[u64] cube, i64 hidden) except -1 nogil
    cdef i32 find_core(self, i64 row) except -1 nogil
    cdef void change(self, i64 row, Span[u64] cube) noexcept nogil
    cdef void count_proof(self, i64 steps) noexcept nogil
    cdef void discard(self, i64 row) noexcept nogil
    cdef i32 sort_rows(self, i64 sign) except -1 nogil
