# How the solver's modules lay out their shared data.
# Inside the solver, variable v has the literals 2v and, negated, 2v + 1. Literal 0 means "none".

from edaflow.kernels.native cimport Span, i32, i64, u64

cdef extern from "sat/pool.h" namespace "ef" nogil:
    cdef cppclass Pool[T]:
        Span[T] operator[](i64)
        i64 size()
        void truncate(i64, i64)
        void clear()
        void push(i64, T) except +
        void reach(i64) except +

cdef enum:  # what `Solver.search` returns
    UNKNOWN = 0
    SATISFIABLE = 10
    UNSATISFIABLE = 20

cdef enum:  # a clause in the arena: these words, then its literals
    SIZE = 0
    FLAGS = 1
    RESUME = 2  # where the last search for a new watch ended
    HEADER = 3

cdef enum:  # in FLAGS, below the glue
    LEARNT = 1
    GARBAGE = 2
    VIVIFIED = 4
    USED_ONCE = 8  # two bits count the reductions that the clause will yet survive
    USED = 24
    GLUE_SHIFT = 8

cdef enum:
    BINARY = 0  # in `Watcher.clause`: a binary clause lives in its two watchers alone
    LEARNT_BINARY = -1
    FIRST_CLAUSE = 16  # the arena starts here, which leaves smaller numbers to name propagators
    CORE_GLUE = 2  # a learnt clause with no more glue is kept for good
    TIER_GLUE = 6  # and with no more than this, for longer

cdef struct Watcher:
    i32 blocker  # another literal of the clause: if it is true, the clause need not be read
    i32 clause

cdef struct Fact:  # about an assigned variable
    i32 level
    i32 position  # on the trail
    i32 reason  # 0: decided. Positive: a binary clause's other literal. -clause, or -propagator.
    i32 mark  # scratch for conflict analysis, 0 outside it

cdef struct Term:
    u64 weight
    i32 literal
    i32 row

cdef struct Row:  # the weights of its true literals add up to `capacity` at most
    u64 capacity
    u64 load  # the sum so far
    i32 start  # of its terms, heaviest first
    i32 end
    i32 scanned  # the terms before this one are all assigned
    i32 taken  # the end of its stack of true terms

cdef inline i32 inner(i32 literal) noexcept nogil:
    return 2 * literal if literal > 0 else 1 - 2 * literal

cdef inline i32 outer(i32 literal) noexcept nogil:
    return -(literal >> 1) if literal & 1 else literal >> 1

cdef inline Span[i32] literals_of(Span[i32] arena, i64 clause) noexcept nogil:
    return arena.slice(clause + HEADER, clause + HEADER + arena[clause + SIZE])
