cimport cython

from linform.backends.simplex._linalg.cholesky cimport native_inline as native

cdef int WEIGHTS


@cython.final
cdef class Newton:
    cdef readonly object places, matrix
    cdef object factor, budget, apart, apart_places, weights, column_places
    cdef Py_ssize_t size, columns, pairs, lower_end, upper_start, upper_end
    cdef double pass_work
    cdef int* start
    cdef int* index
    cdef int* place
    cdef double* value
    cdef double* weight

    @cython.locals(worst_primal=double, worst_dual=double, total=double)
    cpdef measure(self, point, sides, residuals)
    @cython.locals(worst=double)
    cpdef double measure_bounds(self, point, room, double rounding)
    cpdef factorise(self, point, free, double primal_shift, double dual_shift)
    cpdef ratio_test(self, values, changes, double longest)
    cpdef weigh(self, values, changes, corrections, double least)
    cpdef add(self, values, double multiple, changes)
    cpdef double mean_product(self, point, direction, double primal_step, double dual_step)
    cpdef aim(self, point, direction, double primal_step, double dual_step, double low, double high, targets)
