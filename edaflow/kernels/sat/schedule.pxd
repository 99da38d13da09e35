cimport cython
from edaflow.kernels.native cimport Span, f64, i32, i64
from edaflow.kernels.sat.elimination cimport Eliminator
from edaflow.kernels.sat.formula cimport Formula
from edaflow.kernels.sat.order cimport Order
from edaflow.kernels.sat.upkeep cimport Upkeep

@cython.final
cdef class Schedule:
    cdef Formula formula
    cdef Order order
    cdef Upkeep upkeep
    cdef Eliminator eliminator
    cdef bint eliminating
    cdef i64 haste
    cdef i64 conflicts
    cdef f64 fast_glue
    cdef f64 slow_glue
    cdef i64 restart_at
    cdef i64 restarts
    cdef i64 rephase_at
    cdef i64 rephases
    cdef i64 switch_at
    cdef i64 switches
    cdef i64 period
    cdef i64 born
    cdef i64 reduce_at
    cdef i64 vivify_at
    cdef i64 vivified_ticks
    cdef i64 eliminate_at
    cdef i64 eliminated_ticks
    cdef i64 eliminations
    cdef i32 swept_units
    cdef i64 swept_ticks

    cdef void clear(self) noexcept nogil
    cdef void new_question(self) noexcept nogil
    cdef void note_conflict(self, i32 glue) noexcept nogil
    cdef i32 maintain(self, Span[i32] assumptions) except -1 nogil
    cdef inline bint wants_restart(self) noexcept nogil
    cdef inline bint wants_sweep(self) noexcept nogil
    cdef bint has_earned(self, i64 since) noexcept nogil
    cdef inline i64 after(self, f64 interval) noexcept nogil
    cdef i32 restart(self, i32 assumed) except -1 nogil
    cdef i32 switch_mode(self, i32 assumed) except -1 nogil
    cdef i32 rephase(self, i32 assumed) except -1 nogil
    cdef i32 vivify(self) except -1 nogil
    cdef i32 eliminate(self, Span[i32] assumptions) except -1 nogil
    cdef i32 simplify(self, Span[i32] assumptions, i64 ticks) except -1 nogil
    cdef i32 settle(self) except -1 nogil
