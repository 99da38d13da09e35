from edaflow.kernels.native cimport Rng, i32, i64, u64

cdef enum:
    LANES = 256
    WORDS = 4
    FREE = 2  # a pattern holds a byte for each input: 0, 1 or this

cdef extern from "lanes.h" namespace "ef" nogil:
    cdef cppclass Lanes:
        u64 words[4]
        Lanes operator&(Lanes)
        Lanes operator|(Lanes)
        Lanes operator^(Lanes)
        Lanes operator~()
        bint any()
        bint has(i32)
        void put(i32, bint)
        i32 count()
        i32 first()

    Lanes uniform(bint) noexcept
    Lanes lanes_below(i32) noexcept
    Lanes random_lanes(Rng) noexcept

    cdef cppclass Agenda:
        i32 count
        void resize(i64) except +
        void push(i32)
        i32 pop()
        void clear()
