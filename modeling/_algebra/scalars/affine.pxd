cimport cython
from libc cimport math

from linform._storage cimport sparse_rows
from linform._storage cimport vectors_inline as vectors
from linform._storage.sparse_rows cimport Rows
from linform._storage.store cimport Page, Store

cdef int PAGE_SIZE, SHORT

@cython.no_gc
cdef class Affine:
    cdef readonly Store _store
    cdef Page _page
    cdef readonly double _coefficient, _constant
    cdef readonly int _column, _length

    @cython.final
    cdef void _set(self, Store store, int length, int column, double coefficient, double constant) noexcept
    @cython.final
    cdef void _share(self, Affine other) noexcept
    @cython.final
    @cython.locals(page=Page, size=Py_ssize_t, start=Py_ssize_t)
    cdef int _open(self, Py_ssize_t capacity, int scalings) except -1
    @cython.final
    @cython.locals(entry=int)
    cdef void _write(self, int[::1] columns, double[::1] values, Py_ssize_t at, double factor) noexcept
    @cython.final
    @cython.locals(scalings=int)
    cdef void _make_room(self, Affine source, Py_ssize_t extra)
    @cython.final
    cdef bint _can_append(self) noexcept
    @cython.final
    @cython.locals(shared=Affine)
    cdef int _canonicalize(self) except -1
    @cython.final
    cdef void _resize(self, int length) noexcept
    @cython.final
    cdef int _become_sum(self, Affine left, Affine right, double sign) except -1
    @cython.final
    @cython.locals(finite=bint, position=int)
    cdef int _become_multiple(self, Affine source, double factor, double divisor) except -1
    @cython.final
    cdef void _load(self, Store store, object columns, object values, double constant)
    cpdef Py_ssize_t _append_to(self, Rows rows, double lower, double upper, int sense) except -1
    @cython.locals(column_view="int[::1]", value_view="double[::1]")
    cpdef tuple _terms(self)
