cimport cython
from libc cimport math

cdef double INFINITY, NOT_A_NUMBER, NEGLIGIBLE, OVERHANG, LARGEST_WHOLE
cdef int ABSOLUTE, PIECEWISE, SUM, RATIO, IMPLICATION

@cython.final
cdef class Table:
    cdef readonly const int[::1] column, first, start, index
    cdef readonly const signed char[::1] kind
    cdef readonly const double[::1] value, constant
    cdef public dict cancelling

    @cython.locals(low=Py_ssize_t, high=Py_ssize_t, middle=Py_ssize_t)
    cdef int sum_at(self, int column) noexcept
    @cython.locals(weights=dict, waiting=list, weight=double, argument=int, position=int)
    cpdef tuple expanded(self, object columns, object values)
    @cython.locals(function=Py_ssize_t, argument=int, position=int, whole=bint, value=double)
    cpdef void mark_integers(self, signed char[::1] integer) noexcept
    @cython.locals(total=double, position=int)
    cpdef double argument_value(self, int argument, const double[::1] x) noexcept
    @cython.locals(size=double, position=int)
    cdef double argument_size(self, int argument, const double[::1] sizes) noexcept
    @cython.locals(total=double, position=int, value=double)
    cpdef double argument_bound(self, int argument, const double[::1] along, const double[::1] against) except? -1
    @cython.locals(function=Py_ssize_t, first=int, end=int, kind=int, argument=int, position=int, is_zero=bint)
    cpdef void evaluate(self, double[::1] x, double[::1] sizes) noexcept
    @cython.locals(point=int, share=double, left=double, right=double)
    cdef double interpolate(self, int first, int count, double at, double tolerance) noexcept
    @cython.locals(function=Py_ssize_t, first=int, end=int, kind=int, argument=int, least=double, greatest=double)
    cpdef void bound(self, double[::1] lower, double[::1] upper)
