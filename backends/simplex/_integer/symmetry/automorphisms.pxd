cimport cython

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._lp.presolve.partition cimport Partition


@cython.final
cdef class Automorphisms:
    cdef Partition left, right
    cdef int count, integers, moved_count
    cdef readonly int generators
    cdef int[::1] moved, listed, image, parent, refused, candidates
    cdef double[::1] value, dense
    cdef readonly list moves
    cdef long long work

    cpdef double spent(self) noexcept
    @cython.locals(base="int[::1]", splits="int[::1]", depth=int, cell=int)
    cpdef void search(self, double limit) except *
    cdef int orbit(self, int vertex) noexcept
    @cython.locals(trace=cython.longlong, failures=int)
    cdef void join_cell(self, int column, double limit, bint record) except *
    cdef bint _match(self, int start, double limit) noexcept
    cdef bint _compare(self, int start) noexcept
    cdef inline void _list(self, int vertex) noexcept
    cdef bint _pair(self, int vertex) noexcept
    @cython.locals(k=int, kept=bint)
    cdef bint _is_automorphism(self) noexcept
    @cython.locals(kept=bint)
    cdef bint _keeps_edges(self, int vertex) noexcept
    cdef void _keep(self, bint record) except *
