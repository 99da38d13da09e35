cimport cython
from edaflow.kernels.faults.cube cimport Cube
from edaflow.kernels.faults.simulator cimport Simulator
from edaflow.kernels.native cimport Lists, Rng, Span, Vec, i32, i64, u8
from edaflow.kernels.watch cimport Watch

@cython.final
cdef class Packer:
    cdef Simulator simulator
    cdef Watch watch
    cdef Cube cube
    cdef Rng rng
    cdef Vec[i64] weights
    cdef Vec[u8] free
    cdef i32 lane
    cdef Vec[u8] patterns
    cdef i32 count
    cdef Span[i32] witnesses
    cdef Span[u8] known
    cdef Cube scout
    cdef Lists[i32] traces
    cdef Vec[i32] trace_numbers

    cdef i32 keep(self, Span[u8] pattern, Span[i32] faults) except -1 nogil
    cdef i32 add(self, Span[i32] faults, i64 waste) except -1 nogil
    cdef i32 fill(self, Span[u8] pattern, Span[i32] faults) except -1 nogil
    cdef i32 pack_one(self, Vec[i32]* left, i64 waste) except -1 nogil
    cdef i32 add_or_merge(self, Span[i32] faults, i64 waste) except -1 nogil
    cdef i32 trace(self, i32 fault) except -1 nogil
    cdef i32 merge(self, i32 fault) except -1 nogil
