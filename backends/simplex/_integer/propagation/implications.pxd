cimport cython

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.propagation.domain cimport Domain


@cython.final
cdef class Implications:
    cdef Domain domain
    cdef int[::1] first, last, conflict, probed, literal, switch
    cdef double[::1] x, constant, slope, reached
    cdef int conflicts, bounds

    cdef bint is_binary(self, int column) noexcept
    cdef double truth(self, int literal) noexcept
    cdef void _read_short_sides(self) except *
    cdef void _add_bound(self, int literal, int switch, double constant, double slope) except *
    cpdef bint probe(self, int[::1] columns, double work) except -1
    cdef bint _probe(self, int literal) except -1
    cdef double violation(self, int bound) noexcept
