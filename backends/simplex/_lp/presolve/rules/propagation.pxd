cimport cython

from linform.backends.simplex._lp.presolve cimport parameters, state
from linform.backends.simplex._lp.presolve.rules cimport row_activity, tightening
from linform.backends.simplex._lp.presolve.state cimport Problem


@cython.final
cdef class Trial:
    cdef Problem problem
    cdef int column_count, row_count
    cdef int[::1] columns, has_column, rows, has_row, infinite
    cdef double[::1] bound, total, error, slack

    @cython.locals(feasible=bint)
    cdef bint run(self, int column, int side, double[::1] widest) noexcept
    cdef bint propagate(self, int row, int row_side, double widest) noexcept
    cdef void narrow(self, int column, int side, double bound) noexcept
    cdef void restore(self) noexcept


cdef void apply(Problem problem, int row, bint continuous) noexcept
@cython.locals(slack=double, span=double)
cdef void propagate_side(Problem problem, int row, int row_side, bint continuous, Trial trial) noexcept
@cython.locals(share=double)
cdef double better_bound(Problem problem, int entry, int side) noexcept
