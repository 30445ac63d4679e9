cimport cython

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._revised cimport codes
from linform.backends.simplex._revised.engine cimport Engine

cdef double inf
cdef int FAILED, PRUNED, SOLVED, STOPPED, UNBOUNDED, UNFINISHED


@cython.final
cdef class Budget:
    cdef readonly object settings
    cdef readonly long long iterations
    cdef public double work, work_limit
    cdef double iteration_limit, running, next_poll

    cdef bint is_over(self) except -1
    cpdef int solve(self, Engine engine, double limit, double cutoff) except -1
