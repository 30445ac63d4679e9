cimport cython

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.propagation.domain cimport Domain

cdef double inf

cdef double _share(double violation, double other) noexcept


@cython.final
cdef class ChoicePropagator:
    cdef Domain domain
    cdef int[::1] column, is_helper, start, end, literal, continuous, opened
    cdef double[::1] value, size, own, imposed, total

    @cython.locals(size=int)
    cdef bint propagate(self) except -1
    cdef inline double _sum(self, int side) noexcept
    @cython.locals(beyond=bint)
    cdef void _exclude(self) except *
    @cython.locals(crossed=bint, lists=int, literal=int, side=int, value=double)
    cdef bint _impose(self) except -1
    cdef void measure(self, double[::1] x) noexcept
    @cython.locals(chosen=int, best=double, longest=double)
    cdef int blocking(self, double[::1] ray) noexcept
    cdef inline double _at(self, double[::1] x, int entry) noexcept
