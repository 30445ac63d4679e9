cimport cython

from linform._algebra.scalars cimport expression
from linform._algebra.scalars.expression cimport Variable
from linform._storage cimport vectors_inline as vectors
from linform._storage.store cimport Store

cdef object LEAST_INDEX, GREATEST_INDEX
cdef dict NO_ROWS

cdef class Lookup:
    cdef readonly Store _store
    cdef readonly object _layout, _columns
    cdef vectors.Vector _column_vector
    cdef tuple _lengths
    cdef object _row_layout
    cdef public dict _known

    @cython.final
    cdef int _set(self, object layout, Store store, object columns, tuple shape) except -1
    @cython.final
    @cython.locals(row=Lookup, size=Py_ssize_t)
    cdef object _row(self, object key)
    @cython.final
    @cython.locals(parts=tuple, place=Py_ssize_t, axis=Py_ssize_t, length=Py_ssize_t, offset=Py_ssize_t)
    cdef Py_ssize_t _place(self, object key) except -2

@cython.locals(offset=Py_ssize_t)
cdef Py_ssize_t position(object index, Py_ssize_t length) except -2
