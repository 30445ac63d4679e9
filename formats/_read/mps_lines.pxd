cimport cython

from linform.formats cimport _decimal
from linform.formats._read cimport draft
from linform.formats._read.draft cimport Draft

cdef int BOUNDS, COLUMNS, INDICATORS, OBJNAME, PREAMBLE, RANGES, REFROW, ROWS, SETS, MOST_FIELDS


cdef class MpsLines(Draft):
    cdef bint fixed
    cdef public int section
    cdef readonly int count
    cdef readonly Py_ssize_t line, following
    cdef long long[::1] starts, ends

    @cython.locals(at=Py_ssize_t, count=int, commented=bint, positional=bint)
    cdef bint next_line(self) except -1
    cpdef bint is_indented(self) noexcept
    @cython.locals(characters=Py_ssize_t, place=Py_ssize_t)
    cdef Py_ssize_t position(self, Py_ssize_t at) noexcept
    @cython.locals(kept=int, previous=int, field=int)
    cdef void join_names(self) noexcept
    cdef int check_positions(self) except -1
    cdef void drop_comment(self) noexcept
    cdef bint is_name(self, int field) noexcept
    cpdef bytes field(self, int field)
    cpdef Py_ssize_t find_row(self, int field) noexcept
    cdef Py_ssize_t find_column(self, int field) noexcept
    @cython.locals(start=Py_ssize_t)
    cdef Py_ssize_t unsigned_start(self, int field) noexcept
    @cython.locals(start=Py_ssize_t, end=Py_ssize_t)
    cpdef bint is_number(self, int field) noexcept
    @cython.locals(start=Py_ssize_t, end=Py_ssize_t, at=Py_ssize_t, value=double)
    cdef double number(self, int field) except? -1.5
    cpdef error_at(self, cause, int field)
    cpdef int note_at(self, rule, int field) except -1
    cpdef line_error(self, cause)


cdef int name_area(Py_ssize_t first, Py_ssize_t last) noexcept
