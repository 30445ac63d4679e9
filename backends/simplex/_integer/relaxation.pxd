cimport cython
from libc cimport math

from linform.backends.simplex._integer.domain cimport Domain

cdef double INTEGRALITY


@cython.final
cdef class Relaxation:
    cdef readonly object stage, effort, program, x_array, reduced_array
    cdef readonly Domain domain
    cdef readonly int columns, fractionals
    cdef readonly double offset, objective, cutoff
    cdef int[::1] integers, locks, fractional
    cdef double[::1] cost, x, reduced

    @cython.locals(cutoff=double)
    cpdef void update_cutoff(self) except *
    @cython.locals(result=int, limit=int)
    cpdef int solve(self, int iteration_limit=*) except -1
    cdef void _find_fractional(self) noexcept
    cpdef bint offer(self, point) except -1
    cpdef void read_reduced_costs(self) except *
    cpdef void fix_by_reduced_costs(self, double[::1] x, double[::1] reduced, double objective) except *
