cimport cython
from edaflow.kernels.cover.blocks cimport Block
from edaflow.kernels.cover.table cimport Table
from edaflow.kernels.native cimport Lists, Span, Vec, f32, f64, i32, i64
from edaflow.kernels.watch cimport Watch

@cython.final
cdef class Relaxation:
    cdef Watch watch
    cdef Table table
    cdef readonly f64 unit
    cdef Lists[Block] columns
    cdef Vec[f32] cost, least_stiffness, right, scale
    cdef Vec[f32] primal, dual, pull, best_dual
    cdef Vec[i32] live
    cdef Vec[f64] reduced
    cdef i32 held
    cdef i64 swept
    cdef f64 estimate, proved, margin

    cdef i32 lay_out(self) except -1 nogil
    cdef void place_row(self, i64 row, Span[i32] place) noexcept nogil
    cdef i32 warm_start(self) except -1 nogil
    cdef i64 sweep(self) noexcept nogil
    cdef void step_duals(self) noexcept nogil
    cdef f64 price(self) noexcept nogil
    cdef f64 objective(self) noexcept nogil
    cdef i32 descend(self, i64 sweeps, f64 cutoff, bint hurried) except -1 nogil
    cdef f64 probe(self, i32 literal, i64 sweeps, f64 cutoff) except? -1 nogil
    cdef i32 certify(self) except -1 nogil
