from cpython cimport time

from linform.backends.simplex cimport _parameters as parameters
from linform.backends.simplex._revised.driver cimport Driver

cdef double kept_until

cdef int solve(Driver driver, double work, double cutoff, bint cold, bint prefer_primal, bint careful) except -1
