cimport cython

from linform.backends.simplex._lp.presolve cimport parameters, state
from linform.backends.simplex._lp.presolve.rules cimport fixed_column, tightening
from linform.backends.simplex._lp.presolve.state cimport Problem


@cython.final
cdef class Dominance:
    cdef Problem problem
    cdef double[::1] change

    @cython.locals(harmful=bint, dominated=bint, direction=int)
    cdef bint apply(self, int column, int side) noexcept
    cdef bint harms(self, int row, double change) noexcept
    @cython.locals(unmended=int, excluded=bint, suffices=bint, excess=double, needed=double)
    cdef bint takes_over(self, int column, int side, int partner, int direction) noexcept
