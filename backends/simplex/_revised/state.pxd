cimport cython

from linform.backends.simplex cimport _parameters as parameters
from linform.backends.simplex._linalg cimport raw_inline as raw
from linform.backends.simplex._linalg.factors cimport Factors
from linform.backends.simplex._linalg.sparse cimport Vector
from linform.backends.simplex._revised cimport codes
from linform.backends.simplex._revised.pivot_row cimport PivotRow
from linform.backends.simplex._revised.pricing cimport Pricing
from linform.backends.simplex._revised.problem cimport Problem

cdef double INFINITY
cdef int MULTIPLIER, MODULUS


@cython.final
cdef class State:
    cdef list owner
    cdef Problem problem
    cdef Factors factors
    cdef PivotRow row
    cdef Pricing row_pricing
    cdef Vector column, rho, full
    cdef object stop
    cdef Py_ssize_t rows, size, free_count, phase, repairs, postponed, polls_due
    cdef long long iterations, iteration_limit, random_state
    cdef double primal_tolerance, dual_tolerance, objective, next_poll, solve_began
    cdef bint keep_factors, factors_stale, duals_stale, primal_stale, costs_modified, bounds_modified
    cdef double* cost
    cdef double* lower
    cdef double* upper
    cdef double* reduced
    cdef double* move
    cdef double* value
    cdef int* free
    cdef int* position
    cdef int* basic
    cdef double* x
    cdef double* basic_lower
    cdef double* basic_upper

    cdef void take_logical_basis(self) noexcept nogil
    cdef double random(self) noexcept nogil
    cdef double work(self) noexcept nogil
    cdef int poll(self) except -1 nogil
    cdef bint must_stop(self) except -1 with gil
    cdef void begin_solve(self, long long iteration_limit) noexcept nogil
    @cython.locals(free=bint)
    cdef void place(self, Py_ssize_t j, double side) noexcept nogil
    cdef void set_bounds(self, Py_ssize_t j, double lower, double upper) noexcept nogil
    cdef void restore_bounds(self) noexcept nogil
    cdef void restore_costs(self) noexcept nogil
    cdef void shift_cost(self, Py_ssize_t j, double amount) noexcept nogil
    cdef void make_basic(self, Py_ssize_t j, Py_ssize_t position) noexcept nogil
    cdef void make_nonbasic(self, Py_ssize_t j, double side) noexcept nogil
    cdef int exchange(self, Py_ssize_t position, Py_ssize_t entering, double side, double step) except -1 nogil
    cdef void force_exchange(self, Py_ssize_t position, Py_ssize_t entering, double side)
    @cython.locals(risky=bint)
    cdef bint postpones(self, double pivot) noexcept nogil
    @cython.locals(fresh=bint)
    cdef double smallest_pivot(self) noexcept nogil
    cdef int compare_pivots(self, double by_column, double by_row) noexcept nogil
    cdef void distrust_factors(self) noexcept nogil
    cdef int factorise(self) except -1 nogil
    cdef int refresh_duals(self) except -1 nogil
    cdef void solve_duals(self) noexcept nogil
    cdef int refresh(self) except -1 nogil
    cdef void negate_nonbasic_sum(self) noexcept nogil
    cdef double value_of(self, Py_ssize_t j) noexcept nogil
    cdef double compute_objective(self) noexcept nogil
    cdef double primal_infeasibility(self) noexcept nogil
    cdef double dual_violation(self, Py_ssize_t j) noexcept nogil
    cdef double dual_infeasibility(self) noexcept nogil
