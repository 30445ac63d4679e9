cimport cython

from linform.backends.simplex._lp.presolve cimport parameters, state
from linform.backends.simplex._lp.presolve.rules cimport tightening
from linform.backends.simplex._lp.presolve.state cimport Problem


@cython.final
cdef class Cliques:
    cdef Problem problem
    cdef int[::1] overlap, met, assigned
    cdef double[::1] heaviest, runner_up
    cdef int met_count

    @cython.locals(changed=bint, lighter=double, excess=double)
    cdef bint apply(self, int row) noexcept
    @cython.locals(clique=int, best=int)
    cdef int visit(self, int entry, int side, bint counting) noexcept
    @cython.locals(surplus=double)
    cdef bint reduce(self, int row, int side, double excess) noexcept
