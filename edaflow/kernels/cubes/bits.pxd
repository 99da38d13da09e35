# A cube is the set of its literals. Input v has bit 2v for "v is 0" and bit 2v + 1 for "v is 1".
# The output words follow the input words, with a bit for "this output is not fed". So the
# supercube of two cubes is their AND, their intersection is their OR, and fewer bits hold more.
from edaflow.kernels.native cimport Span, bit, i32, i64, lowest_bit, popcount, u64

cdef inline u64 negated(u64 literals) noexcept nogil:
    return (literals & 0x5555555555555555ULL) << 1 | (literals >> 1 & 0x5555555555555555ULL)

cdef inline bint has(Span[u64] cube, i64 literal) noexcept nogil:
    return cube[literal >> 6] >> (literal & 63) & 1

cdef inline void put(Span[u64] cube, i64 literal) noexcept nogil:
    cube[literal >> 6] |= bit(literal)

cdef inline void drop(Span[u64] cube, i64 literal) noexcept nogil:
    cube[literal >> 6] &= ~bit(literal)

cdef inline bint contains(Span[u64] outer, Span[u64] inner) noexcept nogil:
    cdef i64 at
    for at in range(outer.size()):
        if outer[at] & ~inner[at]:
            return False
    return True

# For input parts only.
cdef inline bint meet(Span[u64] first, Span[u64] second) noexcept nogil:
    cdef i64 at
    for at in range(first.size()):
        if first[at] & negated(second[at]):
            return False
    return True

cdef inline i32 count_literals(Span[u64] cube) noexcept nogil:
    cdef i64 at
    cdef i32 count = 0
    for at in range(cube.size()):
        count += popcount(cube[at])
    return count

# The literals in a word of an input part. Inline, this beats the library's portable popcount.
cdef inline i32 count_inputs(u64 literals) noexcept nogil:
    cdef u64 sums = (literals | literals >> 1) & 0x5555555555555555ULL
    sums = (sums + (sums >> 2)) & 0x3333333333333333ULL
    sums = (sums + (sums >> 4)) & 0x0F0F0F0F0F0F0F0FULL
    return sums * 0x0101010101010101ULL >> 56

# Cube number `at` among cubes of `width` words that lie end to end.
cdef inline Span[u64] nth(Span[u64] words, i64 width, i64 at) noexcept nogil:
    return words.slice(at * width, (at + 1) * width)

cdef inline void assign(Span[u64] cube, Span[u64] other) noexcept nogil:
    cdef i64 at
    for at in range(cube.size()):
        cube[at] = other[at]

# Make `cube` the supercube of itself and `other`.
cdef inline void widen(Span[u64] cube, Span[u64] other) noexcept nogil:
    cdef i64 at
    for at in range(cube.size()):
        cube[at] &= other[at]

# Take from `literals` those of `other`.
cdef inline void subtract(Span[u64] literals, Span[u64] other) noexcept nogil:
    cdef i64 at
    for at in range(literals.size()):
        literals[at] &= ~other[at]

# Put the opposite of an input literal in its place.
cdef inline void flip(Span[u64] cube, i64 literal) noexcept nogil:
    cube[literal >> 6] ^= bit(literal) | bit(literal ^ 1)

# The first literal from `start` on, or a number past every literal.
cdef inline i64 next_literal(Span[u64] cube, i64 start) noexcept nogil:
    while start < 64 * cube.size():
        if cube[start >> 6] >> (start & 63):
            return start + lowest_bit(cube[start >> 6] >> (start & 63))
        start = (start | 63) + 1
    return 1LL << 40
