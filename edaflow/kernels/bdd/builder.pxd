cimport cython
from edaflow.kernels.bdd.node cimport Frame, Memo, Node
from edaflow.kernels.native cimport Span, Vec, i32, i64
from edaflow.kernels.watch cimport Watch

@cython.final
cdef class Builder:
    cdef Vec[i32] steps
    cdef Vec[i32] roots
    cdef Vec[i32] order
    cdef Vec[i32] level_of
    cdef Vec[i32] values
    cdef Vec[i32] readers
    cdef Vec[Node] nodes
    cdef Vec[i32] buckets
    cdef Vec[Memo] memos
    cdef Vec[Frame] stack
    cdef Watch watch
    cdef readonly i64 done
    cdef readonly i64 live

    cdef object arrays(self, Span[i32] edges)
    cdef i32 set_order(self, Span[i32] order) except -1
    cdef void count_reader(self, i32 operand, i32 change) noexcept nogil
    cdef i32 edge_of(self, i32 operand) except -1 nogil
    cdef i32 advance(self, i64 budget) except -1 nogil
    cdef i32 apply(self, i32 xor, i32 first, i32 second, i64 budget) except -1 nogil
    cdef i32 known(self, i32 xor, i32 first, i32 second) noexcept nogil
    cdef i32 node(self, i32 level, i32 low, i32 high) except -1 nogil
    cdef i64 bucket(self, i32 level, i32 low, i32 high) noexcept nogil
    cdef i32 rehash(self, i64 room) except -1 nogil
    cdef i32 collect(self, Span[i32] extra) except -1 nogil
