cimport cython

cdef long long TRACE_FACTOR, TRACE_MASK


@cython.final
cdef class Partition:
    cdef int[::1] start, neighbour, order, place, size, marked, touched, queue, queued, trail
    cdef readonly int[::1] cell
    cdef long long[::1] weight, total
    cdef int touched_count, waiting, splits
    cdef long long trace
    cdef readonly long long work

    @cython.locals(end=int)
    cdef void load(self, int[::1] colours) noexcept
    cdef inline void enqueue(self, int cell) noexcept
    cdef void mark(self, int vertex, long long weight) noexcept
    cdef void isolate(self, int vertex) noexcept
    cpdef bint refine(self, int most_splits) noexcept
    cdef void split_touched(self) noexcept
    @cython.locals(previous=cython.longlong, part=int, largest=int)
    cdef void split(self, int cell) noexcept
    cdef void undo(self, int splits) noexcept
    cdef inline long long key(self, bint vertices, int place) noexcept
    cdef inline void swap(self, bint vertices, int first, int second) noexcept
    @cython.locals(below=int, above=int, place=int)
    cdef void sort(self, bint vertices, int start, int end) noexcept
