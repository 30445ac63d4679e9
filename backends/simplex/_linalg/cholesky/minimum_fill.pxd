cimport cython

from linform.backends.simplex._linalg.cholesky cimport native_inline as native

cdef int RESOLUTION


@cython.final
cdef class MinimumFill:
    cdef list owner
    cdef readonly object order
    cdef readonly Py_ssize_t remaining
    cdef Py_ssize_t vertices, used, capacity, buckets, stage, lowest, ordered, visits
    cdef long long stamp
    cdef double exponent
    cdef long long* marks
    cdef int* stages
    cdef int* lists
    cdef int* pivots
    cdef int* start
    cdef int* length
    cdef int* size
    cdef int* degree
    cdef int* elements
    cdef int* ring
    cdef int* bucket
    cdef int* following
    cdef int* preceding
    cdef int* first
    cdef int* first_of_hash

    cdef int* keep(self, values) except NULL
    @cython.locals(limit=double)
    cpdef double advance(self)
    cdef inline void rate(self, Py_ssize_t vertex, double joined) noexcept nogil
    cdef inline void insert(self, Py_ssize_t vertex) noexcept nogil
    cdef inline void remove(self, Py_ssize_t vertex) noexcept nogil
    cdef Py_ssize_t choose(self) noexcept nogil
    cdef void eliminate(self, Py_ssize_t pivot) noexcept nogil
    cdef void emit(self, Py_ssize_t vertex) noexcept nogil
    cdef void form_element(self, Py_ssize_t pivot) noexcept nogil
    cdef void measure_overlaps(self, Py_ssize_t pivot) noexcept nogil
    @cython.locals(outside=cython.longlong, checksum=cython.uint)
    cdef void update_lists(self, Py_ssize_t pivot) noexcept nogil
    cdef void merge_equals(self, Py_ssize_t pivot) noexcept nogil
    cdef inline bint equals_marked(self, Py_ssize_t vertex, Py_ssize_t marked) noexcept nogil
    cdef void finish_element(self, Py_ssize_t pivot) noexcept nogil
    cdef void compact(self) noexcept nogil
