cimport cython
from edaflow.kernels.cover.table cimport Table
from edaflow.kernels.native cimport Lists, Span, Vec, f32, f64, i32, i64, u8
from edaflow.kernels.watch cimport Watch

@cython.final
cdef class CutPool:
    cdef Watch watch
    cdef Table table
    cdef Vec[i64] sums
    cdef Vec[u8] listed
    cdef Vec[i32] touched
    cdef i64 right
    cdef Lists[i32] cuts
    cdef Vec[i64] coefficients, degrees
    cdef Vec[f32] norms, ranks

    cdef i32 add(self, i32 literal, i64 coefficient) except -1 nogil
    cdef i32 add_row(self, i64 row) except -1 nogil
    cdef i32 finish(self) except -1 nogil
    cdef Span[i64] coefficients_of(self, i64 cut) noexcept nogil
    cdef bint is_parallel(self, i64 cut, Span[i32] chosen, Span[f32] dense) noexcept nogil
    cdef i32 select(self, Table table, i64 most, i64 entries) except -1 nogil
