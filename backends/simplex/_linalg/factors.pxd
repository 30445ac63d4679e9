cimport cython

from linform.backends.simplex._linalg cimport raw_inline as raw
from linform.backends.simplex._linalg.markowitz cimport Markowitz
from linform.backends.simplex._revised.problem cimport Problem
from linform.backends.simplex._linalg.raw_inline cimport Word
from linform.backends.simplex._linalg.sparse cimport Lines, Vector
from linform.backends.simplex._linalg.transformations cimport Transformations

cdef double NEGLIGIBLE, SPARSE


@cython.final
cdef class Factors:
    cdef list owner
    cdef Problem problem
    cdef Py_ssize_t size, most_updates, updates, generation, fresh_entries, eliminating_count
    cdef Py_ssize_t spike_length, transformation_length
    cdef double work, excess
    cdef Markowitz elimination
    cdef Lines lower_columns, lower_rows, upper_columns, upper_rows
    cdef Transformations transformations
    cdef double* retired_inverse
    cdef int* eliminating
    cdef Word* eliminating_bits
    cdef double* ones
    cdef double* scratch
    cdef double* pairs
    cdef Word* bits

    cdef bint factorise(self, int* basic) except -1
    @cython.locals(sparse=bint)
    cdef int solve(self, Vector vector, bint entering) except -1
    @cython.locals(sparse=bint)
    cdef void solve_transposed(self, Vector vector, bint leaving) noexcept
    cdef int solve_both(self, Vector column, Vector other) except -1
    @cython.locals(used=Py_ssize_t)
    cdef void solve_pairs(self, Vector column, Vector other) noexcept
    cdef void load(self, Vector vector, int* slot_of, bint sparse) noexcept
    cdef void record(self, Vector vector, double transforming) noexcept
    cdef double transforming_all(self) noexcept
    cdef void lower_sparse(self) noexcept
    cdef void lower_dense(self) noexcept
    @cython.locals(used=Py_ssize_t)
    cdef void keep_spike(self, bint sparse) noexcept
    cdef void backward_sparse(self, Lines triangle, double* inverse, int* place, Py_ssize_t slots, Vector result) noexcept
    cdef void backward_dense(self, Lines triangle, double* inverse, int* place, Py_ssize_t slots, Vector result) noexcept
    cdef void lower_pairs(self) noexcept
    @cython.locals(counts=bint, column_count=Py_ssize_t)
    cdef void upper_pairs(self, Vector column, Vector other) noexcept
    cdef Py_ssize_t upper_transposed_sparse(self, Py_ssize_t first) noexcept
    cdef Py_ssize_t upper_transposed_dense(self, Py_ssize_t first) noexcept
    @cython.locals(used=Py_ssize_t)
    cdef void update(self, Py_ssize_t position, double pivot)
    cdef void undo(self, Py_ssize_t updates) noexcept
