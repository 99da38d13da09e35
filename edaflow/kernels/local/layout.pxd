cimport cython
from edaflow.kernels.native cimport Lists, Span, Vec, i32, i64, u64
from edaflow.kernels.watch cimport Watch

@cython.final
cdef class Layout:
    cdef Watch watch
    cdef readonly i32 variables
    cdef i32 given_variables
    cdef readonly i64 size
    cdef Lists[i32] clauses
    cdef readonly i32 hard_clauses
    cdef Vec[u64] prices
    cdef Lists[i32] occurrences
    cdef Lists[i32] rows
    cdef Vec[i64] coefficients
    cdef Vec[i64] degrees
    cdef Vec[i32] row_of_term
    cdef Lists[i32] terms
    cdef Vec[i32] marks

    cdef i32 add_clause(self, Span[i32] literals, i32 excuse) except -1
    cdef i32 add_hard_groups(self, object groups) except -1
    cdef i32 add_soft_clauses(self, object costs, object groups) except -1
    cdef i32 add_rows(self, object linear) except -1
