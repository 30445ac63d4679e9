cimport cython

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.cuts.knapsack cimport Knapsack
from linform.backends.simplex._integer.cuts.network cimport Network
from linform.backends.simplex._integer.cuts.rounding cimport RoundingCuts

cdef double inf


@cython.final
cdef class CutSets:
    cdef Network network
    cdef RoundingCuts rounding
    cdef Knapsack knapsack
    cdef double[::1] demand, capacity, pull
    cdef int[::1] members, is_member, blocked, reached, queue
    cdef int size, trial
    cdef set tried

    @cython.locals(turn=int)
    cpdef void separate(self, double[::1] noise, double work) except *
    cdef void _grow(self, int row, double[::1] noise, double work) except *
    cdef int _nearest(self) noexcept
    @cython.locals(used=bint, crosses=bint, signature=double)
    cdef void _try(self, double direction, double[::1] noise) except *
    cdef void _reach(self) noexcept
    @cython.locals(first=int, demand=double)
    cdef bint _sum_nodes(self) noexcept
    cdef void _sum_links(self) noexcept
