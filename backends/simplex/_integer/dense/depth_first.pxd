cimport cython
from libc cimport math

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.branching.reliability cimport Brancher
from linform.backends.simplex._integer.dense.loading cimport Loader
from linform.backends.simplex._integer.dense.tableau cimport Tableau
from linform.backends.simplex._integer.relaxation.relaxation cimport Relaxation

cdef double inf
cdef int FAILED, PRUNED, SOLVED, UNFINISHED


@cython.final
cdef class DepthFirst:
    cdef Relaxation relaxation
    cdef Brancher brancher
    cdef Loader loader
    cdef list tableaux
    cdef tuple room
    cdef int columns, length, row
    cdef bint up_first
    cdef double entries, due, bound, rising, falling, up, down
    cdef readonly long long nodes
    cdef readonly double work
    cdef signed char[::1] integer
    cdef int[::1] literal
    cdef double[::1] value, waiting, origin, distance, inverse, point

    @cython.locals(entries=double)
    cdef bint is_promising(self, double node_work) except -1
    @cython.locals(tableau=Tableau, depth=int, most=int, nodes=cython.longlong, j=int, result=int)
    cdef void search(self, double cutoff, long long node_limit, double work_limit) except *
    cdef void _make_room(self, int rows, int columns) except *
    cdef Tableau _tableau(self, int depth)
    cdef inline double _collect(self, Tableau tableau) noexcept
    cdef int _solve(self, Tableau tableau, double cutoff) noexcept
    @cython.locals(j=Py_ssize_t)
    cdef void _fix_columns(self, Tableau tableau, double room) noexcept
    cdef inline bint _is_integer(self, int variable) noexcept
    cdef inline void _measure(self, Tableau tableau, Py_ssize_t row) noexcept
    @cython.locals(fixings=int)
    cdef int _choose(self, Tableau tableau, double room) noexcept
    @cython.locals(i=Py_ssize_t)
    cdef void _drop_rows(self, Tableau tableau, double room) noexcept
    @cython.locals(up=bint)
    cdef void _split(self, Tableau tableau, Tableau child) noexcept
    @cython.locals(k=int)
    cdef void _backtrack(self) noexcept
