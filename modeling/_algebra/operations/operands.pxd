cimport cython

from linform._algebra.operations cimport kernels
from linform._algebra.scalars.expression cimport Linear

cdef object FLOAT, ndarray
cdef tuple VECTORS

@cython.final
cdef class Operand:
    cdef public object numbers
    cdef readonly object source, layout, expressions, store, origin

    cpdef object terms(self)
    cpdef object finite(self, object subject, double allowed=*)

@cython.locals(operand=Operand)
cdef Operand _operand(object source, object layout, object numbers, object expressions, object store)
cpdef Operand read(object thing, object subject, double absent=*, object beside=*)
cpdef object plain_cells(object thing)
cpdef object layout_with(tuple shape, Py_ssize_t size)
