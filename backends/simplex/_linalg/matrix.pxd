cimport cython

from linform.backends.simplex._linalg cimport raw_inline as raw
from linform.backends.simplex._linalg.sparse cimport Vector


cdef class Matrix:
    cdef list owner
    cdef Py_ssize_t rows, columns, size, nonzeros
    cdef int* start
    cdef int* index
    cdef double* value

    cdef void load(self, const int[::1] row_start, const int[::1] row_index, const double[::1] row_value)
    cdef void unpack(self, Py_ssize_t variable, Vector target) noexcept nogil
    cdef void add_column(self, Py_ssize_t variable, double multiple, double* target) noexcept nogil
    cdef double dot(self, Py_ssize_t variable, double* dense) noexcept nogil
    @cython.locals(total=double)
    cdef double absolute_dot(self, Py_ssize_t variable, double* dense) noexcept nogil
