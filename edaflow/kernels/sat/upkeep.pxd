cimport cython
from edaflow.kernels.native cimport Lists, Span, Vec, i32, i64
from edaflow.kernels.sat.formula cimport Formula
from edaflow.kernels.sat.learning cimport Learner, Policy

@cython.final
cdef class Upkeep:
    cdef Formula formula
    cdef Learner learner
    cdef Policy policy
    cdef i64 first_garbage
    cdef Vec[i32] candidates
    cdef Vec[i32] ranking
    cdef Vec[i64] keys
    cdef Vec[i32] counts
    cdef Vec[i32] listed
    cdef Lists[i32] sorted

    cdef i32 discard(self, i32 clause) except -1 nogil
    cdef bint is_reason(self, i32 clause, i32 literal) noexcept nogil
    cdef i32 reduce(self) except -1 nogil
    cdef i32 rank(self) except -1 nogil
    cdef i32 sweep(self) except -1 nogil
    cdef i32 collect(self) except -1 nogil
    cdef i32 move(self, i32 clause, i32 to, i32 words) except -1 nogil
    cdef i32 unwatch_from(self, i64 first) except -1 nogil
    cdef i32 vivify(self, i64 budget) except -1 nogil
    cdef i32 choose_for_vivifying(self) except -1 nogil
    cdef i32 vivify_clause(self, i32 clause, Span[i32] literals) except -1 nogil
    cdef i32 replace(self, i32 clause) except -1 nogil
