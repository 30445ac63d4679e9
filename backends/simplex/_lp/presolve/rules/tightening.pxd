from linform.backends.simplex._lp.presolve cimport parameters, state
from linform.backends.simplex._lp.presolve.state cimport Problem

cdef double room(Problem problem, int row, int side) noexcept
cdef double span(Problem problem, int entry) noexcept
cdef int only_side(Problem problem, int row) noexcept
cdef void tighten_coefficients(Problem problem, int row) noexcept
cdef void shrink(Problem problem, int entry, int side, double magnitude) noexcept
