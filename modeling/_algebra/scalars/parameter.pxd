cimport cython

from linform._algebra.scalars.expression cimport Linear
from linform._storage.store cimport Store

@cython.final
cdef class Parameter(Linear):
    pass

@cython.locals(parameter=Parameter)
cpdef Parameter parameter_at(Store store, Py_ssize_t column)
