cimport cython
from libc cimport math

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.branching.reliability cimport Brancher
from linform.backends.simplex._integer.dense.depth_first cimport DepthFirst
from linform.backends.simplex._integer.propagation.domain cimport Domain
from linform.backends.simplex._integer.heuristics.diving cimport Diver
from linform.backends.simplex._integer.heuristics.rounding cimport Rounder
from linform.backends.simplex._integer.tree.nodes cimport Links, Nodes
from linform.backends.simplex._integer.relaxation.relaxation cimport Relaxation
from linform.backends.simplex._integer.symmetry.breaking cimport Breaker

cdef double inf
cdef int PRUNED, SOLVED, STOPPED, UNBOUNDED


@cython.final
cdef class Tree:
    cdef Relaxation relaxation
    cdef Domain domain
    cdef Brancher brancher
    cdef Rounder rounder
    cdef Diver diver
    cdef readonly Nodes nodes
    cdef Links links
    cdef readonly DepthFirst dense
    cdef long long node_limit
    cdef double enough, work_limit, warm_nodes, warm_work
    cdef public double dense_start
    cdef bint heuristics, endless, lazy
    cdef readonly bint unbounded
    cdef int[::1] path, mark, stack, paused
    cdef public Breaker breaker
    cdef double[::1] root_x
    cdef int depth, tip, stacked, pauses
    cdef readonly long long solved, unresolved, trickle_flows
    cdef readonly double work, iterations, rise, unresolved_bound
    cdef double allowance
    cdef readonly object sample

    cpdef void explore(self, long long node_limit, double work_limit, double enough) except *
    @cython.locals(warm=bint)
    cdef void _plunge(self, long long node_limit, double work_limit, double enough) except *
    cdef void _end_plunge(self) noexcept
    cdef int _stack(self, int node) except -1
    cdef void _store_basis(self, int node) except *
    cdef void _load_basis(self, int node) except *
    cdef void _reserve(self, int depth) except *
    cdef bint _move_to(self, int target) except -1
    cdef void _retreat(self) noexcept
    cdef void _append(self, int literal, double value, int mark) except *
    @cython.locals(result=int)
    cdef void _process(self, int node, bint first) except *
    cdef void _break_symmetry(self) except *
    @cython.locals(up_closed=bint, down_closed=bint, limit=double)
    cdef void _expand(self, int result, double bound) except *
    @cython.locals(link=int, parent=int)
    cdef bint _search_densely(self, double bound) except -1
    cdef int _branch(self, int parent, int literal, double value) except -1
    @cython.locals(rank=double)
    cdef void _leave_open(self, int link, double bound) except *
    cdef bint _fix_by_reduced_costs(self) except -1
    cdef bint _is_within_domain(self) noexcept
    @cython.locals(up=bint, up_first=bint)
    cdef void _split(self, int column, double value, double bound, double objective, double rank) except *
    cdef bint _add_lazy_rows(self, bint rejected) except -1
    cdef void _split_unbounded(self, double bound) except *
    cdef bint _close_leaf(self, double bound) except -1
    cdef void _solve_fixed(self, double bound) except *
    @cython.locals(k=int)
    cdef bint _is_fixed(self) noexcept
    cdef void _give_up(self, double bound) except *
    cdef bint _split_anywhere(self, double bound, bint even_if_whole) except -1
