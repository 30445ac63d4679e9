cimport cython

from linform.backends.simplex cimport _parameters as parameters
from linform.backends.simplex._linalg cimport raw_inline as raw
from linform.backends.simplex._revised cimport basis_transfer
from linform.backends.simplex._revised cimport codes
from linform.backends.simplex._revised cimport gil
from linform.backends.simplex._revised.driver cimport Driver
from linform.backends.simplex._revised.problem cimport Problem
from linform.backends.simplex._revised.snapshot cimport Snapshot
from linform.backends.simplex._revised.state cimport State

cdef double INFINITY


@cython.final
cdef class Engine:
    cdef readonly int rows, columns
    cdef readonly long long iterations
    cdef readonly double work
    cdef public bint careful, prefer_primal
    cdef bint cold, loaded, may_cross
    cdef double saved_bound, usual_work
    cdef object seed, stop
    cdef tuple matrix
    cdef list owner
    cdef Problem problem
    cdef State state
    cdef Driver driver
    cdef Snapshot snapshot
    cdef double* known_weight

    cdef void load_matrix(self, row_start, row_index, row_value)
    cdef void load_costs(self, const double[::1] c)
    cdef void load_bounds(self, Py_ssize_t first, Py_ssize_t count, const double[::1] lower, const double[::1] upper)
    cdef void bound_variable(self, Py_ssize_t j, double lower, double upper) noexcept
    cdef void start(self)
    @cython.locals(statuses="signed char[::1]")
    cdef void adopt_basis(self, State old, const int[::1] sources)

    cpdef void set_bounds(self, int j, double lower, double upper)
    cpdef void set_row_bounds(self, int i, double lower, double upper)
    cpdef void set_cost(self, int j, double cost)
    cpdef int solve(self, long long iteration_limit, double cutoff) except -1
    cpdef double objective(self) noexcept
    cpdef void get_x(self, double[::1] out)
    cpdef void get_duals(self, double[::1] out)
    cpdef void get_reduced_costs(self, double[::1] out)
    cpdef void get_farkas(self, double[::1] out)
    cpdef void get_ray(self, double[::1] out)
    cpdef void get_basis(self, signed char[::1] column_codes, signed char[::1] row_codes)
    cpdef void set_basis(self, const signed char[::1] column_codes, const signed char[::1] row_codes)
    cpdef void change_rows(self, row_start, row_index, row_value, const int[::1] sources)
    cpdef void inherit_basis(self, Engine other, const int[::1] sources)
    cpdef void save(self)
    cpdef void restore(self)
    cpdef int basic_variable(self, int position) except -1
    cpdef int inverse_row(self, int position, int[::1] index, double[::1] value) except -1


cdef int _code(State state, Py_ssize_t j) noexcept
cdef void _check_length(Py_ssize_t length, Py_ssize_t expected)
cdef void _check_index(Py_ssize_t index, Py_ssize_t size)
