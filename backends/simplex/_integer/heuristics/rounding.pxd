cimport cython
from libc cimport math

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.relaxation.relaxation cimport Relaxation

cdef int SOLVED


@cython.final
cdef class Rounder:
    cdef Relaxation relaxation
    cdef double[::1] point

    cpdef bint round_safely(self) except -1
    cdef double _safe_value(self, int column) noexcept
    cpdef int fix_near(self, double[::1] target, int[::1] order) except -1
