cimport cython
from edaflow.kernels.faults.lanes cimport Agenda, Lanes
from edaflow.kernels.faults.network cimport Network
from edaflow.kernels.native cimport Span, Vec, i32, i64, u8
from edaflow.kernels.watch cimport Watch

@cython.final
cdef class Simulator:
    cdef Network network
    cdef Watch watch
    cdef Vec[Lanes] rails
    cdef Vec[Lanes] masks
    cdef Vec[i64] scores
    cdef Vec[Lanes] through
    cdef bint traced
    cdef Vec[Lanes] wanted
    cdef Vec[Lanes] seen
    cdef Vec[Lanes] handed
    cdef Vec[i32] heir
    cdef Agenda roots
    cdef Vec[i32] flipped
    cdef Agenda agenda
    cdef Vec[i32] changed
    cdef Vec[Lanes] saved

    cdef void set_input(self, i32 node, Lanes ones) noexcept nogil
    cdef void set_all(self, Span[u8] pattern) noexcept nogil
    cdef void set_lane(self, i32 lane, Span[u8] pattern) noexcept nogil
    cdef void read_lane(self, i32 lane, Span[u8] into) noexcept nogil
    cdef inline u8 value(self, i32 literal, i32 lane) noexcept nogil
    cdef i32 simulate(self) except -1 nogil
    cdef i32 move_to(self, Span[u8] pattern) except -1 nogil
    cdef i32 detect(self, Span[i32] faults, Lanes lanes) except -1 nogil
    cdef void credit(self, Lanes lanes, i64 weight) noexcept nogil
    cdef i32 best_lane(self, Lanes among) noexcept nogil
    cdef i32 load(self, Span[u8] patterns, i64 first, i64 count) except -1 nogil
    cdef i32 check(self, Span[u8] patterns, i64 count, Span[i32] indices, i32 limit) except -1
