cimport cython

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.common.budget cimport Budget
from linform.backends.simplex._integer.conflicts.analysis cimport Analysis
from linform.backends.simplex._integer.conflicts.dual_proofs cimport DualProofs
from linform.backends.simplex._integer.propagation.domain cimport Domain


@cython.final
cdef class Learner:
    cdef Domain domain
    cdef Budget budget
    cdef readonly Analysis analysis
    cdef DualProofs proofs
    cdef double thinned_at
    cdef readonly double started, work, failures, earned

    cdef bint is_due(self) noexcept
    cdef bint _is_affordable(self) noexcept
    cdef void learn_from_propagation(self) except *
    cdef void learn_from_proof(
        self, double[::1] reduced, double[::1] error, double[::1] size, double limit, bint priced
    ) except *
    cdef bint is_crowded(self) noexcept
    @cython.locals(overdrawn=bint)
    cpdef bint settle(self) except -1
