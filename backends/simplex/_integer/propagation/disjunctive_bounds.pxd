cimport cython

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.propagation.choices cimport ChoicePropagator
from linform.backends.simplex._integer.propagation.domain cimport Domain


@cython.locals(domain=Domain, reached=double[::1], probe=int[::1], shared=int[::1], progress=bint,
               probes=int, count=int, value=int, literal=int)
cpdef void tighten_disjunctively(ChoicePropagator choices, double work) except *
@cython.locals(domain=Domain)
cdef bint _try(ChoicePropagator choices, int side) except -1
