cimport cython

from linform.backends.simplex._lp.presolve cimport parameters, postsolve
from linform.backends.simplex._lp.presolve.postsolve cimport Solution
from linform.backends.simplex._lp.presolve.rules cimport (
    divisibility, fixed_column, parallel, probing, propagation, row_activity, singleton_row, substitution, tightening
)
from linform.backends.simplex._lp.presolve.rules.clique_merging cimport CliqueMerging
from linform.backends.simplex._lp.presolve.rules.cliques cimport Cliques
from linform.backends.simplex._lp.presolve.rules.dominated_column cimport Dominance
from linform.backends.simplex._lp.presolve.rules.implied_bounds cimport ImpliedBounds
from linform.backends.simplex._lp.presolve.rules.parallel cimport Parallel
from linform.backends.simplex._lp.presolve.rules.probing cimport Probing
from linform.backends.simplex._lp.presolve.state cimport Lines, Problem

cdef int CLIQUES, DOMINANCE, PROBING, MERGING


@cython.final
cdef class Driver:
    cdef readonly Problem problem
    cdef object stop
    cdef readonly bint stopped
    cdef bint tightens_continuous
    cdef long long next_poll, search_start
    cdef double work_limit
    cdef double[::1] spent, allowed
    cdef int[::1] credit
    cdef readonly Parallel parallel
    cdef readonly ImpliedBounds primal_bounds, dual_bounds
    cdef Dominance dominance
    cdef Cliques cliques

    cpdef run(self)
    cpdef run_integer(self, double work_factor, bint merges)
    @cython.locals(binary=bint, fruitless=bint)
    cdef void probe(self, Probing prober, double work_factor)
    cdef bint may_search(self, int search, double work_factor) except -1
    cdef void account(self, int search, int found)
    cdef bint may_continue(self) except -1
    cdef void settle(self)
    cdef void visit_row(self, int row) noexcept
    cdef void catch_up(self, bint everywhere)
    cdef void merge_parallel(self, Lines lines)
    cdef void substitute(self)
    cdef void fix_dominated(self)
    cdef void use_cliques(self)
    @cython.locals(merging=CliqueMerging)
    cdef void merge_cliques(self)


cpdef extract(Problem problem, int[::1] position, int[::1] starts, int[::1] indices, double[::1] values)
cpdef undo(Solution solution)
