cimport cython
from edaflow.kernels.faults.network cimport Cone, Network
from edaflow.kernels.faults.simulator cimport Simulator
from edaflow.kernels.native cimport Span, Vec, i32, i64, u8
from edaflow.kernels.sat.solver cimport Solver
from edaflow.kernels.watch cimport Watch

@cython.final
cdef class Miter:
    cdef Network network
    cdef Simulator simulator
    cdef Watch watch
    cdef Solver solver
    cdef Cone cone
    cdef i64 paid
    cdef Vec[u8] base
    cdef Vec[u8] pattern
    cdef Vec[i32] core
    cdef Vec[i32] good
    cdef Vec[i32] flips
    cdef Vec[i32] windows
    cdef Vec[i32] touched
    cdef Vec[i32] selectors
    cdef Vec[i32] selected
    cdef Vec[i32] faulty
    cdef Vec[i32] carries
    cdef Vec[u8] phases
    cdef Vec[i32] stack
    cdef Vec[i32] literals
    cdef Vec[i32] clause

    cdef i32 start(self, Span[u8] pattern) except -1 nogil
    cdef i32 forget(self) except -1 nogil
    cdef i32 meet(self, Span[i32] goals, i32 encoded, i64 ticks) except -1 nogil
    cdef i32 solve(self, Span[i32] goals, i64 last_tick) except -1 nogil
    cdef i32 refine(self, Span[i32] goals) except -1 nogil
    cdef i32 select(self, i32 fault) except -1 nogil
    cdef i32 variable(self, u8 phase) except -1 nogil
    cdef i32 encode(self, i32 start) except -1 nogil
    cdef i32 define(self, i32 output, u8 is_xor) except -1 nogil
    cdef i32 widen(self, i32 root) except -1 nogil
    cdef i32 copy_gate(self, i32 node) except -1 nogil
    cdef i32 chain(self, i32 place) except -1 nogil
