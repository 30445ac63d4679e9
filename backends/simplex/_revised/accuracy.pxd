cimport cython

from linform.backends.simplex._revised cimport raw_inline as raw
from linform.backends.simplex._revised.state cimport State

cdef double INFINITY, TARGET, FLOOR, ROUNDING, ZOOM


@cython.final
cdef class Accuracy:
    cdef list owner
    cdef State state
    cdef double* duals
    cdef double primal_goal, dual_goal, primal_error

    cdef void measure(self)
    @cython.locals(largest=double)
    cdef double refine_primal(self) except -1
    @cython.locals(largest=double)
    cdef double refine_duals(self) noexcept
    cdef void measure_primal(self) noexcept
    cdef void measure_duals(self) noexcept
