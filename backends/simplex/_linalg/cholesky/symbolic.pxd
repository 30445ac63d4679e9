cimport cython

from linform.backends.simplex._linalg.cholesky cimport native_inline as native


@cython.final
cdef class Tree:
    cdef list owner
    cdef readonly object order, parents, counts
    cdef Py_ssize_t size
    cdef double flop_work, scatter_work, entry_work, row_work, supernode_work, solves
    cdef int* start
    cdef int* index
    cdef int* vertex
    cdef int* column
    cdef int* parent
    cdef int* count
    cdef int* first
    cdef int* ancestor

    cdef void find_parents(self) noexcept nogil
    cdef void renumber(self, int* number, int* free) noexcept nogil
    cdef void count_columns(self, int* last_leaf, int* last_first) noexcept nogil
    cdef inline double factor_work(self, double width, double below) noexcept nogil
    cdef inline double solve_work(self, double width, double below) noexcept nogil
    cdef inline double work(self, double width, double below) noexcept nogil
