cimport cython

from linform.backends.simplex cimport _parameters as parameters
from linform.backends.simplex._linalg cimport raw_inline as raw
from linform.backends.simplex._linalg.raw_inline cimport Word
from linform.backends.simplex._linalg.sparse cimport Lines


@cython.final
cdef class RowEtas:
    cdef list owner
    cdef Py_ssize_t size, count, mirrored
    cdef Lines rows, columns
    cdef int* retired

    cdef int clear(self) except -1 nogil
    @cython.locals(used=Py_ssize_t)
    cdef int append(self, Py_ssize_t slot, Py_ssize_t length, double factor) except -1 nogil
    cdef void pop(self) noexcept nogil
    cdef int mirror(self) except -1 nogil
    cdef void gather(self, double* vector, Word* bits, bint sparse) noexcept nogil
    @cython.locals(slot=Py_ssize_t)
    cdef void gather_pairs(self, double* pairs) noexcept nogil
    @cython.locals(touched=Py_ssize_t, word=Py_ssize_t)
    cdef Py_ssize_t scatter(self, double* vector, Word* bits, double* inverse_pivot) except -1 nogil
    @cython.locals(touched=Py_ssize_t)
    cdef Py_ssize_t transposed_sparse(self, double* vector, Word* bits) noexcept nogil
    cdef void transposed_dense(self, double* vector) noexcept nogil
