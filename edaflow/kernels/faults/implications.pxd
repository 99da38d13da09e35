cimport cython
from edaflow.kernels.faults.network cimport Cone, Network
from edaflow.kernels.native cimport Lists, Span, Vec, i32, u8
from edaflow.kernels.watch cimport Watch

@cython.final
cdef class Implications:
    cdef Network network
    cdef Watch watch
    cdef Cone cone
    cdef Lists[i32] lists
    cdef Vec[i32] numbers
    cdef Vec[u8] true
    cdef Vec[i32] found
    cdef Vec[u8] marked
    cdef i32 focused

    cdef i32 focus(self, i32 fault) except -1 nogil
    cdef i32 clashes(self, i32 fault) except -1 nogil
    cdef inline Span[i32] needs(self, i32 fault) noexcept nogil
    cdef i32 derive(self, i32 fault) except -1 nogil
    cdef i32 imply(self, i32 literal) except -1 nogil
    cdef i32 open_dominators(self, i32 root) except -1 nogil
    cdef i32 examine(self, i32 gate) except -1 nogil
    cdef i32 examine_parity(self, i32 a, i32 b, i32 parity) except -1 nogil
