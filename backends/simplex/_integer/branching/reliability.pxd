cimport cython
from libc cimport math

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.conflicts.analysis cimport Analysis
from linform.backends.simplex._integer.propagation.domain cimport Domain
from linform.backends.simplex._integer.relaxation.relaxation cimport Relaxation

cdef double inf
cdef int PRUNED, SOLVED, UNFINISHED


@cython.final
cdef class Brancher:
    cdef Relaxation relaxation
    cdef Analysis analysis
    cdef double[::1] gain, gains, inferences, failures, trials, noise, value, priority
    cdef int[::1] candidate
    cdef int total, column
    cdef readonly double work, iterations
    cdef double at, up_bound, down_bound, estimate, proven

    cdef void record_gain(self, int literal, double distance, double gain) noexcept
    cdef void record_trial(self, int literal, int inferences, bint failed) noexcept
    cdef double pseudocost(self, int literal) noexcept
    cdef double _score(self, int column, double up, double down) noexcept
    cdef double predicted_rise(self) noexcept
    cdef void choose(self, double trust, int iteration_limit) except *
    @cython.locals(score=double, pruned=bint)
    cdef void _try_candidates(self, int count, double best, int iteration_limit) except *
    cdef void _try_child(self, int literal, double value, double objective, int iteration_limit) except *
