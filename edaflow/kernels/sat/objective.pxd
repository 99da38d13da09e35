cimport cython
from edaflow.kernels.native cimport Lists, Span, Vec, i32, u64
from edaflow.kernels.sat.layout cimport Pool
from edaflow.kernels.sat.solver cimport Solver

@cython.final
cdef class Totalizers:
    cdef Solver solver
    cdef Vec[i32] children
    cdef Vec[i32] leaves
    cdef Pool[i32] outputs

    cdef i32 build(self, Span[i32] literals) except -1 nogil
    cdef i32 extend(self, i32 node, i32 count) except -1 nogil
    cdef i32 output(self, i32 node, i32 count) noexcept nogil

@cython.final
cdef class Objective:
    cdef Solver solver
    cdef Totalizers totalizers
    cdef object costs
    cdef Span[i32] cost_literals
    cdef Span[u64] cost_weights
    cdef u64 bound
    cdef Vec[i32] terms
    cdef Vec[u64] weights
    cdef Vec[i32] roots
    cdef Vec[u64] steps
    cdef Lists[i32] waiting
    cdef Vec[u64] waiting_weights
    cdef Vec[i32] scratch

    cdef u64 paid(self) noexcept nogil
    cdef i32 add_term(self, i32 literal, u64 weight) except -1 nogil
    cdef i32 add_output(self, i32 root, i32 count, u64 weight) except -1 nogil
    cdef i32 lighten(self, i32 literal, u64 weight) except -1 nogil
    cdef u64 lightest(self, Span[i32] literals) noexcept nogil
    cdef i32 tidy(self) except -1 nogil
    cdef i32 assume_unpaid(self, u64 lightest, u64 most, bint oldest_first) except -1 nogil
    cdef u64 heaviest(self, u64 most) noexcept nogil
    cdef i32 take_core(self, Span[i32] assumptions) except -1 nogil
    cdef i32 relax(self) except -1 nogil
    cdef i32 exhaust(self) except -1 nogil
    cdef i32 merge(self, Span[i32] literals) except -1 nogil
