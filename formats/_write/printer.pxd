cimport cython
from libc cimport math

from linform.formats cimport _decimal

cdef Py_ssize_t BLOCK, LP_WIDTH
cdef double INFINITY


@cython.final
cdef class NameList:
    cdef bytes block
    cdef const unsigned char* text
    cdef const long long[::1] starts
    cdef Py_ssize_t longest
    cdef int fetched

    @cython.locals(fetched=int, entry=Py_ssize_t)
    cdef void fetch(self, const int[::1] indices, Py_ssize_t begin, Py_ssize_t end) noexcept


@cython.final
cdef class Printer:
    cdef object sink
    cdef NameList columns, rows
    cdef bytearray buffer
    cdef unsigned char* out
    cdef Py_ssize_t at, line_start

    cpdef flush(self)
    @cython.locals(at=Py_ssize_t, byte="unsigned char")
    cdef void put(self, bytes text) noexcept
    @cython.locals(at=Py_ssize_t, padded=Py_ssize_t, place=Py_ssize_t)
    cdef void put_name(self, NameList names, Py_ssize_t index, Py_ssize_t width) noexcept
    cdef int put_number(self, double value) except -1
    cpdef void guard_name(self) noexcept
    cdef int end_line(self) except -1

    cpdef mps_rows(self, const unsigned char[::1] kinds)
    @cython.locals(marked=bint, entry=Py_ssize_t)
    cpdef mps_columns(
        self, const double[::1] costs, const int[::1] starts, const int[::1] rows, const double[::1] values,
        const unsigned char[::1] integer, Py_ssize_t objective,
    )
    cdef int mps_marker(self, bint opening) except -1
    cdef int mps_entry(self, Py_ssize_t column, Py_ssize_t row, double value) except -1
    cdef int mps_pair(self, NameList names, Py_ssize_t index, double value) except -1
    cpdef mps_vector(self, bytes label, const double[::1] values)
    cpdef mps_bounds(self, bytes label, const double[::1] lb, const double[::1] ub, const unsigned char[::1] integer)
    cdef int mps_bound(self, bytes kind, bytes label, Py_ssize_t column, double value) except -1

    @cython.locals(first=bint)
    cpdef lp_objective(self, const double[::1] costs, bint with_zeros)
    @cython.locals(entry=Py_ssize_t)
    cpdef lp_rows(
        self, const int[::1] starts, const int[::1] columns, const double[::1] values,
        const unsigned char[::1] kinds, const double[::1] sides, const Py_ssize_t[::1] conditions, bytes filler,
    )
    cdef int lp_term(self, Py_ssize_t column, double value, bint first) except -1
    cpdef lp_bounds(self, const Py_ssize_t[::1] chosen, const double[::1] lb, const double[::1] ub)
    cpdef lp_names(self, const Py_ssize_t[::1] chosen)


cdef bint is_same(double left, double right) noexcept
cdef bint is_stated(double value) noexcept
cdef bint is_binary(double lower, double upper) noexcept
