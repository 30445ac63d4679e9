cimport cython
from libc cimport math

cdef double INFINITY, EPSILON, UNDERFLOW, PROGRESS, NOISE, SMALLEST, LARGEST, LARGEST_WHOLE
cdef int MOST_VISITS


@cython.final
cdef class Domain:
    cdef readonly Py_ssize_t rows, columns, size
    cdef readonly object lower_array, upper_array
    cdef Py_ssize_t head, waiting
    cdef double work
    cdef const int[::1] start, index, column_start, column_rows
    cdef const double[::1] value
    cdef double[::1] row_lower, row_upper, lower, upper, trail, reduced, error
    cdef signed char[::1] integer, queued
    cdef int[::1] queue

    cpdef void limit_objective(self, double cutoff)
    cpdef bint restrict(self, Py_ssize_t j, double lower, double upper) except -1
    @cython.locals(j=Py_ssize_t)
    cpdef void undo(self, Py_ssize_t size)
    cdef void enqueue(self, Py_ssize_t i) noexcept
    @cython.locals(possible=bint, visits=Py_ssize_t)
    cpdef bint propagate(self) except -1
    @cython.locals(unlimited=Py_ssize_t, k=Py_ssize_t, j=Py_ssize_t, a=double, least=double, size=double, widest=double)
    cdef bint propagate_side(self, Py_ssize_t i, double sign, double side) except -1
    @cython.locals(new=double, old=double, opposite=double)
    cdef bint limit_term(self, Py_ssize_t j, double a, double origin, double room) except -1
    @cython.locals(terms=Py_ssize_t, total=double, size=double, lost=double, reach=double)
    cpdef double dual_bound(self, const double[::1] y, double cost_weight)
    cdef void fix_by_reduced_costs(self, double bound)
