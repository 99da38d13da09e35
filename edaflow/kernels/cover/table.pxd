cimport cython
from edaflow.kernels.native cimport Lists, Span, Vec, f32, f64, i32, i64, u64

cdef enum:
    FALSE = -1
    TRUE = -2

@cython.final
cdef class Table:
    cdef Vec[u64] cost
    cdef Vec[i32] ids
    cdef Vec[f32] primal
    cdef Lists[i32] rows
    cdef Vec[i64] degree
    cdef Vec[f64] dual
    cdef Vec[i64] linear_coefficients
    cdef Vec[i64] ones
    cdef Vec[i32] taken
    cdef readonly i64 clauses
    cdef readonly i64 hard
    cdef readonly u64 paid
    cdef public bint settled

    cdef Span[i64] coefficients(self, i64 row) noexcept nogil
    cdef f64 slack(self, i64 row) noexcept nogil
    cdef i32 add_column(self, i32 literal, u64 cost, f32 primal) except -1 nogil
    cdef i32 close_clause(self, f64 dual) except -1 nogil
    cdef i32 add_linear(self, Span[i32] literals, Span[i64] coefficients, i64 degree, f64 dual) except -1 nogil
    cdef i32 index_clauses(self, Lists[i32]* occurrences) except -1 nogil
    cdef i32 extract(self, Table source, Span[i32] rows, Span[i32] renamed) except -1 nogil
    cdef i32 copy_clause(self, Span[i32] literals, Span[i32] renamed, f64 dual) except -1 nogil

cdef inline f32 level(Span[f32] primal, i32 literal) noexcept nogil:
    return 1 - primal[literal >> 1] if literal & 1 else primal[literal >> 1]
