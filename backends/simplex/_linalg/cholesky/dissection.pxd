cimport cython

from linform.backends.simplex._linalg.cholesky cimport native_inline as native

cdef int SEPARATOR
cdef double EMPTY_SIDE


@cython.final
cdef class Graph:
    cdef list owner
    cdef readonly Py_ssize_t vertices
    cdef Py_ssize_t total, count, visits
    cdef double balance
    cdef int* start
    cdef int* index
    cdef int* strength
    cdef int* weight
    cdef int* heap
    cdef int* place
    cdef int* gain
    cdef int* history
    cdef int* weights

    cdef int* zeros(self, Py_ssize_t size) except NULL
    cpdef Graph coarsen(self, order, merged, Py_ssize_t heaviest)
    cdef void match(self, int* order, int* mate, Py_ssize_t heaviest) noexcept nogil
    cdef Py_ssize_t contract(self, int* mate, int* merged, int* start, int* index, int* strength, int* weight) noexcept nogil
    cpdef grow(self, Py_ssize_t seed)
    @cython.locals(patience=Py_ssize_t)
    cpdef double refine(self, sides, budget)
    cdef inline double cost(self) noexcept nogil
    cdef bint improve(self, int* side, int towards, Py_ssize_t patience) noexcept nogil
    cdef inline void move(self, int* side, Py_ssize_t vertex, int target) noexcept nogil
    @cython.locals(gain=int)
    cdef void enter(self, int* side, Py_ssize_t vertex, int other) noexcept nogil
    cdef void pull(self, int* side, Py_ssize_t vertex, int other) noexcept nogil
    cdef inline void lift(self, Py_ssize_t vertex, Py_ssize_t place) noexcept nogil
    cdef Py_ssize_t pop(self) noexcept nogil
