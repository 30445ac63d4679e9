cimport cython
from libc cimport math

from linform.backends.simplex cimport _parameters as parameters
from linform.backends.simplex._linalg cimport raw_inline as raw
from linform.backends.simplex._linalg.matrix cimport Matrix

cdef double INFINITY

@cython.locals(bounded=double)
cdef double power_of_two(double number) noexcept
cdef double middle(double smallest, double largest) noexcept


@cython.final
cdef class Problem(Matrix):
    cdef double* cost
    cdef double* lower
    cdef double* upper
    cdef double* scale
    cdef double* far_lower
    cdef double* far_upper
    cdef double cost_scale, largest_bound
    cdef bint has_far

    @cython.locals(least=double, most=double)
    cdef void choose_scales(self)
    cdef void scale_new_rows(self)
    cdef void scale_matrix(self) noexcept
    @cython.locals(far_below=bint, far_above=bint)
    cdef void set_bounds(self, Py_ssize_t j, double lower, double upper) noexcept nogil
    cdef double given_lower(self, Py_ssize_t j) noexcept nogil
    cdef double given_upper(self, Py_ssize_t j) noexcept nogil
    @cython.locals(logarithms=double)
    cdef void normalise_bounds(self) noexcept
    cdef void normalise_costs(self) noexcept
