cimport cython

from linform.backends.simplex cimport _parameters as parameters
from linform.backends.simplex._linalg cimport raw_inline as raw

cdef int LARGEST_INDEX


@cython.final
cdef class Vector:
    cdef list owner
    cdef Py_ssize_t size, count
    cdef double density
    cdef double* value
    cdef int* index

    cdef void clear(self) noexcept nogil
    cdef void set_unit(self, Py_ssize_t place) noexcept nogil
    cdef void assign(self, Vector other, double factor) noexcept nogil
    @cython.locals(count=Py_ssize_t)
    cdef void find_nonzeros(self) noexcept nogil
    cdef double squared_norm(self) noexcept nogil


@cython.final
cdef class Lines:
    cdef list owner, entries
    cdef Py_ssize_t capacity, used
    cdef int* start
    cdef int* end
    cdef int* limit
    cdef int* index
    cdef double* value

    cdef int reserve(self, Py_ssize_t extra) except -1 nogil
    cdef int grow(self, Py_ssize_t extra) except -1 with gil
    cdef int widen(self, Py_ssize_t line, Py_ssize_t extra) except -1 nogil
    cdef void empty(self, Py_ssize_t line) noexcept nogil
    cdef int append(self, Py_ssize_t line, Py_ssize_t index, double value) except -1 nogil
    cdef int transpose(self, Lines source, Py_ssize_t size, Py_ssize_t spare) except -1 nogil
