cimport cython
from edaflow.kernels.cubes.cubeset cimport CubeSet
from edaflow.kernels.cubes.tiles cimport Sweep
from edaflow.kernels.native cimport Span, Vec, i32, i64, u64
from edaflow.kernels.watch cimport Watch

@cython.final
cdef class Shelf:
    cdef Watch watch
    cdef CubeSet cubes
    cdef readonly i64 size
    cdef Vec[u64] users
    cdef Vec[u64] present
    cdef Vec[i32] literals
    cdef Vec[i32] tiles
    cdef Sweep near
    cdef Sweep met
    cdef Vec[i32] selected
    cdef Sweep inner
    cdef Vec[i32] found
    cdef i32 load(self, CubeSet cubes) except -1 nogil
    cdef void clear(self) noexcept nogil
    cdef i32 add(self, Span[u64] cube) except -1 nogil
    cdef void replace(self, i64 row, Span[u64] cube) noexcept nogil
    cdef void remove(self, i64 row) noexcept nogil
    cdef bint has_row(self, i64 row) noexcept nogil
    cdef Span[u64] cube(self, i64 row) noexcept nogil
    cdef i64 place(self, i64 block, i64 literal) noexcept nogil
    cdef void toggle(self, i64 row, i64 word, u64 literals) noexcept nogil
    cdef i32 list_literals(self, Span[u64] cube, i64 words, i32 opposite) except -1 nogil
    cdef i32 focus(self, Span[u64] cube, i32 slack, i64 hidden) except -1 nogil
    cdef i32 select(self, Span[u64] cube) except -1 nogil
    cdef i32 find_feeding(self, i64 output, bint one_is_enough) except -1 nogil
    cdef i32 find_within(self, Span[u64] cube, i64 most) except -1 nogil
    cdef i32 find_around(self, Span[u64] cube) except -1 nogil
    cdef i32 note(self, i64 block, u64 rows) except -1 nogil
    cdef i32 reach(self, Span[u64] point, i64 output, i64 flipped, Span[u64] literals) except -1 nogil
