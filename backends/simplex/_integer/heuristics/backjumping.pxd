cimport cython
from libc cimport math

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.common.budget cimport Budget
from linform.backends.simplex._integer.conflicts.analysis cimport Analysis
from linform.backends.simplex._integer.propagation.domain cimport Domain
from linform.backends.simplex._integer.relaxation.relaxation cimport Relaxation

cdef double inf
cdef int PRUNED, SOLVED, UNFINISHED


@cython.final
cdef class Backjumper:
    cdef readonly Relaxation relaxation
    cdef Domain domain
    cdef Budget budget
    cdef Analysis analysis
    cdef bint mixed
    cdef double[::1] value, target, stamp
    cdef int[::1] later, earlier, narrow
    cdef int first, cursor, conflicts, round, luby
    cdef double stamps

    @cython.locals(place=int)
    cpdef void prefer(self, int[::1] order) except *
    cpdef void aim_at(self, const double[::1] x) except *
    @cython.locals(end=double)
    cpdef object search(self, double work, bint loyal)
    cdef bint _decide(self) except -1
    @cython.locals(learnt=bint)
    cdef object _complete(self)
    @cython.locals(place=int)
    cdef void _resolve_conflict(self) except *
    cdef void _move_up(self, int column) noexcept
    cdef void _undo(self, int size) noexcept
    @cython.locals(size=int)
    cdef void _restart(self) except *
