cimport cython
from libc cimport math

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.common.budget cimport Budget

cdef double inf
cdef long long MULTIPLIER, MODULUS


@cython.final
cdef class Draws:
    cdef long long state

    cdef inline int below(self, int count) noexcept
    cdef double exponential(self) noexcept


@cython.final
cdef class Subset:
    cdef int[::1] members, place
    cdef int size

    cdef inline void add(self, int number) noexcept
    cdef inline void discard(self, int number) noexcept


@cython.final
cdef class Jumper:
    cdef Budget budget
    cdef Draws draws
    cdef int sides, columns, hard
    cdef int[::1] side_start, side_column, column_start, column_side
    cdef double[::1] side_value, column_value, limit, lower, upper, cost, weight, unit, reach, excess
    cdef double[::1] x, best, flip, gain, break_point, break_slope
    cdef signed char[::1] whole
    cdef Subset violated, candidates
    cdef double offset, cost_unit, objective_weight, increment, step
    cdef readonly double objective
    cdef readonly double[::1] closest
    cdef readonly int fewest

    @cython.locals(total=double, size=double)
    cdef void _measure_sides(self) noexcept
    cpdef void start_at(self, const double[::1] x) noexcept
    @cython.locals(found=bint, end=double, limit=double)
    cpdef object search(self, double cutoff, double work, double patience)
    @cython.locals(chosen=int, drawn=int, largest=double, best_step=double, gain=double, step=double)
    cdef int _choose(self) noexcept
    cdef inline double _flip_gain(self, int column) noexcept
    cdef inline double _weight(self, int side) noexcept
    @cython.locals(gain=double)
    cdef double _gain(self, int column, double step) noexcept
    cdef double _jump(self, int column) noexcept
    @cython.locals(count=int, slope=double, farthest=double, rate=double, excess=double)
    cdef double _descend(self, int column, double direction, double room) noexcept
    @cython.locals(kept=int, after=double)
    cdef double _level_off(self, int count, double slope, double distance) noexcept
    cdef void _move(self, int column, double step) noexcept
    cdef inline void _set_excess(self, int side, double old, double now) noexcept
    @cython.locals(priced=int, rise=double, change=double)
    cdef void _spread(self, int side, double old, double old_weight, double now, double new_weight) noexcept
    cdef void _reweigh(self, bint too_dear) noexcept
    cdef void _rescale(self) noexcept
    cdef void _list_candidates(self) noexcept
    @cython.locals(excess=double)
    cdef void _refresh(self) noexcept


cdef inline double _relief(double excess, double rise) noexcept
