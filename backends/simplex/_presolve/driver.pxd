cimport cython

from linform.backends.simplex._presolve cimport fixed_column, parallel, row_activity, singleton_row, state, substitution
from linform.backends.simplex._presolve.dominated_column cimport DualBounds
from linform.backends.simplex._presolve.parallel cimport Parallel
from linform.backends.simplex._presolve.state cimport Problem, Solution

cdef int ROUNDS, FILL, POLL_INTERVAL
cdef double PROGRESS


@cython.final
cdef class Driver:
    cdef Problem problem
    cdef object stop
    cdef bint stopped
    cdef long long next_poll, work_limit
    cdef readonly Parallel parallel
    cdef DualBounds dual_bounds

    cpdef run(self)
    cdef bint may_continue(self) except -1
    cdef void settle(self)
    cdef void visit_row(self, int row) noexcept
    cdef void substitute(self, int fill_limit)


cpdef extract(Problem problem, int[::1] position, int[::1] starts, int[::1] indices, double[::1] values)
cpdef undo(Solution solution)
