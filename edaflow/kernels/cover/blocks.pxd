from edaflow.kernels.native cimport Span, f32, i32

cdef extern from "blocks.h" namespace "ef" nogil:
    cdef cppclass Block:
        f32 coefficient[4]
        i32 row[4]

    cdef cppclass Pressure:
        f32 force
        f32 stiffness

    f32 dot(Span[Block], Span[f32]) noexcept
    Pressure pressure(Span[Block], Span[f32]) noexcept
    void subtract(Span[Block], f32, Span[f32]) noexcept
