cimport cython

from linform.backends.simplex._integer cimport parameters


@cython.final
cdef class Nogoods:
    cdef readonly int count
    cdef readonly int[::1] start, literal
    cdef readonly double[::1] value
    cdef int dues, freshes
    cdef double work
    cdef int[::1] first, next, due, fresh
    cdef double[::1] bound, uses

    cdef void add(self, int[::1] literals, double[::1] values, int first, int last) except *
    cdef int entry(self, int watch) noexcept
    cdef inline void _watch(self, int watch) noexcept
    cdef inline bint _holds(self, int entry) noexcept
    cdef inline bint _is_impossible(self, int entry) noexcept
    cdef inline int _open_entry(self, int nogood) noexcept
    @cython.locals(previous=int, other=int)
    cdef void wake(self, int literal) noexcept
    cdef void revisit(self) noexcept
    cdef bint is_crowded(self) noexcept
    cdef void settle(self) except *
    cdef void thin(self) except *
    @cython.locals(start=int[::1])
    cdef void _keep(self, int[::1] kept) except *
