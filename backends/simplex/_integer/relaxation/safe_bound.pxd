cimport cython
from libc cimport math

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._revised.engine cimport Engine

cdef double inf


@cython.final
cdef class SafeBound:
    cdef object program, matrix
    cdef double cancelled, work
    cdef int[::1] start, index
    cdef double[::1] value, row_lb, row_ub, multiplier, cost, x, reduced, error, terms

    cdef void _follow(self, Engine engine) except *
    cpdef double objective(self, Engine engine, double[::1] bound) except? -1
    cpdef double tolerant_objective(self, Engine engine, double[::1] bound) except? -1
    cpdef bint proves_infeasible(self, Engine engine, double[::1] bound) except -1
    cdef double combine(self, Engine engine, double[::1] bound, bint priced) except? -1
    @cython.locals(sure=double)
    cdef void get_reduced_costs(self, double[::1] bound, double[::1] out) noexcept
    @cython.locals(largest=double)
    cdef void _drop_faint(self, double share) noexcept
    cdef double _sum(self, double[::1] bound, double weight) noexcept
    cdef double _sum_rows(self, double[::1] bound, double weight) noexcept
    @cython.locals(error=double, side=double)
    cdef double _add_row(self, int row, double[::1] bound) noexcept
    @cython.locals(least=double, x=double)
    cdef double _least_term(self, int column, double lower, double upper) noexcept


cdef double _round_off(double total, double term) noexcept
cdef bint _is_exact(double number) noexcept
