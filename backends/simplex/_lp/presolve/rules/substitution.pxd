cimport cython

from linform.backends.simplex._lp.presolve cimport parameters, postsolve, state
from linform.backends.simplex._lp.presolve.postsolve cimport Solution
from linform.backends.simplex._lp.presolve.state cimport Problem

cdef void apply_doubleton(Problem problem, int row) noexcept
cdef void apply_singleton(Problem problem, int column) noexcept
cdef void apply_implied_free(Problem problem, int column) noexcept
@cython.locals(free=bint)
cdef void apply_single_lock(Problem problem, int column, int direction) noexcept
cdef bint is_pivot(Problem problem, int pivot, double constant) noexcept
cdef bint is_sparse(Problem problem, int pivot) noexcept
cdef void undo_tight(Solution solution) noexcept
cdef void eliminate(Problem problem, int pivot) noexcept
cdef void undo(Solution solution) noexcept
