cimport cython
from libc cimport math

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.cuts.cover cimport Coverer
from linform.backends.simplex._integer.cuts.knapsack cimport Knapsack

cdef double inf


@cython.final
cdef class RoundingCuts:
    cdef Knapsack knapsack
    cdef Coverer coverer
    cdef double[::1] divisors, column_value
    cdef int[::1] inside, column_start, column_index
    cdef int insiders

    @cython.locals(row=int, added=int, tight=bint, both=bint, found=bint)
    cpdef int separate(self, int rows, int first, double work) except -1
    cdef bint cut(self, double sign) except -1
    cdef bint _round_and_cover(self, double sign) except -1
    @cython.locals(least=double, penalty=double)
    cdef bint _cancel(self) noexcept
    @cython.locals(largest=double, size=double)
    cdef bint round(self) except -1
    cdef bint emit(self, double divisor) except -1
    cdef double _part(self, double divisor) noexcept
    cdef double _efficacy(self, double divisor) noexcept


cdef double _rounded(double coefficient, double part, double noise) noexcept
