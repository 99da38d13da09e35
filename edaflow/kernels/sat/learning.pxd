cimport cython
from edaflow.kernels.native cimport Span, Vec, i32, i64
from edaflow.kernels.sat.formula cimport Formula

cdef class Policy:
    cdef i32 grade(self, Formula formula, Span[i32] clause, i32 glue) except -1 nogil
    cdef i32 forget(self, Formula formula, Span[i32] clause) except -1 nogil

@cython.final
cdef class Learner:
    cdef Formula formula
    cdef Vec[i32] clause
    cdef i32 glue
    cdef i32 jump
    cdef Vec[i32] involved
    cdef Vec[i32] minimised
    cdef i32 open
    cdef Vec[i32] earliest
    cdef Vec[i64] stamps
    cdef i64 clock

    cdef i32 analyse(self) except -1 nogil
    cdef inline i32 resolve(self, i32 variable) except -1 nogil
    cdef inline i32 meet_all(self, Span[i32] literals) except -1 nogil
    cdef inline i32 meet(self, i32 literal) except -1 nogil
    cdef void note_use(self, i32 clause) noexcept nogil
    cdef inline i32 count_glue(self, Span[i32] literals, i32 enough) noexcept nogil
    cdef i32 minimise(self) except -1 nogil
    cdef inline i32 follows(self, i32 variable, i32 depth) except -1 nogil
    cdef i32 follows_from_reason(self, i32 variable, i32 depth) except -1 nogil
    cdef void unmark(self) noexcept nogil
    cdef void find_jump(self) noexcept nogil
    cdef i32 blame(self, Span[i32] literals) except -1 nogil
    cdef i32 reach_all(self, Span[i32] literals) except -1 nogil
    cdef inline i32 reach(self, i32 variable) except -1 nogil
