cimport cython
from edaflow.kernels.faults.lanes cimport Agenda
from edaflow.kernels.native cimport Lists, Vec, f32, i32, u8

@cython.final
cdef class Network:
    cdef i32 inputs
    cdef i32 nodes
    cdef i32 faults
    cdef Lists[i32] fanins
    cdef Vec[u8] is_xor
    cdef Vec[u8] observed
    cdef Vec[i32] activation
    cdef Vec[i32] site
    cdef Vec[i32] fault_root
    cdef Vec[i32] reader
    cdef Lists[i32] readers
    cdef Vec[i32] sole_edge
    cdef Vec[i32] root
    cdef Vec[f32] cost
    cdef Vec[f32] distance

    cdef bint well_formed(self) noexcept
    cdef i32 estimate_costs(self) except -1
    cdef i32 estimate_distances(self) except -1
    cdef i32 link_readers(self) except -1
    cdef i32 conditions(self, i32 fault, Vec[i32]* into) except -1 nogil

@cython.final
cdef class Cone:
    cdef Network network
    cdef Agenda agenda
    cdef Vec[i32] nodes
    cdef Vec[i32] place
    cdef bint whole

    cdef i32 gather(self, i32 root, i32 limit) except -1 nogil
