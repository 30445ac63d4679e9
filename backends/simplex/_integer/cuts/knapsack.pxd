cimport cython

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.propagation.implications cimport Implications
from linform.backends.simplex._integer.cuts.pool cimport Pool

cdef double inf


@cython.final
cdef class Knapsack:
    cdef Implications implications
    cdef Pool pool
    cdef int columns, rows, length, terms, continuous_terms
    cdef int[::1] row_start, row_index, nearest, switch, listed, support, pending, literal, continuous_literal, continuous_bound
    cdef double[::1] row_value, x, lower, upper, distance, weight, error, scratch
    cdef double[::1] coefficient, value, span, lifted, continuous_coefficient
    cdef signed char[::1] whole
    cdef double limit, magnitude, continuous_value, continuous_square, shortfall, need, noise
    cdef readonly double work

    cdef void _find_nearest_bounds(self) noexcept
    cdef void _offer_switch(self, int bound) noexcept
    cdef double tight_side(self, int variable) noexcept
    cdef double nearest_bound(self, int variable) noexcept
    cdef bint _is_better(self, int bound, int rival) noexcept
    cdef double slack(self, int variable) noexcept
    cdef double distance_from_floor(self, int literal) noexcept
    cdef double demand(self, int row, double multiplier) noexcept
    cdef void clear(self) noexcept
    cdef void add_row(self, int row, double multiplier) noexcept
    @cython.locals(kept=double)
    cdef inline void _add(self, int variable, double weight) noexcept
    @cython.locals(inside=bint)
    cdef bint rewrite(self, double sign, bint variable_bounds) noexcept
    cdef inline void _shift(self, double amount) noexcept
    cdef inline double _floor(self, int literal) noexcept
    @cython.locals(from_above=bint)
    cdef int _take_continuous(self, int variable, double weight, bint variable_bounds) noexcept
    cdef bint _outweighs(self, double flow, int bound) noexcept
    cdef bint has_heavy_flow(self) noexcept
    cdef void _take_whole(self, int variable, double weight) noexcept
    cdef void complement(self, int term) noexcept
    cdef bint emit(self, double share, double limit) except -1
    cdef void _expand(self, int literal, double coefficient) noexcept


cdef double _lost(double first, double second) noexcept
