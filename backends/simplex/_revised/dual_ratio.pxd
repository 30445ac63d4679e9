cimport cython

from linform.backends.simplex cimport _parameters as parameters
from linform.backends.simplex._linalg cimport raw_inline as raw
from linform.backends.simplex._revised.state cimport State

cdef double INFINITY


@cython.final
cdef class DualRatioTest:
    cdef list owner
    cdef Py_ssize_t count, flip_count
    cdef double pivot
    cdef bint backwards
    cdef int* place
    cdef double* size
    cdef double* step
    cdef double* fall
    cdef int* flips

    @cython.locals(count=Py_ssize_t)
    cdef Py_ssize_t choose(self, State state, double sign, double slope, double smallest) noexcept nogil
    @cython.locals(count=Py_ssize_t)
    cdef void gather(self, State state, double sign, double smallest) noexcept nogil
    @cython.locals(reach=double, kept=Py_ssize_t)
    cdef void keep_reachable(self, State state, double sign, double slope) noexcept nogil
    @cython.locals(count=Py_ssize_t, kept=Py_ssize_t, total=double, trial=double)
    cdef double find_critical(self, double slope) noexcept nogil
    cdef Py_ssize_t find_stable(self, State state, double critical) noexcept nogil
