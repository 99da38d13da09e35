cimport cython
from edaflow.kernels.native cimport i32, i64

@cython.final
cdef class Watch:
    cdef object check
    cdef readonly i64 work
    cdef i64 next_look
    cdef i32 spend(self, i64 work) except -1 nogil
