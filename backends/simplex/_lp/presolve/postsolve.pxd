cimport cython

cdef int FIXED_COLUMN, FORCING_COLUMN, FORCING_ROW, SINGLETON_ROW, SUBSTITUTION, TIGHT_ROW
cdef int PARALLEL_ROW, PARALLEL_COLUMN, EQUIVALENCE


@cython.final
cdef class Solution:
    cdef Py_ssize_t height
    cdef public bint has_basis
    cdef double[::1] stack, x, duals, reduced_costs
    cdef int[::1] column_side, row_side

    cdef double pop(self) noexcept
    cdef int pop_index(self) noexcept
    cdef double pop_product(self, bint by_duals) noexcept
