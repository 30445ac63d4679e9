cimport cython

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.dense.tableau cimport Tableau
from linform.backends.simplex._integer.relaxation.relaxation cimport Relaxation
from linform.backends.simplex._linalg cimport raw_inline as raw

cdef double inf
cdef int AT_UPPER, BASIC


@cython.final
cdef class Loader:
    cdef Relaxation relaxation
    cdef object matrix
    cdef list owner
    cdef int columns, rows, own_rows, height, width, checked
    cdef double largest_cost, work
    cdef double* point
    cdef int[::1] start, index, place, kept
    cdef double[::1] value, lower, upper, own_lower, own_upper, row_lower, row_upper
    cdef signed char[::1] column_codes, row_codes

    cdef void _follow(self) except *
    @cython.locals(own=bint)
    cdef void measure(self) except *
    cdef bint _may_bind(self, int row) noexcept
    @cython.locals(down=bint, place=int)
    cdef bint load(self, Tableau tableau) noexcept
    @cython.locals(place=int)
    cdef void _load_row(self, Tableau tableau, int i, int row) noexcept
    @cython.locals(down=bint, chosen=int)
    cdef bint _make_basic(self, Tableau tableau, int column) noexcept
    cdef bint is_accurate(self, Tableau tableau) noexcept
