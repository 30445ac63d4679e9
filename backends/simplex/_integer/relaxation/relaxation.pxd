cimport cython
from libc cimport math

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.common cimport objective
from linform.backends.simplex._revised.engine cimport Engine
from linform.backends.simplex._integer.propagation.domain cimport Domain
from linform.backends.simplex._integer.propagation.choices cimport ChoicePropagator
from linform.backends.simplex._integer.common.budget cimport Budget
from linform.backends.simplex._integer.conflicts.learner cimport Learner
from linform.backends.simplex._integer.relaxation.safe_bound cimport SafeBound

cdef double inf
cdef int FAILED, PRUNED, SOLVED, UNBOUNDED, UNFINISHED


@cython.final
cdef class Relaxation:
    cdef readonly object run, program, x_array, reduced_array
    cdef readonly Budget budget
    cdef Engine engine
    cdef readonly Domain domain
    cdef ChoicePropagator choices
    cdef readonly Learner learner
    cdef SafeBound check
    cdef bint safe
    cdef double check_work
    cdef readonly int columns, fractionals
    cdef readonly double offset, step, objective, cutoff
    cdef int[::1] integers, locks, fractional
    cdef double[::1] cost, x, reduced

    @cython.locals(cutoff=double)
    cpdef void update_cutoff(self) except *
    cpdef double rounded_bound(self, double bound) noexcept
    @cython.locals(result=int)
    cpdef int solve(self, double iteration_limit=*) except -1
    @cython.locals(priced=bint)
    cdef void _learn(self) except *
    @cython.locals(bound=double[::1])
    cdef int _conclude(self, int result, bint tolerant) except -1
    cpdef bint propagate(self) except -1
    cdef int blocking_choice(self) except -2
    cdef void _read_point(self) except *
    cdef void _pass_bounds(self) except *
    cdef int save(self) except -1
    cdef void restore(self, int mark) except *
    cdef void _find_fractional(self) noexcept
    cpdef bint offer(self, point) except -1
    cpdef void read_reduced_costs(self) except *
    cpdef void fix_by_reduced_costs(self, double[::1] x, double[::1] reduced, double bound) except *
