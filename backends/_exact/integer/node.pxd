cimport cython
from libc cimport math

from linform.backends._exact.integer.domain cimport Domain
from linform.backends.simplex._revised cimport codes
from linform.backends.simplex._revised.engine cimport Engine

cdef double INFINITY, INTEGRALITY, LARGEST_VALUE, OVERSHOOT, TIE, LEAST_GAIN
cdef int RELIABLE, MOST_TRIALS, TRIAL_ITERATIONS, LOOKAHEAD


@cython.final
cdef class Node:
    cdef readonly Engine engine
    cdef readonly Domain domain
    cdef readonly object x_array
    cdef readonly double objective, bound, value
    cdef readonly Py_ssize_t column
    cdef bint ties_count
    cdef int[::1] integers, candidates
    cdef double[::1] x, y, loaded_lower, loaded_upper, saved_lower, saved_upper, scores, gains, counts

    @cython.locals(state=int)
    cpdef int solve(self, Py_ssize_t slot, double distance, double before) except -1
    cdef double cutoff(self) noexcept
    cpdef int relax(self) except -1
    cdef int run(self, long long iterations, double cutoff) except -1
    cdef bint proves_pruned(self, int outcome) except -1
    @cython.locals(count=Py_ssize_t)
    cdef Py_ssize_t find_candidates(self) noexcept
    @cython.locals(place=Py_ssize_t, trials=int, idle=int, best=double, score=double, j=Py_ssize_t)
    cdef int choose(self, Py_ssize_t count) except -1
    cdef void save(self)
    @cython.locals(gain=double, edge=double, reached=double)
    cdef double trial(self, Py_ssize_t j, int up)
    cdef void learn(self, Py_ssize_t slot, double distance, double gain) noexcept
    cdef double rate(self, Py_ssize_t slot) noexcept
    cdef double score(self, double down, double up) noexcept
