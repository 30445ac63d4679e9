cimport cython

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.cuts.knapsack cimport Knapsack
from linform.backends.simplex._integer.cuts.rounding cimport RoundingCuts

cdef double inf


@cython.final
cdef class Paths:
    cdef RoundingCuts rounding
    cdef Knapsack knapsack
    cdef int[::1] literal
    cdef double[::1] coefficient
    cdef int terms, link
    cdef double demand, violation, link_weight

    cpdef void separate(self, int rows, double work) except *
    cdef bint _is_equation(self, int row) noexcept
    @cython.locals(terms=int, entry=int)
    cdef void _walk_back(self, int row, double multiplier) except *
    @cython.locals(switch=int)
    cdef bint _add_node(self, int row, double multiplier) noexcept
    cdef void _add_term(self, int literal, double coefficient) noexcept
