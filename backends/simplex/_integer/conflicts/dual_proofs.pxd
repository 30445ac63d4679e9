cimport cython

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.propagation.domain cimport Domain

cdef double inf


@cython.final
cdef class DualProofs:
    cdef Domain domain
    cdef double reach
    cdef int longest, terms
    cdef int[::1] literal
    cdef double[::1] weight

    @cython.locals(literal=int, column=int, magnitude=double, weight=double, term=double)
    cdef bint draft(self, double[::1] reduced, double[::1] error, double[::1] size, double limit, bint priced) except -1
    @cython.locals(magnitude=double)
    cdef double _shorten(self, double limit) noexcept
    cdef void keep(self) except *
    cdef bint is_crowded(self) noexcept
    cdef void thin(self) except *
