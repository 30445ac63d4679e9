cimport cython

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.propagation.implications cimport Implications
from linform.backends.simplex._integer.cuts.pool cimport Pool


@cython.final
cdef class Cliques:
    cdef Implications implications
    cdef Pool pool
    cdef int[::1] side_start, side, votes, members, candidates, vertex, place, clique
    cdef double[::1] side_weight, room, taken, weight, merit
    cdef signed char[:, ::1] adjacent
    cdef int[:, ::1] open
    cdef int size, steps
    cdef double best

    @cython.locals(neighbours=int[:, ::1], degree=int[::1], used=int[::1], k=int, seed=int, other=int)
    cpdef void separate(self, double[::1] reduced, double work) except *
    cdef int _find_vertices(self) except -1
    cdef void _grow(self, int depth, int count, double total) noexcept
    @cython.locals(order=int[::1], k=int)
    cdef void _extend(self, double[::1] reduced, double work) except *
    cdef bint _shares_a_side(self, int literal) noexcept
    cdef void _vote(self, int literal, int change) noexcept
