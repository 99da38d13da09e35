cimport cython
from edaflow.kernels.faults.lanes cimport Agenda
from edaflow.kernels.faults.network cimport Network
from edaflow.kernels.native cimport Rng, Span, Vec, i32, i64, u8
from edaflow.kernels.watch cimport Watch

@cython.final
cdef class Cube:
    cdef Network network
    cdef Watch watch
    cdef Rng rng
    cdef i64 work
    cdef Vec[u8] values
    cdef Vec[u8] blank
    cdef Vec[i64] trail
    cdef Agenda agenda
    cdef i32 root
    cdef i32 shown
    cdef Vec[i32] conditions
    cdef Vec[i32] decisions
    cdef Vec[i64] marks
    cdef Vec[u8] blocked
    cdef Vec[i64] stamps
    cdef i64 stamp
    cdef Vec[i32] stack
    cdef Vec[i32] cursors
    cdef Vec[u8] needed

    cdef i32 clear(self) except -1 nogil
    cdef i32 load(self, Span[u8] pattern) except -1 nogil
    cdef void read(self, Span[u8] pattern) noexcept nogil
    cdef i32 pay(self) except -1 nogil
    cdef inline i32 known(self, i32 node) noexcept nogil
    cdef inline bint agrees(self, i32 node) noexcept nogil
    cdef inline bint differs(self, i32 node) noexcept nogil
    cdef inline i32 evaluate(self, i32 node) noexcept nogil
    cdef void settle_all(self) noexcept nogil
    cdef i32 change(self, i32 node, i32 pair, bint refining) except -1 nogil
    cdef i32 assign(self, i32 literal) except -1 nogil
    cdef i32 flip(self, i32 root) except -1 nogil
    cdef void undo(self, i64 size) noexcept nogil
    cdef i32 extend(self, i32 fault, i32 backtracks) except -1 nogil
    cdef i32 search(self, i32 backtracks) except -1 nogil
    cdef i32 has_open_path(self, i32 root) except -1 nogil
    cdef inline bint passes(self, i32 gate, i32 node) noexcept nogil
    cdef i32 next_decision(self) except -3 nogil
    cdef i32 find_frontier(self) except -1 nogil
    cdef inline i32 cheaper(self, i32 node) noexcept nogil
    cdef i32 backtrace(self, i32 literal, i32 circuit) noexcept nogil
    cdef inline i32 parity_step(self, i32 a, i32 b, i32 sign, i32 circuit) noexcept nogil
    cdef i32 explain(self, i32 fault) except -1 nogil
    cdef i32 justify(self, i32 start, i32 circuit) except -1 nogil
    cdef inline bint may_differ(self, i32 node) noexcept nogil
    cdef inline bint is_marked(self, i32 node, i32 circuit) noexcept nogil
    cdef i32 false_fanin(self, Span[i32] fanins, i32 circuit) noexcept nogil
    cdef void read_needed(self, Span[u8] pattern) noexcept nogil
