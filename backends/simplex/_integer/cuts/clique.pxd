cimport cython

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.propagation.implications cimport Implications
from linform.backends.simplex._integer.cuts.pool cimport Pool


@cython.locals(
    weight=double[::1], vertex=int[::1], place=int[::1], members=int[::1], votes=int[::1], used=int[::1],
    adjacent=cython.schar[:, ::1], total=double, size=int,
)
cpdef void separate_cliques(Implications implications, Pool pool, double work) except *
cdef int _extend(Implications implications, int[::1] members, int size, int[::1] votes) noexcept
cdef void _vote(Implications implications, int literal, int[::1] votes, int change) noexcept
