cimport cython
from libc cimport math

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.propagation.nogoods cimport Nogoods

cdef double inf
cdef int DECISION


@cython.final
cdef class Domain:
    cdef int head, tail, changes, woken, culprit
    cdef readonly int sides, learnt, size
    cdef readonly bint infeasible, refuted
    cdef bint undone
    cdef double work
    cdef readonly double learnt_work
    cdef readonly Nogoods nogoods
    cdef readonly int[::1] side_start, side_literal
    cdef readonly double[::1] side_weight, limit
    cdef int[::1] trail_reason, trail_level, trail_previous, position, priced, first_entry, next_entry, entry_side
    cdef double[::1] base, trail_value, trail_weight, uses
    cdef int[::1] literal_start, literal_side, unbounded, queue, queued
    cdef int[::1] trail_literal, changed, is_changed
    cdef double[::1] literal_weight, bound, slack, reach, trail_bound
    cdef signed char[::1] whole

    cdef double lower(self, int column) noexcept
    cdef double upper(self, int column) noexcept
    cdef double width(self, int column) noexcept
    cpdef bint commit(self) except -1
    cpdef bint settle(self) except -1
    cdef void refute(self) noexcept
    cpdef void limit_objective(self, double limit) noexcept
    cpdef void tighten(self, int literal, double value) except *
    cdef void _imply(self, int literal, double value, int reason, double weight) except *
    cpdef void fix(self, int column, double value) except *
    cpdef void undo(self, int size) noexcept
    cpdef bint propagate(self) except -1
    cdef void forget_culprit(self) noexcept
    cdef bint is_decision(self, int reason) noexcept
    cdef bint is_learnt(self, int reason) noexcept
    cdef int nogood_of(self, int reason) noexcept
    @cython.locals(place=int)
    cdef bint has_used_learnt(self) noexcept
    cdef double bound_before(self, int literal, int place) noexcept
    cdef bint draft_side(
        self, int[::1] literals, double[::1] weights, int first, int last, double limit, bint priced
    ) except -1
    cdef bint has_room(self) noexcept
    cdef void adopt_side(self) except *
    @cython.locals(start=int[::1])
    cdef void keep_sides(self, int[::1] kept) except *
    cdef void _clear_trail(self) noexcept
    cdef inline void _fail(self, int reason) noexcept
    cdef void _enforce_nogoods(self) except *
    @cython.locals(count=int)
    cdef void _shift_learnt(self, int literal, double rise, int opened, bint waking) noexcept
    cdef void _find_reach(self, int side) noexcept
    cdef void _grow(self) except *
    cdef inline void _set(self, int literal, double value) noexcept
    cdef inline void _enqueue(self, int side) noexcept
    cdef inline int _dequeue(self) noexcept
    @cython.locals(magnitude=double)
    cdef double _measure(self, int side) noexcept
    @cython.locals(k=int)
    cdef inline bint _is_quiet(self, int side) noexcept
    cdef void _deduce(self, int side) except *
