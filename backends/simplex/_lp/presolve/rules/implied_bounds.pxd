cimport cython

from linform.backends.simplex._lp.presolve cimport parameters, state
from linform.backends.simplex._lp.presolve.rules cimport fixed_column
from linform.backends.simplex._lp.presolve.state cimport Lines, Problem


@cython.final
cdef class ImpliedBounds:
    cdef Problem problem
    cdef Lines lines, unknowns
    cdef double[::1] limit
    cdef readonly double[::1] bound
    cdef int[::1] pinned, source, stale, moved
    cdef double finite
    cdef int infinite, passes

    cdef void remove_rows(self) noexcept
    cdef void fix_columns(self) noexcept
    cdef void tighten(self) noexcept
    cdef void wake(self, int unknown) noexcept
    @cython.locals(term=double, finite=double)
    cdef bint measure(self, int line, int side, double limit, int infinite_limit) noexcept
    cdef bint holds(self, int line, int side, double limit) noexcept
    @cython.locals(place=int, own=double, bound=double, source=int)
    cdef bint propagate(self, int line, int side, double limit) noexcept
