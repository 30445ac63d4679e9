cimport cython

from linform.backends.simplex cimport _parameters as parameters
from linform.backends.simplex._linalg cimport raw_inline as raw
from linform.backends.simplex._linalg.matrix cimport Matrix
from linform.backends.simplex._linalg.sparse cimport Lines

cdef double INFINITY


@cython.final
cdef class Buckets:
    cdef list owner
    cdef int* first
    cdef int* following
    cdef int* preceding

    cdef inline void insert(self, Py_ssize_t line, Py_ssize_t count) noexcept
    cdef inline void remove(self, Py_ssize_t line) noexcept


@cython.final
cdef class Markowitz:
    cdef list owner
    cdef Matrix matrix
    cdef Py_ssize_t size, rank, logicals, active_entries, pivot_row, pivot_position
    cdef double threshold, work
    cdef Lines lower, upper, rows, columns
    cdef Buckets row_buckets, column_buckets
    cdef double* inverse_pivot
    cdef int* row_of_slot
    cdef int* position_of_slot
    cdef int* slot_of_row
    cdef int* slot_of_position
    cdef int* counts
    cdef int* queue
    cdef int* marks
    cdef double* largest
    cdef double* multipliers

    cdef bint factorise(self, int* basic) except -1
    cdef inline void open_slot(self, Py_ssize_t row, Py_ssize_t position, double pivot) noexcept
    cdef inline void close_slot(self) noexcept
    cdef void gather_rows(self, int* basic)
    @cython.locals(waiting=Py_ssize_t)
    cdef void peel_columns(self, int* basic) noexcept
    @cython.locals(waiting=Py_ssize_t)
    cdef void peel_rows(self, int* basic) noexcept
    cdef void eliminate_kernel(self, int* basic)
    @cython.locals(largest=double)
    cdef void gather_kernel(self, int* basic)
    cdef bint find_pivot(self) noexcept
    cdef inline void drop_from_row(self, Py_ssize_t row, Py_ssize_t position) noexcept
    cdef inline double take_from_column(self, Py_ssize_t position, Py_ssize_t row) noexcept
    cdef int eliminate(self, Py_ssize_t row, Py_ssize_t position) except -1
    @cython.locals(largest=double)
    cdef int update_column(self, Py_ssize_t position, double entry, Py_ssize_t first) except -1
    cdef void eliminate_dense(self)
