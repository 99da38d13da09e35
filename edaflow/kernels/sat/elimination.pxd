cimport cython
from edaflow.kernels.native cimport Lists, Span, Vec, i32, i64, u8
from edaflow.kernels.sat.formula cimport Formula
from edaflow.kernels.sat.layout cimport Pool
from edaflow.kernels.sat.order cimport Order

@cython.final
cdef class Eliminator:
    cdef Formula formula
    cdef Order order
    cdef Vec[u8] frozen
    cdef Lists[i32] aside
    cdef Lists[i32] returning
    cdef i32 growth
    cdef Pool[i32] occurrences
    cdef Vec[u8] marks
    cdef Vec[u8] touched
    cdef Vec[i32] unchecked
    cdef Vec[i32] gate
    cdef Lists[i32] resolvents
    cdef Vec[i32] scratch
    cdef i64 limit

    cdef void clear(self) noexcept nogil
    cdef i32 run(self, i64 budget) except -1 nogil
    cdef inline bint may_go_on(self) noexcept nogil
    cdef inline Span[i32] literals(self, i32 clause) noexcept nogil
    cdef inline bint is_garbage(self, i32 clause) noexcept nogil
    cdef i32 connect(self) except -1 nogil
    cdef i32 enlist(self, i32 clause) except -1 nogil
    cdef i32 disconnect(self) except -1 nogil
    cdef i32 keep_open(self, Span[i32] literals, i32 but) except -1 nogil
    cdef i32 derive(self, Span[i32] literals) except -1 nogil
    cdef void drop(self, i32 clause) noexcept nogil
    cdef i32 discard(self, i32 clause) except -1 nogil
    cdef void set_marks(self, i32 clause, u8 mark) noexcept nogil
    cdef i32 subsume_unchecked(self) except -1 nogil
    cdef i32 subsume_with(self, i32 clause) except -1 nogil
    cdef i32 subsume(self, i32 other, i32 marked) except -1 nogil
    cdef i32 prune(self, i32 literal) except -1 nogil
    cdef i32 eliminate_touched(self) except -1 nogil
    cdef i32 find_gate(self, i32 output) except -1 nogil
    cdef bint in_gate(self, i32 clause) noexcept nogil
    cdef i32 resolve_all(self, i32 pivot) except -1 nogil
    cdef i32 resolve(self, i32 first, i32 second, i32 pivot) except -1 nogil
    cdef i32 eliminate(self, i32 variable) except -1 nogil
    cdef void complete(self, Span[u8] model) noexcept nogil
    cdef i32 restore(self, i32 variable) except -1 nogil
    cdef i32 revive(self, i32 variable) except -1 nogil
