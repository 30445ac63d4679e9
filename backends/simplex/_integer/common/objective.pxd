from libc cimport math

from linform.backends.simplex._integer cimport parameters

cdef double inf

cdef double rounded_bound(double bound, double offset, double step) noexcept
cpdef double cutoff_bound(double best, double offset, double step, double unit) noexcept
cdef double _margin(double steps, double offset_steps) noexcept
