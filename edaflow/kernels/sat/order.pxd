cimport cython
from edaflow.kernels.native cimport Span, Vec, f64, i8, i32, i64, u8
from edaflow.kernels.sat.formula cimport Formula

@cython.final
cdef class Order:
    cdef Formula formula
    cdef bint stable
    cdef Vec[u8] retired
    cdef Vec[f64] activity
    cdef f64 increment
    cdef Vec[i32] heap
    cdef Vec[i32] slots
    cdef i32 cursor
    cdef Vec[i32] leading
    cdef Vec[i32] leading_levels
    cdef Vec[i8] saved
    cdef Vec[i8] pinned
    cdef Vec[i8] target
    cdef i32 target_size

    cdef i32 clear(self) except -1 nogil
    cdef i32 resize(self, i64 count) except -1 nogil
    cdef inline i32 reopen(self, i32 variable) except -1 nogil
    cdef i32 backtrack(self, i32 level) except -1 nogil
    cdef void bump(self, Span[i32] variables) noexcept nogil
    cdef i32 promote(self, i32 variable) except -1 nogil
    cdef void raise_activity(self, i32 variable) noexcept nogil
    cdef inline void sift_up(self, i32 variable, i64 slot) noexcept nogil
    cdef void pop_heap(self) noexcept nogil
    cdef i32 next_variable(self) noexcept nogil
    cdef inline bint is_open(self, i32 variable) noexcept nogil
    cdef i32 next_literal(self) except -1 nogil
    cdef i32 restart_level(self, i32 level) noexcept nogil
    cdef void note_consistent(self, i32 size) noexcept nogil
    cdef void forget_target(self) noexcept nogil
    cdef void adopt_target(self) noexcept nogil
