cimport cython

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.cuts.knapsack cimport Knapsack
from linform.backends.simplex._integer.cuts.network cimport Network
from linform.backends.simplex._integer.cuts.rounding cimport RoundingCuts

cdef double inf


@cython.final
cdef class Dicuts:
    cdef Network network
    cdef RoundingCuts rounding
    cdef Knapsack knapsack
    cdef double sign
    cdef double[::1] amount, opened, demand, supply, flow
    cdef int[::1] stamp, queue, seen, parent, through
    cdef int turn, reached

    @cython.locals(switched=bint, fractional=bint)
    cpdef void separate(self, double[::1] noise, double work) except *
    @cython.locals(urgency=double[::1], order=int[::1])
    cdef void _separate(self, double sign, double[::1] noise, double work) except *
    cdef void _serve(self, int terminal, double work) except *
    cdef inline double _sent(self, int arc) noexcept
    cdef inline void _send(self, int arc, double amount) noexcept
    cdef inline double _weight(self, int row, int entry) noexcept
    cdef inline double _residual(self, int row, int entry, double demand) noexcept
    cdef double _augment(self, int terminal, double wanted) noexcept
    cdef double _push(self, int terminal, int source, int arc, double amount) noexcept
    @cython.locals(from_above=bint, literal=int)
    cdef void _emit(self) except *
