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
    cdef Py_ssize_t rows, size, free_count, phase, repairs, postponed
    cdef long long iterations, iteration_limit, random_state
    cdef double primal_tolerance, dual_tolerance, objective, next_poll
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

    cdef void take_logical_basis(self) noexcept
    cdef double random(self) noexcept
    cdef double work(self) noexcept
    cdef int poll(self) except -1
    @cython.locals(free=bint)
    cdef void place(self, Py_ssize_t j, double side) noexcept
    cdef void set_bounds(self, Py_ssize_t j, double lower, double upper) noexcept
    cdef void restore_bounds(self) noexcept
    cdef void restore_costs(self) noexcept
    cdef void shift_cost(self, Py_ssize_t j, double amount) noexcept
    cdef void make_basic(self, Py_ssize_t j, Py_ssize_t position) noexcept
    cdef void make_nonbasic(self, Py_ssize_t j, double side) noexcept
    cdef int exchange(self, Py_ssize_t position, Py_ssize_t entering, double side, double step) except -1
    cdef void force_exchange(self, Py_ssize_t position, Py_ssize_t entering, double side)
    @cython.locals(risky=bint)
    cdef bint postpones(self, double pivot) noexcept
    @cython.locals(fresh=bint)
    cdef double smallest_pivot(self) noexcept
    cdef int compare_pivots(self, double by_column, double by_row) noexcept
    cdef void distrust_factors(self) noexcept
    cdef void factorise(self)
    cdef void refresh_duals(self)
    cdef void solve_duals(self) noexcept
    cdef void refresh(self)
    cdef void negate_nonbasic_sum(self) noexcept
    cdef double value_of(self, Py_ssize_t j) noexcept
    cdef double compute_objective(self) noexcept
    cdef double primal_infeasibility(self) noexcept
    cdef double dual_violation(self, Py_ssize_t j) noexcept
    cdef double dual_infeasibility(self) noexcept
