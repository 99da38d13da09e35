cimport cython
from edaflow.kernels.native cimport Span, Vec, i32, u64
from edaflow.kernels.sat.formula cimport Formula, Propagator
from edaflow.kernels.sat.layout cimport Pool, Term, Row

cdef class Linear(Propagator):
    cdef Vec[Row] rows
    cdef Vec[Term] terms
    cdef Vec[Term] taken
    cdef Pool[Term] occurrences
    cdef Vec[Term] causes
    cdef i32 head
    cdef Vec[i32] order

    cdef void clear(self) noexcept nogil
    cdef i32 add(self, Formula formula, Span[i32] literals, Span[u64] weights) except -1 nogil
    cdef i32 tighten(self, Formula formula, i32 number, u64 capacity) except -1 nogil
    cdef void exclude_heavy(self, Formula formula, i32 number) noexcept nogil
    cdef i32 propagate(self, Formula formula) except -1 nogil
    cdef i32 explain(self, Formula formula, i32 literal) except -1 nogil
    cdef i32 push_reason(self, Formula formula, i32 number, i32 before, u64 extra) except -1 nogil
    cdef void backtrack(self, Formula formula, i32 kept) noexcept nogil
