cimport cython

from linform.backends.simplex._lp.presolve cimport parameters, postsolve, state
from linform.backends.simplex._lp.presolve.postsolve cimport Solution
from linform.backends.simplex._lp.presolve.rules cimport tightening
from linform.backends.simplex._lp.presolve.rules.propagation cimport Trial
from linform.backends.simplex._lp.presolve.state cimport Problem


@cython.final
cdef class Probing:
    cdef Problem problem
    cdef Trial down, up
    cdef double[::1] widest
    cdef int found

    cdef void measure_rows(self) noexcept
    cdef int apply(self, int column) noexcept
    cdef void strengthen(self, Trial trial, int binary, int value_side) noexcept
    cdef void compare(self, int binary) noexcept


cdef void replace(Problem problem, int column, int binary, double slope, double constant) noexcept
cdef void undo(Solution solution) noexcept
