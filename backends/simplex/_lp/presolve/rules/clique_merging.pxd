cimport cython

from linform.backends.simplex._lp.presolve cimport parameters, state
from linform.backends.simplex._lp.presolve.rules cimport tightening
from linform.backends.simplex._lp.presolve.state cimport Problem


@cython.final
cdef class CliqueMerging:
    cdef Problem problem
    cdef int[::1] members, is_member, conflicts, candidates, overlap, implied
    cdef int member_count, candidate_count

    @cython.locals(is_open=bint)
    cdef int apply(self, int row) noexcept
    cdef inline bint is_binary(self, int column) noexcept
    cdef bint is_clique(self, int row) noexcept
    @cython.locals(half=double, left=int, side=int)
    cdef bint join(self, int literal) noexcept
    @cython.locals(found=int, literal=int)
    cdef int count_conflicts(self, int row, int side, double half) noexcept
    @cython.locals(growth=int, direction=int)
    cdef int merge(self, int row, int side) noexcept
    @cython.locals(count=int)
    cdef int find_implied(self, int kept) noexcept
