from edaflow.kernels.native cimport i32, u32, u64

# Edges are as in `model.bdd.NodeTable`.
cdef enum:
    TRUE = 0
    FALSE = 1
    NONE = -1

cdef struct Node:
    i32 label  # in a builder its level, and in `Levels` its variable
    i32 low
    i32 high
    i32 link  # in a builder the next node of its bucket, and in `Levels` its reference count

cdef struct Memo:
    i32 first
    i32 second
    i32 result

cdef struct Frame:  # an operation that waits for the results of its cofactors
    i32 first
    i32 second
    i32 first_low
    i32 second_low
    i32 level
    i32 high
    i32 flip

cdef struct Residue:  # what is left of a formula, by a 128-bit signature, and its edge
    u64 first
    u64 second
    i32 edge

cdef struct Branch:  # a decision that waits for the results of its two sides
    Residue residue
    i32 level
    i32 trail

cdef inline u32 mix(i32 first, i32 second) noexcept nogil:
    return ((<u64><u32>first << 32 | <u32>second) * 0x9E3779B97F4A7C15ULL) >> 32

cdef inline i32 redirected(i32 node, i32 edge) noexcept nogil:
    return node << 1 | edge & 1
