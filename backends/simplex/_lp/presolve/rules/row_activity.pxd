from linform.backends.simplex._lp.presolve cimport parameters, postsolve, state
from linform.backends.simplex._lp.presolve.postsolve cimport Solution
from linform.backends.simplex._lp.presolve.rules cimport fixed_column
from linform.backends.simplex._lp.presolve.state cimport Problem

cdef void apply(Problem problem, int row) noexcept
cdef double allowance(Problem problem, int row, double side) noexcept
cdef bint is_forcing(Problem problem, int row, double slack, double side) noexcept
cdef void force(Problem problem, int row, int side) noexcept
cdef void undo(Solution solution) noexcept
