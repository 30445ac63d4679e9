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

    cdef inline void insert(self, Py_ssize_t line, Py_ssize_t count) noexcept nogil
    cdef inline void remove(self, Py_ssize_t line) noexcept nogil


@cython.final
cdef class Markowitz:
    cdef list owner, dense_owner
    cdef Matrix matrix
    cdef Py_ssize_t size, rank, logicals, active_entries, pivot_row, pivot_position, dense_size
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
    cdef double* dense
    cdef int* dense_rows

    cdef bint factorise(self, int* basic) except -1 nogil
    cdef inline void open_slot(self, Py_ssize_t row, Py_ssize_t position, double pivot) noexcept nogil
    cdef inline void close_slot(self) noexcept nogil
    cdef int gather_rows(self, int* basic) except -1 nogil
    @cython.locals(waiting=Py_ssize_t)
    cdef void peel_columns(self, int* basic) noexcept nogil
    @cython.locals(waiting=Py_ssize_t)
    cdef void peel_rows(self, int* basic) noexcept nogil
    cdef int eliminate_kernel(self, int* basic) except -1 nogil
    @cython.locals(largest=double)
    cdef int gather_kernel(self, int* basic) except -1 nogil
    cdef bint find_pivot(self) noexcept nogil
    cdef inline void drop_from_row(self, Py_ssize_t row, Py_ssize_t position) noexcept nogil
    cdef inline double take_from_column(self, Py_ssize_t position, Py_ssize_t row) noexcept nogil
    cdef int eliminate(self, Py_ssize_t row, Py_ssize_t position) except -1 nogil
    @cython.locals(largest=double)
    cdef int update_column(self, Py_ssize_t position, double entry, Py_ssize_t first) except -1 nogil
    cdef int allot_dense(self, Py_ssize_t size) except -1 with gil
    cdef int eliminate_dense(self) except -1 nogil
