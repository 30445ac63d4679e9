cimport cython
from libc cimport math

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.common.budget cimport Budget
from linform.backends.simplex._integer.propagation.domain cimport Domain


@cython.locals(places=int[::1], marks=int[::1], depth=int, place=int, backtracks=int, column=int, complete=bint)
cpdef bint fix_and_propagate(
    Domain domain, Budget budget, double[::1] x, int[::1] order, double work, bint backtracking
) except -1
@cython.locals(refuted=int)
cpdef void fix_in_turn(Domain domain, Budget budget, double[::1] x, int[::1] order) except *
cdef double _nearest(Domain domain, int column, double target) noexcept
@cython.locals(side=int)
cdef bint _exclude(Domain domain, int column, double target) except -1
