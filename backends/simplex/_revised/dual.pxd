cimport cython

from linform.backends.simplex cimport _parameters as parameters
from linform.backends.simplex._linalg cimport raw_inline as raw
from linform.backends.simplex._linalg.sparse cimport Vector
from linform.backends.simplex._revised cimport codes
from linform.backends.simplex._revised.certificate cimport Certificate
from linform.backends.simplex._revised.dual_ratio cimport DualRatioTest
from linform.backends.simplex._revised.pricing cimport Pricing
from linform.backends.simplex._revised.state cimport State

cdef double INFINITY


@cython.final
cdef class DualSimplex:
    cdef Certificate certificate
    cdef Pricing pricing
    cdef DualRatioTest ratio_test
    cdef Vector tau, flipped
    cdef double cutoff
    cdef Py_ssize_t perturbations, stalled

    cdef int run(self, State state, double cutoff, bint cold) except -1 nogil
    cdef void pivot_out(self, State state, Py_ssize_t j)
    cdef bint needs_phase_one(self, State state) noexcept nogil
    @cython.locals(below=bint, above=bint)
    cdef void substitute_bounds(self, State state) noexcept nogil
    cdef void perturb(self, State state, double size) noexcept nogil
    cdef void make_dual_feasible(self, State state) noexcept nogil
    cdef int optimise(self, State state) except -1 nogil
    cdef inline double violation(self, State state, Py_ssize_t i) noexcept nogil
    cdef int iterate(self, State state) except -1 nogil
    cdef int give_up_row(self, State state, Py_ssize_t position, double distance) noexcept nogil
    @cython.locals(degenerate=bint, growth=double)
    cdef int take_step(
        self, State state, Py_ssize_t position, Py_ssize_t entering, double sign, double bound
    ) except -1 nogil
    cdef int flip(self, State state) except -1 nogil
    cdef void update_basics(self, State state, Py_ssize_t position, double step) noexcept nogil
