cimport cython

from linform.backends.simplex cimport _parameters as parameters
from linform.backends.simplex._linalg.sparse cimport Vector
from linform.backends.simplex._revised cimport codes
from linform.backends.simplex._revised.certificate cimport Certificate
from linform.backends.simplex._revised.dual_ratio cimport DualRatioTest
from linform.backends.simplex._revised.pricing cimport Pricing
from linform.backends.simplex._revised.state cimport State

cdef double INFINITY


@cython.final
cdef class DualSimplex:
    cdef State state
    cdef Certificate certificate
    cdef Pricing pricing
    cdef DualRatioTest ratio_test
    cdef Vector tau, flipped
    cdef double cutoff
    cdef Py_ssize_t perturbations, stalled

    cdef int run(self, double cutoff, bint cold) except -1
    cdef void pivot_out(self, Py_ssize_t j)
    cdef bint needs_phase_one(self) noexcept
    @cython.locals(below=bint, above=bint)
    cdef void substitute_bounds(self) noexcept
    cdef void perturb(self, double size) noexcept
    cdef void make_dual_feasible(self) noexcept
    cdef int optimise(self) except -1
    cdef inline double violation(self, Py_ssize_t i) noexcept
    cdef int iterate(self) except -1
    cdef int give_up_row(self, Py_ssize_t position, double distance) noexcept
    @cython.locals(degenerate=bint, growth=double)
    cdef int take_step(self, Py_ssize_t position, Py_ssize_t entering, double sign, double bound) except -1
    cdef int flip(self) except -1
    cdef void update_basics(self, Py_ssize_t position, double step) noexcept
