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
    cdef Certificate certificate
    cdef Pricing pricing
    cdef Vector projected
    cdef double* reference
    cdef Py_ssize_t infeasible, stalled
    cdef double step

    cdef int run(self, State state) except -1 nogil
    cdef void pivot_in(self, State state, Py_ssize_t j)
    cdef void reset_reference(self, State state) noexcept nogil
    cdef void price_infeasibility(self, State state) noexcept nogil
    cdef void widen_violated_bounds(self, State state) noexcept nogil
    cdef void perturb(self, State state) noexcept nogil
    cdef inline double violation(self, State state, Py_ssize_t j) noexcept nogil
    cdef int iterate(self, State state) except -1 nogil
    @cython.locals(count=Py_ssize_t)
    cdef void measure_edge(self, State state, Py_ssize_t entering) noexcept nogil
    cdef Py_ssize_t choose_leaving(
        self, State state, Py_ssize_t entering, double direction, double smallest
    ) noexcept nogil
    cdef void move_basics(self, State state, Py_ssize_t entering, double step) noexcept nogil
    @cython.locals(degenerate=bint)
    cdef int take_step(self, State state, Py_ssize_t position, Py_ssize_t entering, double direction) except -1 nogil
    cdef void update_weights(self, State state, Py_ssize_t entering, double pivot) noexcept nogil
