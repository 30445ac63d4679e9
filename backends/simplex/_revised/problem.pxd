cimport cython
from libc cimport math

from linform.backends.simplex._linalg cimport raw_inline as raw
from linform.backends.simplex._linalg.sparse cimport Vector

cdef int GEOMETRIC_PASSES
cdef double INFINITY, WELL_SCALED, WIDEST_RANGE, HORIZON

cdef double power_of_two(double number) noexcept
cdef double middle(double smallest, double largest) noexcept


@cython.final
cdef class Problem:
    cdef list owner
    cdef Py_ssize_t rows, columns, size, nonzeros
    cdef int* start
    cdef int* index
    cdef double* value
    cdef double* cost
    cdef double* lower
    cdef double* upper
    cdef double* scale
    cdef double* far_lower
    cdef double* far_upper
    cdef double cost_scale, horizon
    cdef bint has_far

    cdef void load(self, const int[::1] row_start, const int[::1] row_index, const double[::1] row_value)
    @cython.locals(least=double, most=double)
    cdef void choose_scales(self)
    cdef void scale_new_rows(self)
    cdef void scale_matrix(self) noexcept
    cdef void set_bounds(self, Py_ssize_t j, double lower, double upper) noexcept
    cdef double given_lower(self, Py_ssize_t j) noexcept
    cdef double given_upper(self, Py_ssize_t j) noexcept
    @cython.locals(logarithms=double)
    cdef void normalise_bounds(self) noexcept
    cdef void normalise_costs(self) noexcept
    cdef void unpack(self, Py_ssize_t variable, Vector target) noexcept
    cdef void add_column(self, Py_ssize_t variable, double multiple, double* target) noexcept
    cdef double dot(self, Py_ssize_t variable, double* dense) noexcept
    @cython.locals(total=double)
    cdef double absolute_dot(self, Py_ssize_t variable, double* dense) noexcept
