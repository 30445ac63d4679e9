cimport cython

from linform.backends.simplex cimport _parameters as parameters
from linform.backends.simplex._linalg cimport raw_inline as raw
from linform.backends.simplex._revised.state cimport State

cdef double INFINITY

cdef double target(double unit, double terms) noexcept


@cython.final
cdef class Accuracy:
    cdef list owner
    cdef State state
    cdef double* duals
    cdef double primal_goal, dual_goal, primal_error, dual_error

    cdef void measure(self)
    cdef double refine_primal(self) except -1
    cdef double refine_duals(self) noexcept
    @cython.locals(residual=double, size=double)
    cdef bint is_rounding_error(self, double* solution) noexcept
    @cython.locals(largest=double)
    cdef double correct(self, double* solution, bint rounding_only) noexcept
    cdef void measure_primal(self) noexcept
    cdef void measure_duals(self) noexcept
