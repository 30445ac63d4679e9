cimport cython

from linform.backends.simplex cimport _parameters as parameters
from linform.backends.simplex._revised cimport codes
from linform.backends.simplex._revised.accuracy cimport Accuracy
from linform.backends.simplex._revised.certificate cimport Certificate
from linform.backends.simplex._revised.dual cimport DualSimplex
from linform.backends.simplex._revised.primal cimport PrimalSimplex
from linform.backends.simplex._revised.problem cimport Problem
from linform.backends.simplex._revised.snapshot cimport Snapshot
from linform.backends.simplex._revised.state cimport State

cdef double INFINITY


@cython.final
cdef class Driver:
    cdef State state
    cdef Certificate certificate
    cdef DualSimplex dual
    cdef PrimalSimplex primal
    cdef Accuracy accuracy
    cdef Snapshot best
    cdef bint in_dual
    cdef double bound

    cdef int solve(self, double cutoff, bint cold, bint prefer_primal, bint careful) except -1 nogil
    @cython.locals(has_ray=bint, feasible=bint)
    cdef int alternate(self, State state, double cutoff, bint cold, bint prefer_primal) except -1 nogil
    @cython.locals(nearest=double)
    cdef bint admit_large_bounds(self, State state, Problem problem, int outcome) noexcept nogil
    cdef int relax(self, State state, int attempt) except -1 nogil
    @cython.locals(kept=bint, interrupted=bint)
    cdef int polish(self, State state) except -1 nogil
    cdef int keep_best(self) except -1 with gil
