from edaflow.kernels.native cimport Span, Vec, i32, i64, u64

cdef extern from "tiles.h" namespace "ef" nogil:
    enum:
        TILE
        HAS_ALL
        HAS_NONE

    cdef cppclass Sweep:
        Vec[i32] tiles
        Vec[u64] passed
        Vec[u64] layers
        i64 steps
        void run(i32, Span[i32], Span[u64], i64, Span[i32], Span[u64]) except +

    i32 count_paths() noexcept
    void use_path(i32) noexcept
