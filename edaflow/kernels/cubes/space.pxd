cimport cython
from edaflow.kernels.cubes.shelf cimport Shelf
from edaflow.kernels.native cimport Rng, Span, Vec, f32, i32, i64, u64
from edaflow.kernels.watch cimport Watch

@cython.final
cdef class HoleSearch:
    cdef Watch watch
    cdef i64 width
    cdef Vec[u64] stack
    cdef Rng rng
    cdef i64 top
    cdef i64 steps
    cdef i64 last_step
    cdef i64 patience
    cdef Vec[u64] regions
    cdef Vec[u64] hole
    cdef Vec[u64] used
    cdef Vec[u64] units
    cdef Vec[f32] weights
    cdef Vec[f32] volumes
    cdef Vec[f32] ranked
    cdef Vec[i32] bounds
    cdef Vec[u64] grouped
    cdef i32 push(self, Shelf shelf) except -1 nogil
    cdef i32 make_room(self, i64 cubes) except -1 nogil
    cdef Span[u64] part(self, i64 at) noexcept nogil
    cdef i32 find(self, Span[u64] region) except -1 nogil
    cdef i32 search(self, i64 start, i64 end, i64 level) except -1 nogil
    cdef bint settle(self, Span[u64] cube, bint choosing) noexcept nogil
    cdef void as_value_sets(self, Span[u64] cube) noexcept nogil
    cdef bint guess(self, i64 start, i64 end, Span[u64] region) noexcept nogil
    cdef i32 largest_cover(self, i64 start, i64 end) except -1 nogil
    cdef f32 volume(self, i64 at) noexcept nogil
    cdef i32 branch(self, i64 start, i64 end, i64 level) except -1 nogil
    cdef i64 restrict_narrow(self, i64 start, i64 end, i64 top, u64 region) noexcept nogil
    cdef i64 restrict(self, i64 start, i64 end, i64 top, Span[u64] region) noexcept nogil
    cdef i64 choose_literal(self, i64 start, i64 end) noexcept nogil
    cdef i32 widen_to_holes(self, Span[u64] hull, Span[u64] region) except -1 nogil
    cdef i32 widen_to_last_hole(self, Span[u64] hull, Span[u64] region) except -1 nogil

@cython.final
cdef class Space:
    cdef Watch watch
    cdef Shelf inside
    cdef Shelf outside
    cdef Shelf taken
    cdef HoleSearch search
    cdef i64 outputs
    cdef i64 output_base
    cdef i64 met_output
    cdef Vec[u64] region
    cdef Vec[u64] scratch
    cdef i32 focus(self, Span[u64] cube, i32 slack, i64 hidden) except -1 nogil
    cdef i32 select(self, Span[u64] cube) except -1 nogil
    cdef i32 meets(self, Span[u64] cube) except -1 nogil
    cdef i32 meets_at(self, Span[u64] cube, i64 output) except -1 nogil
    cdef i32 find_rows(self, i64 output, bint one_is_enough) except -1 nogil
    cdef i32 guess(self, Span[u64] cube) except -1 nogil
    cdef i32 stack_up(self) except -1 nogil
    cdef Span[u64] intersection(self, Span[u64] cube, i64 row) noexcept nogil
    cdef i32 hull(self, Span[u64] cube, Span[u64] hull) except -1 nogil
    cdef i32 reach(self, Span[u64] point, i64 output, i64 flipped, Span[u64] literals) except -1 nogil
