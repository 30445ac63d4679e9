cimport cython

from linform.backends.simplex cimport _parameters as parameters
from linform.backends.simplex._linalg cimport raw_inline as raw
from linform.backends.simplex._linalg.sparse cimport Vector
from linform.backends.simplex._revised cimport codes
from linform.backends.simplex._revised.certificate cimport Certificate
from linform.backends.simplex._revised.pricing cimport Pricing
from linform.backends.simplex._revised.state cimport State

cdef double INFINITY


@cython.final
cdef class PrimalSimplex:
    cdef list owner
    cdef State state
    cdef Certificate certificate
    cdef Pricing pricing
    cdef Vector projected
    cdef double* reference
    cdef Py_ssize_t infeasible, stalled
    cdef double step

    cdef int run(self) except -1
    cdef void pivot_in(self, Py_ssize_t j)
    cdef void reset_reference(self) noexcept
    cdef void price_infeasibility(self) noexcept
    cdef void widen_violated_bounds(self) noexcept
    cdef void perturb(self) noexcept
    cdef inline double violation(self, Py_ssize_t j) noexcept
    cdef int iterate(self) except -1
    @cython.locals(count=Py_ssize_t)
    cdef void measure_edge(self, Py_ssize_t entering) noexcept
    cdef Py_ssize_t choose_leaving(self, Py_ssize_t entering, double direction, double smallest) noexcept
    cdef void move_basics(self, Py_ssize_t entering, double step) noexcept
    @cython.locals(degenerate=bint)
    cdef int take_step(self, Py_ssize_t position, Py_ssize_t entering, double direction) except -1
    cdef void update_weights(self, Py_ssize_t entering, double pivot) noexcept
