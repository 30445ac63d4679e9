cimport cython

from linform.backends.simplex cimport _parameters as parameters
from linform.backends.simplex._linalg cimport raw_inline as raw
from linform.backends.simplex._linalg.sparse cimport Vector
from linform.backends.simplex._revised.problem cimport Problem

cdef double INFINITY


@cython.final
cdef class Certificate:
    cdef list owner
    cdef Problem problem
    cdef double* farkas
    cdef double* ray
    cdef double* residual
    cdef double magnitude

    @cython.locals(largest=double, smallest=double, floor=double)
    cdef bint proves_infeasible(self, Vector multipliers, double sign) noexcept nogil
    @cython.locals(magnitude=double, ignored=double)
    cdef bint adds_up(self, Vector multipliers, double sign, double floor, double noise) noexcept nogil
    @cython.locals(largest=double, magnitude=double)
    cdef bint proves_unbounded(self, Py_ssize_t entering, double direction, Vector column, int* basic) noexcept nogil
