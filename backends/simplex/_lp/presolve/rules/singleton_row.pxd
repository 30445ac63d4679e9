cimport cython

from linform.backends.simplex._lp.presolve cimport parameters, postsolve, state
from linform.backends.simplex._lp.presolve.postsolve cimport Solution
from linform.backends.simplex._lp.presolve.state cimport Problem

@cython.locals(margin=double)
cdef void apply(Problem problem, int row) noexcept
cdef void undo(Solution solution) noexcept
