cimport cython

from linform.transforms._functions.table cimport Table

cdef double INFINITY
cdef int SUM

@cython.final
cdef class Emitter:
    cdef readonly Table table
    cdef readonly signed char[::1] needs
    cdef readonly double[::1] lower, upper
    cdef readonly object start, index, value, row_lower, row_upper, integer
    cdef double constant
    cdef int sides
    cdef bint bounded

    cdef void bound(self)
    cpdef double least(self, int argument) except? -1
    cpdef double greatest(self, int argument) except? -1
    cpdef int open(self, double lower, double upper) except -1
    cpdef int term(self, int column, double coefficient) except -1
    @cython.locals(position=int, sides=int)
    cpdef int argument(self, int argument, double factor) except -1
    @cython.locals(position=int)
    cpdef int require(self, int argument, double factor, int needs) except -1
    @cython.locals(needs=int)
    cpdef int skip_sums(self, int function) except -2
    cdef bint needs_cancel(self, int argument) except -1
    cpdef int mark(self, int column, double coefficient, int needs) except -1
