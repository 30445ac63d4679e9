cimport cython
from libc cimport math

from linform.backends.simplex._integer cimport parameters

cdef double inf


@cython.final
cdef class Domain:
    cdef int sides, head, tail, changes
    cdef readonly int size
    cdef readonly bint infeasible
    cdef double work
    cdef int[::1] side_start, side_literal, literal_start, literal_side, unbounded, queue, queued
    cdef int[::1] trail_literal, changed, is_changed
    cdef double[::1] side_weight, literal_weight, limit, bound, slack, reach, trail_bound
    cdef signed char[::1] whole

    cdef double lower(self, int column) noexcept
    cdef double upper(self, int column) noexcept
    cdef double width(self, int column) noexcept
    cpdef bint commit(self) except -1
    cpdef void limit_objective(self, double limit) noexcept
    cpdef void tighten(self, int literal, double value) except *
    cpdef void fix(self, int column, double value) except *
    cpdef void undo(self, int size) noexcept
    cpdef bint propagate(self) except -1
    cdef void _grow(self) except *
    cdef inline void _set(self, int literal, double value) noexcept
    cdef inline void _enqueue(self, int side) noexcept
    cdef inline int _dequeue(self) noexcept
    @cython.locals(magnitude=double)
    cdef double _measure(self, int side) noexcept
    cdef void _deduce(self, int side) except *
