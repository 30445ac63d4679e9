cimport cython

from linform._algebra.scalars cimport expression
from linform._algebra.scalars.expression cimport Variable
from linform._storage.store cimport Store

cdef object LEAST_INDEX, GREATEST_INDEX

cdef class Lookup:
    cdef Store _owner
    cdef const int[::1] _column_view
    cdef tuple _lengths
    cdef public dict _known

    @cython.final
    @cython.locals(parts=tuple, place=Py_ssize_t, axis=Py_ssize_t, length=Py_ssize_t, offset=Py_ssize_t)
    cdef Py_ssize_t _place(self, object key) except -2

@cython.locals(offset=Py_ssize_t)
cdef Py_ssize_t position(object index, Py_ssize_t length) except -2
