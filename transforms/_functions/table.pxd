cimport cython
from libc cimport math

cdef double INFINITY, NOT_A_NUMBER, NEGLIGIBLE, OVERHANG
cdef int ABSOLUTE, PIECEWISE, RATIO, IMPLICATION

@cython.final
cdef class Table:
    cdef readonly const int[::1] column, first, start, index
    cdef readonly const signed char[::1] kind
    cdef readonly const double[::1] value, constant

    @cython.locals(total=double, position=int)
    cpdef double argument_value(self, int argument, const double[::1] x) noexcept
    @cython.locals(size=double, position=int)
    cdef double argument_size(self, int argument, const double[::1] sizes) noexcept
    @cython.locals(total=double, position=int, value=double)
    cpdef double argument_bound(self, int argument, const double[::1] along, const double[::1] against) noexcept
    @cython.locals(function=Py_ssize_t, first=int, end=int, kind=int, argument=int, is_zero=bint)
    cpdef void evaluate(self, double[::1] x, double[::1] sizes) noexcept
    @cython.locals(point=int, share=double, left=double, right=double)
    cdef double interpolate(self, int first, int count, double at, double tolerance) noexcept
    @cython.locals(function=Py_ssize_t, first=int, end=int, kind=int, argument=int, least=double, greatest=double)
    cpdef void bound(self, double[::1] lower, double[::1] upper) noexcept
