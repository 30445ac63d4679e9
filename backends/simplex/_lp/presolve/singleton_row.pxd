cimport cython

from linform.backends.simplex._lp.presolve cimport state
from linform.backends.simplex._lp.presolve.state cimport Problem, Solution

@cython.locals(margin=double)
cdef void apply(Problem problem, int row) noexcept
cdef void undo(Solution solution) noexcept
