cimport cython
from libc cimport math

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.propagation.domain cimport Domain

cdef double inf


@cython.final
cdef class Pool:
    cdef Domain domain
    cdef int longest, length
    cdef readonly int count
    cdef double[::1] x, draft, error, value, limit, norm, signature
    cdef int[::1] listed, support, start, index, age
    cdef dict known
    cdef public double work

    cpdef void add(self, int column, double coefficient) noexcept
    @cython.locals(reach=double)
    cdef double allowance(self, int column, double error) noexcept
    cdef void add_literal(self, int literal, double coefficient) noexcept
    @cython.locals(kept=bint)
    cpdef bint finish(self, double limit) except -1
    @cython.locals(excess=double, magnitude=double)
    cdef double _tighten(self, double limit) noexcept
    @cython.locals(largest=double, size=double)
    cdef double _drop_small(self, double limit) noexcept
    @cython.locals(k=int, multiple=int, smallest=double)
    cdef double _whole_scale(self, double largest) noexcept
    cdef double _make_whole(self, double scale, double limit) noexcept
    @cython.locals(twin=int, norm=double, largest=double, length=int)
    cdef bint _store(self, double limit) except -1
    cdef void _reserve(self, int entries) except *
    @cython.locals(
        scores=double[::1], order=int[::1], chosen=int[::1], cut=int, latest=int[::1], earlier=int[::1], owner=int[::1],
        unit=double[::1], cosine=double[::1], largest=double,
    )
    cpdef select(self, int most, double parallelism)
    cdef double _score(self, int cut) noexcept


cdef double _distance_to_whole(double value) noexcept
