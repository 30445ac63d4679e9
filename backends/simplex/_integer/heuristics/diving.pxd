cimport cython
from libc cimport math

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.branching.reliability cimport Brancher
from linform.backends.simplex._integer.heuristics.rounding cimport Rounder
from linform.backends.simplex._integer.relaxation.relaxation cimport Relaxation

cdef double inf
cdef int PRUNED, SOLVED
cdef int VECTOR_LENGTH, PSEUDOCOST, GUIDED, LOCKS, LARGEST, RULES


@cython.final
cdef class Diver:
    cdef Relaxation relaxation
    cdef Brancher brancher
    cdef Rounder rounder
    cdef double[::1] guide
    cdef bint guided
    cdef object schedule

    cdef bint is_due(self) except -1
    cpdef bint dive_next(self, double search_work) except -1
    @cython.locals(extra=int, step=int, backtracks=int, most=double, haste=double)
    cdef void _dive(self, int rule, double work_limit) except *
    cdef void _round_more(self, int rule, int count) except *
    cdef double _above(self, int literal) noexcept
    @cython.locals(up=bint, penalty=double)
    cdef int _pick(self, int rule) noexcept
