cimport cython
from edaflow.kernels.native cimport Span, Vec, i32, i64, u8, u64

@cython.final
cdef class CubeSet:
    cdef readonly i32 inputs
    cdef readonly i32 outputs
    cdef i64 input_words
    cdef i64 width
    cdef i64 count
    cdef Vec[u64] words
    cdef Span[u64] cube(self, i64 at) noexcept nogil
    cdef Span[u64] input_part(self, i64 at) noexcept nogil
    cdef bint feeds(self, i64 at, i64 output) noexcept nogil
    cdef i32 add(self, Span[u64] cube) except -1 nogil
    cdef i32 add_blank(self) except -1 nogil
    cdef i32 add_row(self, Span[u8] symbols, Span[u8] marks) except -1 nogil
    cdef i32 check_shape(self, CubeSet other) except -1
