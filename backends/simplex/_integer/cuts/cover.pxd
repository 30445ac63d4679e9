cimport cython

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.cuts.knapsack cimport Knapsack


@cython.final
cdef class Coverer:
    cdef Knapsack knapsack
    cdef int[::1] order
    cdef double[::1] key, lightest, heavy
    cdef int count, size, total
    cdef double excess, tolerance

    @cython.locals(pure=bint)
    cdef bint separate(self) except -1
    cdef void _sort(self, int start, int end) noexcept
    @cython.locals(fits=bint, limit=int, profit=int)
    cdef bint _lift_in_turn(self) except -1
    cdef int _best(self, double room) noexcept
    cdef bint _enter(self, int term, int profit) noexcept
    cdef bint _lift_at_once(self) except -1
