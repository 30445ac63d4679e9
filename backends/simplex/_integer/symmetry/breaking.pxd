cimport cython

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.propagation.domain cimport Domain
from linform.backends.simplex._integer.symmetry.automorphisms cimport Automorphisms
from linform.backends.simplex._lp.presolve.partition cimport Partition

cdef int SHARED_COLOURS


@cython.final
cdef class Breaker:
    cdef Domain domain
    cdef Automorphisms finder
    cdef int[::1] moved, start, permutation, image, branched, is_branched
    cdef long long[::1] decided
    cdef double[::1] lowest, failures
    cdef long long passes
    cdef int count
    cdef readonly double work

    cdef void begin(self) noexcept
    cdef void add(self, int column) noexcept
    cdef void reduce(self) except *
    cdef int _compare(self, int column) except -1
    @cython.locals(coloured=int, work=double)
    cdef void fix_orbits(self, double tree_work) except *
    cdef int _colour(self, int column) noexcept
    cdef void _refine(self, Partition partition) noexcept
    @cython.locals(differing=bint, differs=bint, cell=int)
    cdef bint _join_orbits(self, double limit) except -1
    cdef void _pass_bounds(self, int source, int target) except *
