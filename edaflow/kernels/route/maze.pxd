cimport cython
from edaflow.kernels.native cimport Lists, Vec, i32, i64, u64
from edaflow.kernels.route.indices cimport Node
from edaflow.kernels.watch cimport Watch

@cython.final
cdef class Maze:
    cdef Vec[Node] nodes
    cdef Lists[i32] edges
    cdef Vec[u64] heap
    cdef Watch watch
    cdef Node window, goal
    cdef i32 visit, target
    cdef i64 penalty
    cdef public i32 per_tile, margin

    cdef i64 tiles_between(self, i32 node, i32 other) noexcept
    cdef void look_around(self, i32 node, bint only) noexcept
    cdef void look_everywhere(self) noexcept
    cdef void begin(self, i32 target) noexcept
    cdef void block(self, i32 node) noexcept
    cdef i32 reach(self, i32 node, i32 before, i64 cost) except -1
    cdef i32 expand(self, i32 node) except -1
    cdef u64 pop(self) noexcept
    cdef i32 search(self) except -1
    cdef i32 trace(self, Vec[i32]* path) except -1
