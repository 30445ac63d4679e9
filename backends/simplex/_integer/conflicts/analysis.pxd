cimport cython

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.propagation.domain cimport Domain

cdef double inf


@cython.final
cdef class Analysis:
    cdef Domain domain
    cdef readonly int premises
    cdef int longest, number, waiting, side, raised, latest
    cdef double increment, total, work, work_limit, excess
    cdef int[::1] marked, literal, used, place, heap
    cdef double[::1] activity, value, rise, key

    cpdef int learn(self) except -2
    cdef int learn_from(self, int reason) except -2
    @cython.locals(first=int, second=int, size=int)
    cdef int _resolve(self) noexcept
    cdef inline bint _is_alone(self, int place) noexcept
    cdef inline bint _is_known(self, int place) noexcept
    cdef inline void _mark(self, int place) noexcept
    cdef void _age(self) except *
    @cython.locals(negated=int)
    cdef bint _explain(self, int reason, int place, bint marking) noexcept
    @cython.locals(excess=double, magnitude=double)
    cdef void _read(self, int side, int place) noexcept
    @cython.locals(negated=int, count=int, needed=double)
    cdef bint _explain_side(self, int side, int place, bint marking) noexcept
    @cython.locals(top=int)
    cdef void _mark_largest(self, int count, double excess) noexcept
    @cython.locals(child=int)
    cdef inline void _sift(self, int top, int count) noexcept
