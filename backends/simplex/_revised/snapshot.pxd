cimport cython

from linform.backends.simplex._linalg cimport raw_inline as raw
from linform.backends.simplex._revised.state cimport State


@cython.final
cdef class Snapshot:
    cdef list owner
    cdef Py_ssize_t free_count, generation, updates
    cdef double excess
    cdef double* lower
    cdef double* upper
    cdef double* far_lower
    cdef double* far_upper
    cdef double* reduced
    cdef double* move
    cdef double* value
    cdef int* free
    cdef int* position
    cdef int* basic
    cdef double* x
    cdef double* weight

    cdef int save(self, State state) except -1 nogil
    cdef void transfer(self, State state, bint saving) noexcept nogil
    cdef void mark_factors(self, State state) noexcept nogil
    cdef bint restore(self, State state) except -1 nogil


cdef void _transfer_reals(double* kept, double* live, Py_ssize_t count, bint saving) noexcept nogil
cdef void _transfer_ints(int* kept, int* live, Py_ssize_t count, bint saving) noexcept nogil
