cimport cython

from linform._algebra.scalars cimport expression
from linform._algebra.scalars.constraint cimport Constraint
from linform._algebra.scalars.expression cimport Linear, Variable
from linform._storage.store cimport Store

cdef double INFINITY
cdef int BINARY, PARAMETRIC, RELATION

cdef class Builder:
    cdef readonly Store _store
    cdef public object _directory

    @cython.final
    cdef int _require_free(self, object name) except -1
    @cython.final
    @cython.locals(code=int, low=object, high=object, lower=double, upper=double)
    cdef Variable _add_variable(self, object name, object lb, object ub, object kind)
    @cython.final
    @cython.locals(position=Py_ssize_t, special=int)
    cdef bint _add_plain(self, Constraint constraint, object name) except -1
