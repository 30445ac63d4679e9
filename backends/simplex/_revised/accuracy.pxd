cimport cython

from linform.backends.simplex cimport _parameters as parameters
from linform.backends.simplex._linalg cimport raw_inline as raw
from linform.backends.simplex._revised.state cimport State

cdef double INFINITY

cdef double target(double unit, double terms) noexcept nogil


@cython.final
cdef class Accuracy:
    cdef list owner
    cdef double* duals
    cdef double primal_goal, dual_goal, primal_error, dual_error

    cdef int measure(self, State state) except -1 nogil
    cdef double refine_primal(self, State state) except -1 nogil
    cdef double refine_duals(self, State state) noexcept nogil
    @cython.locals(residual=double, size=double)
    cdef bint is_rounding_error(self, State state, double* solution) noexcept nogil
    @cython.locals(largest=double)
    cdef double correct(self, State state, double* solution, bint rounding_only) noexcept nogil
    cdef void measure_primal(self, State state) noexcept nogil
    cdef void measure_duals(self, State state) noexcept nogil
