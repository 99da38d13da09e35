cimport cython
from edaflow.kernels.bdd.node cimport Node
from edaflow.kernels.native cimport Vec, i32, i64

@cython.final
cdef class Levels:
    cdef Vec[Node] nodes
    cdef Vec[Vec[i32]] members
    cdef Vec[i32] order
    cdef Vec[i32] roots
    cdef Vec[i32] free
    cdef Vec[i32] movers
    cdef Vec[i32] slots
    cdef readonly i64 size
    cdef i64 ceiling

    cdef i64 copy_from(self, Levels other) except -1 nogil
    cdef i64 swap(self, i64 level) except -1 nogil
    cdef i32 make_room(self, i64 count) except -1 nogil
    cdef i32 rewrite(self, i32 upper, i32 lower) except -1 nogil
    cdef i32 share(self, i32 variable, i32 low, i32 high, i64 mask) except -1 nogil
    cdef i32 sweep(self, i32 variable) except -1 nogil
