cimport cython

from linform.backends.simplex._integer.common.budget cimport Budget
from linform.backends.simplex._integer.conflicts.analysis cimport Analysis
from linform.backends.simplex._integer.conflicts.dual_proofs cimport DualProofs
from linform.backends.simplex._integer.propagation.domain cimport Domain

cdef double LEARNING_WORK, LEARNING_SHARE, EARNED_LEARNING_SHARE, NOGOOD_PREMISES_SHARE, ANALYSIS_WORK
cdef double ANALYSIS_WORK_PER_NONZERO
cdef int NOGOOD_PREMISES


@cython.final
cdef class Learner:
    cdef Domain domain
    cdef Budget budget
    cdef readonly Analysis analysis
    cdef DualProofs proofs
    cdef readonly double started, work, failures, earned

    cdef bint is_due(self) noexcept
    cdef void learn_from_propagation(self) except *
    cdef void learn_from_proof(
        self, double[::1] reduced, double[::1] error, double[::1] size, double limit, bint priced
    ) except *
    cdef bint is_crowded(self) noexcept
    cpdef bint settle(self) except -1
