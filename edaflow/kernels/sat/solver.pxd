cimport cython
from edaflow.kernels.native cimport Span, Vec, i32, i64, u8, u64
from edaflow.kernels.sat.elimination cimport Eliminator
from edaflow.kernels.sat.formula cimport Formula
from edaflow.kernels.sat.learning cimport Learner
from edaflow.kernels.sat.linear cimport Linear
from edaflow.kernels.sat.order cimport Order
from edaflow.kernels.sat.schedule cimport Schedule
from edaflow.kernels.sat.upkeep cimport Upkeep

@cython.final
cdef class Solver:
    cdef Formula formula
    cdef Order order
    cdef Learner learner
    cdef Linear linear
    cdef Upkeep upkeep
    cdef Eliminator eliminator
    cdef Schedule schedule
    cdef Vec[u8] model
    cdef Vec[i32] core
    cdef i64 conflicts
    cdef i64 decisions
    cdef Vec[i32] assumptions
    cdef Vec[i32] wishes
    cdef Vec[i32] given
    cdef Vec[i32] clause
    cdef Vec[u64] weights
    cdef Vec[u8] marks

    cpdef i32 reset(self) except -1 nogil
    cpdef i32 reserve(self, i32 variables) except -1 nogil
    cpdef i32 new_variable(self) except -1 nogil
    cdef inline i32 known(self, i32 literal) except -1 nogil
    cdef inline i32 active(self, i32 literal) except -1 nogil
    cdef i32 take(self, Span[i32] literals) except -1 nogil
    cpdef i32 freeze(self, i32 literal) except -1 nogil
    cdef i32 add(self, Span[i32] literals) except -1 nogil
    cdef i32 add3(self, i32 first, i32 second, i32 third) except -1 nogil
    cdef i32 insert(self, Span[i32] literals) except -1 nogil
    cdef i32 free_watches(self) except -1 nogil
    cdef inline i32 false_from(self, i32 literal) noexcept nogil
    cdef i32 add_row(self, Span[i32] literals, Span[u64] weights, u64 capacity) except -1 nogil
    cpdef i32 tighten(self, i32 row, u64 capacity) except -1 nogil
    cdef i32 add_at_least(self, Span[i32] literals, Span[i64] coefficients, i64 degree) except -1 nogil
    cpdef i32 set_phase(self, i32 literal) except -1 nogil
    cpdef i32 pin_phase(self, i32 literal) except -1 nogil
    cpdef i32 unpin_phases(self) except -1 nogil
    cpdef i32 promote(self, i32 literal) except -1 nogil
    cdef i32 lead_with(self, Span[i32] literals) except -1 nogil
    cdef i32 assume(self, Span[i32] literals) except -1 nogil
    cdef i32 search(self, i64 ticks, i64 conflicts) except -1 nogil
    cpdef bint is_true(self, i32 literal) noexcept nogil
    cdef i32 settle(self) except -1 nogil
    cpdef i32 simplify(self, i64 ticks) except -1 nogil
    cdef i32 grant_wishes(self) except -1 nogil
    cdef i32 decide(self) except -1 nogil
    cdef i32 keep_model(self) except -1 nogil
    cdef i32 learn(self) except -1 nogil
    cdef inline i32 landing(self, i32 level) noexcept nogil
