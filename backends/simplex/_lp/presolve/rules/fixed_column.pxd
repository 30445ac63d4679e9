cimport cython
from libc cimport math

from linform.backends.simplex._lp.presolve cimport parameters, postsolve, state
from linform.backends.simplex._lp.presolve.postsolve cimport Solution
from linform.backends.simplex._lp.presolve.state cimport Problem

@cython.locals(may_fall=bint, may_rise=bint)
cdef void apply(Problem problem, int column) noexcept
cdef void fix(Problem problem, int column, int side) noexcept
cdef void undo(Solution solution) noexcept
cdef void remove_with_rows(Problem problem, int column, int direction) noexcept
cdef void undo_with_rows(Solution solution) noexcept
