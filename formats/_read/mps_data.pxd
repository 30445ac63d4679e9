cimport cython

from linform.formats._read cimport draft
from linform.formats._read.mps_lines cimport MpsLines

cdef int BOUNDS, COLUMNS, EXTRA_ROWS, HAS_LOWER, HAS_UPPER, INTEGER, RHS, ROWS, SEMI
cdef double NAN
cdef dict BOUND_TYPES


cdef class MpsData(MpsLines):
    cdef Py_ssize_t column, set_row
    cdef readonly list marked_sets
    cdef bint marked
    cdef public bint in_first_set
    cdef readonly bint doubtful
    cdef dict first_sets

    cpdef bint scan_data(self) except -1
    cpdef int take_line(self) except -1
    @cython.locals(kind="unsigned char", has_laziness=bint, has_rank=bint)
    cdef int take_row(self) except -1
    @cython.locals(field=int)
    cdef void take_entries(self)
    cdef void choose_column(self)
    cdef bint take_marker(self) except -1
    cdef void take_set_marker(self, bint opening)
    cdef int first_pair(self, owner) except -1
    cdef Py_ssize_t pair_row(self, int field, int first) except -2
    @cython.locals(field=int)
    cdef int take_sides(self) except -1
    cdef int choose_set(self, int field) except -1
    @cython.locals(sides=int, lower=double, upper=double, needs_value=bint, field=int)
    cdef void take_bound(self)
    @cython.locals(blank_set=bint)
    cdef int bound_column_field(self, bint needs_value) except -1
