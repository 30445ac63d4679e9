cimport cython
from libc cimport math

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.common.budget cimport Budget
from linform.backends.simplex._integer.heuristics.jump cimport Draws, Subset

cdef double inf


@cython.final
cdef class Annealer:
    cdef Budget budget
    cdef Draws draws
    cdef int sides, hard, moves, costly
    cdef int[::1] side_start, side_column, column_start, column_side, lift_start, lift_column, integers, moved, is_moved
    cdef double[::1] side_value, column_value, limit, lower, upper, cost, price, excess, x, best, old
    cdef signed char[::1] whole
    cdef Subset violated
    cdef double offset, cost_unit, work, costliest, penalty
    cdef double objective, temperature

    @cython.locals(found=bint, unsaved=bint, taken=bint, mended=bint, rise=double, wanted=double, allowed=double)
    cpdef object search(self, const double[::1] x, double cutoff, double work, double acceptance)
    cdef void _save_start_of_chain(self) noexcept
    @cython.locals(feasible=bint, excess=double, value=double)
    cdef bint _start_at(self, const double[::1] x) noexcept
    @cython.locals(up=bint, choices=int, place=int)
    cdef bint _build_chain(self, double ceiling) noexcept
    cdef inline bint _is_worth_mending(self) noexcept
    @cython.locals(k=int, chosen=int, candidates=int, least=double, best_step=double, size=double, step=double)
    cdef int _mend(self, int side) noexcept
    @cython.locals(broken=double, rise=double)
    cdef double _score(self, int column, double step) noexcept
    @cython.locals(k=int, tried=int, room=double, direction=double)
    cdef void _lift(self, int side) noexcept
    cdef double _room(self, int column, double direction, double room) noexcept
    cdef inline void _append(self, int column, double step) noexcept
    cdef void _end_chain(self, bint taken) noexcept
    @cython.locals(rise=double)
    cdef void _move(self, int column, double step) noexcept
