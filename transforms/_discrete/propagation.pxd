cimport cython
from libc cimport math

cdef double INFINITY, TERM_ERROR, PROGRESS, LARGEST_BOUND, FINEST
cdef int MOVES

@cython.final
cdef class Propagation:
    cdef const int[::1] start, index, column_start, column_rows
    cdef const double[::1] value, row_lb, row_ub
    cdef const signed char[::1] integer
    cdef double[::1] greatest
    cdef signed char[::1] moves, queued
    cdef int[::1] queue
    cdef Py_ssize_t height, width, head, count
    cdef double work

    @cython.locals(row=int)
    cpdef void run(self) noexcept
    @cython.locals(
        begin=int, end=int, endless=int, entry=int, place=Py_ssize_t, left=double, total=double, whole=bint,
        size=double, bound=double, rest=double, exact=bint,
    )
    cdef void apply(self, int row, double sign, double side) noexcept
    cdef Py_ssize_t place(self, int entry, double sign) noexcept
    cdef Py_ssize_t opposite(self, Py_ssize_t place) noexcept
    @cython.locals(column=Py_ssize_t, old=double, least=double, entry=int, row=int)
    cdef void tighten(self, Py_ssize_t place, double bound) noexcept
