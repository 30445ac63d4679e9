cimport cython
from libc cimport math

from linform.backends.simplex cimport _parameters as parameters
from linform.backends.simplex._linalg cimport raw_inline as raw


@cython.final
cdef class Pricing:
    cdef list owner
    cdef Py_ssize_t size, count, target
    cdef double cutoff
    cdef bint scanning
    cdef double* violation
    cdef double* weight
    cdef double* sample
    cdef int* shortlist
    cdef int* listed

    cdef void reset_weights(self) noexcept nogil
    cdef void postpone(self, Py_ssize_t i) noexcept nogil
    @cython.locals(count=Py_ssize_t, new=bint)
    cdef void offer(self, int* index, Py_ssize_t changed) noexcept nogil
    @cython.locals(count=Py_ssize_t, new=bint)
    cdef void rebuild_shortlist(self) noexcept nogil
    @cython.locals(count=Py_ssize_t, stays=bint)
    cdef void shorten(self) noexcept nogil
    cdef Py_ssize_t choose(self) noexcept nogil
    cdef Py_ssize_t scan_all(self) noexcept nogil
    @cython.locals(count=Py_ssize_t, stays=bint)
    cdef Py_ssize_t scan_shortlist(self) noexcept nogil
