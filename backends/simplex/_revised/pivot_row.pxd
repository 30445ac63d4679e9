cimport cython

from linform.backends.simplex cimport _parameters as parameters
from linform.backends.simplex._linalg cimport raw_inline as raw
from linform.backends.simplex._linalg.sparse cimport Vector
from linform.backends.simplex._revised.problem cimport Problem


@cython.final
cdef class PivotRow:
    cdef list owner
    cdef Problem problem
    cdef Py_ssize_t count
    cdef double work
    cdef int* start
    cdef int* split
    cdef int* index
    cdef double* value
    cdef int* place
    cdef int* origin
    cdef double* shared
    cdef double* sums
    cdef int* seen
    cdef int* variable
    cdef double* entry

    cdef void copy_by_rows(self) noexcept
    cdef void move(self, Py_ssize_t variable, int basic) noexcept nogil
    @cython.locals(count=Py_ssize_t)
    cdef void compute(self, Vector rho, int* position) noexcept nogil
    @cython.locals(count=Py_ssize_t)
    cdef Py_ssize_t combine_dense(self, Vector rho) noexcept nogil
    @cython.locals(count=Py_ssize_t)
    cdef Py_ssize_t combine_sparse(self, Vector rho) noexcept nogil
    cdef void subtract_from(self, double* target, double multiple) noexcept nogil
