cimport cython

from linform.backends.simplex._integer cimport parameters

cdef double inf
cdef int BASIC


@cython.final
cdef class Links:
    cdef int[::1] parent, literal, depth, references, chosen
    cdef double[::1] value
    cdef readonly int used
    cdef int free

    cpdef int extend(self, int parent, int literal, double value) except -1
    cdef void hold(self, int link) noexcept
    cdef void release(self, int link) noexcept


@cython.final
cdef class Nodes:
    cdef readonly Links links
    cdef int[::1] link, heap, place
    cdef double[::1] bound, rank, origin, distance
    cdef readonly double[::1] binding
    cdef readonly int waiting, used
    cdef int free, width, places
    cdef signed char[::1] codes
    cdef readonly signed char[::1] column_codes, row_codes
    cdef unsigned char[:, ::1] bases

    cpdef int create(self, int link, double bound, double rank, double origin, double distance) except -1
    cdef void _grow(self) except *
    cpdef void discard(self, int node) noexcept
    @cython.locals(packed=int)
    cpdef void store_basis(self, int node) noexcept
    cpdef bint load_basis(self, int node) noexcept
    cpdef double least_bound(self) noexcept
    cdef inline bint _precedes(self, int first, int second) noexcept
    cpdef void push(self, int node) noexcept
    cpdef int pop(self) noexcept
    @cython.locals(place=int)
    cpdef bint take(self, int node) noexcept
    cpdef void prune(self, double cutoff) noexcept
