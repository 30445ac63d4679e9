cimport cython

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._linalg cimport raw_inline as raw

cdef int FAILED, PRUNED, SOLVED


@cython.final
cdef class Tableau:
    cdef list owner
    cdef Py_ssize_t rows, columns, stride, iterations
    cdef double objective, tie, work
    cdef double* cell
    cdef double* value
    cdef double* lower
    cdef double* upper
    cdef double* cost
    cdef double* rest
    cdef double* sign
    cdef double* span
    cdef double* ratio
    cdef int* basic
    cdef int* nonbasic
    cdef int* candidate

    cdef void copy(self, Tableau other) noexcept
    cdef void drop_column(self, Py_ssize_t j) noexcept
    cdef void drop_row(self, Py_ssize_t i) noexcept
    cdef void flip(self, Py_ssize_t j) noexcept
    cdef void pivot(self, Py_ssize_t row, Py_ssize_t column, double side) noexcept
    cdef void clip_costs(self) noexcept
    cdef int solve(self, double cutoff) noexcept
    @cython.locals(chosen=Py_ssize_t, j=Py_ssize_t)
    cdef Py_ssize_t _choose_row(self) noexcept
    @cython.locals(count=Py_ssize_t, first=Py_ssize_t, k=Py_ssize_t, flips=Py_ssize_t)
    cdef Py_ssize_t _choose_column(self, Py_ssize_t row, double side, double room) noexcept
    cdef void write(self, double* point) noexcept
