cimport cython

from linform.backends.simplex cimport _parameters as parameters
from linform.backends.simplex._linalg cimport raw_inline as raw
from linform.backends.simplex._linalg.markowitz cimport Markowitz
from linform.backends.simplex._linalg.matrix cimport Matrix
from linform.backends.simplex._linalg.raw_inline cimport Word
from linform.backends.simplex._linalg.row_etas cimport RowEtas
from linform.backends.simplex._linalg.sparse cimport Lines, Vector

cdef double NO_ROWS


@cython.final
cdef class Factors:
    cdef list owner
    cdef Matrix matrix
    cdef Py_ssize_t size, most_updates, updates, generation, fresh_entries, eliminating_count
    cdef Py_ssize_t untouched, spike_length, eta_length
    cdef double work, excess
    cdef Markowitz elimination
    cdef Lines lower_columns, lower_rows, upper_columns, upper_rows
    cdef RowEtas etas
    cdef double* retired_inverse
    cdef int* eliminating
    cdef Word* eliminating_bits
    cdef double* ones
    cdef double* scratch
    cdef double* pairs
    cdef Word* bits

    cdef bint factorise(self, int* basic) except -1 nogil
    @cython.locals(sparse=bint)
    cdef int solve(self, Vector vector, bint entering) except -1 nogil
    @cython.locals(sparse=bint)
    cdef void solve_transposed(self, Vector vector, bint leaving) noexcept nogil
    cdef int solve_both(self, Vector column, Vector other) except -1 nogil
    @cython.locals(used=Py_ssize_t, slot=Py_ssize_t)
    cdef void solve_pairs(self, Vector column, Vector other) noexcept nogil
    cdef void load(self, Vector vector, int* slot_of, bint sparse) noexcept nogil
    cdef void record(self, Vector vector, double eta_work) noexcept nogil
    cdef double gathering_work(self) noexcept nogil
    cdef inline void subtract_line(self, Lines triangle, Py_ssize_t slot, double multiple, bint sparse) noexcept nogil
    @cython.locals(slot=Py_ssize_t)
    cdef void solve_lower(self, bint sparse) noexcept nogil
    @cython.locals(used=Py_ssize_t)
    cdef void keep_spike(self, bint sparse) noexcept nogil
    cdef void solve_backward(
        self, Lines triangle, double* inverse, int* place, Py_ssize_t empty, Py_ssize_t slots, Vector result, bint sparse
    ) noexcept nogil
    cdef inline void backward_step(
        self, Lines triangle, double* inverse, int* place, Py_ssize_t slot, Vector result, bint sparse
    ) noexcept nogil
    @cython.locals(count=Py_ssize_t)
    cdef void move_entries(self, double* inverse, int* place, Py_ssize_t slots, Vector result) noexcept nogil
    @cython.locals(column_count=Py_ssize_t, other_count=Py_ssize_t)
    cdef void move_pairs(self, Vector column, Vector other) noexcept nogil
    cdef void lower_pairs(self) noexcept nogil
    @cython.locals(counts=bint, column_count=Py_ssize_t)
    cdef void upper_pairs(self, Vector column, Vector other) noexcept nogil
    cdef void solve_upper_transposed(self, Py_ssize_t first, bint sparse) noexcept nogil
    cdef inline Py_ssize_t forward_step(
        self, Lines upper, Py_ssize_t slot, Lines kept, Py_ssize_t used, bint sparse
    ) noexcept nogil
    @cython.locals(used=Py_ssize_t)
    cdef int update(self, Py_ssize_t position, double pivot) except -1 nogil
    cdef void undo(self, Py_ssize_t updates) noexcept nogil
