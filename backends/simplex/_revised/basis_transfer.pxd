cimport cython

from linform.backends.simplex cimport _parameters as parameters
from linform.backends.simplex._linalg cimport raw_inline as raw
from linform.backends.simplex._revised.driver cimport Driver
from linform.backends.simplex._revised.problem cimport Problem

cdef double INFINITY

cpdef Py_ssize_t match(
    const long long[::1] old_keys, const long long[::1] new_keys, Py_ssize_t first, int[::1] sources
) except -1
cdef void check(const int[::1] sources, Py_ssize_t size, Py_ssize_t old_size)
@cython.locals(pivots=Py_ssize_t)
cdef void pivot_out_removed(Driver driver, const int[::1] sources)
cdef void inherit_numbers(Problem problem, Problem old, const int[::1] sources)
