cimport cython
from libc cimport math

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.cuts.knapsack cimport Knapsack
from linform.backends.simplex._integer.cuts.rounding cimport RoundingCuts


@cython.final
cdef class ZeroHalf:
    cdef RoundingCuts rounding
    cdef Knapsack knapsack
    cdef int[::1] variable, rank, start, length, parity, entries, sum, merged
    cdef double[::1] distance
    cdef int used, terms, odd

    @cython.locals(promise=double[::1], order=int[::1])
    cpdef void separate(self, double[::1] noise, double work) except *
    cdef bint _read(self, int row) noexcept
    cdef void _reduce(self) except *
    cdef bint _is_near(self) noexcept
    cdef void _store(self) except *
    cdef void _add(self, int entry, int end) noexcept
    cdef void _emit(self) except *
