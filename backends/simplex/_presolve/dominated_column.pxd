cimport cython

from linform.backends.simplex._presolve cimport fixed_column, state
from linform.backends.simplex._presolve.state cimport Problem

cdef int PASSES


@cython.final
cdef class DualBounds:
    cdef Problem problem
    cdef double[::1] bound
    cdef int[::1] source, pinned, open
    cdef double finite
    cdef int infinite

    @cython.locals(usable=bint)
    cdef void apply(self) noexcept
    @cython.locals(bound=double)
    cdef bint measure(self, int column, int side, int infinite_limit) noexcept
    @cython.locals(bounded=bint)
    cdef bint is_dominated(self, int column, int side) noexcept
    @cython.locals(place=int, own=double, gain=double, source=int)
    cdef bint propagate(self, int column, int side) noexcept
