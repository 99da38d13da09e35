cimport cython
from edaflow.kernels.native cimport Lists, Rng, Span, Vec, i32, i64, u8, u64
from edaflow.kernels.watch cimport Watch

cdef enum:
    TERMINALS = 2

cdef i32 transpose(Lists[i32]* lists, i64 count, Lists[i32]* result) except -1 nogil

@cython.final
cdef class Bisection:
    cdef Vec[i32] mass
    cdef Lists[i32] edges
    cdef Vec[i32] weight
    cdef Vec[u8] side
    cdef i64 cut
    cdef Lists[i32] incident
    cdef Vec[i32] cluster
    cdef Bisection coarser
    cdef Vec[i32] pins_on
    cdef Vec[i32] gain
    cdef Vec[u8] locked
    cdef Vec[i32] heads
    cdef Vec[i32] queue
    cdef Vec[i32] moves
    cdef Vec[i64] tops
    cdef Vec[i64] load
    cdef i64 most
    cdef i64 span
    cdef Rng rng
    cdef Watch watch

    cdef i32 bisect(self, i64 most, i64 cycles) except -1 nogil
    cdef i32 cycle(self, i64 most, bint again) except -1 nogil
    cdef i64 match(self, bint again) except -1 nogil
    cdef i32 contract(self, i64 clusters) except -1 nogil
    cdef i32 start_afresh(self) except -1 nogil
    cdef i32 scatter(self) except -1 nogil
    cdef i32 grow(self, i32 side, i32 first) except -1 nogil
    cdef i32 unlock(self) except -1 nogil
    cdef i32 refine(self) except -1 nogil
    cdef i32 count_pins(self) except -1 nogil
    cdef i32 improve(self) except -1 nogil
    cdef i64 merit(self) noexcept nogil
    cdef i32 choose(self) noexcept nogil
    cdef i32 move(self, i32 vertex, bint queueing) except -1 nogil
    cdef i32 enqueue(self, i32 vertex) except -1 nogil
