cimport cython

from linform.backends.simplex cimport _parameters as simplex_parameters
from linform.backends.simplex._linalg cimport raw_inline as raw
from linform.backends.simplex._linalg.markowitz cimport Markowitz
from linform.backends.simplex._linalg.matrix cimport Matrix
from linform.backends.simplex._lp.crossover cimport parameters


@cython.final
cdef class Elimination:
    cdef readonly object rows, columns
    cdef Py_ssize_t size
    cdef double shrinkage
    cdef Markowitz markowitz

    cdef void read_pivots(self, int[::1] rows, int[::1] columns)
    @cython.locals(k=Py_ssize_t)
    cdef bint finish_if_dense(self) except -1
    cdef void read_row(self, Py_ssize_t row, int* place, double[::1] target)
