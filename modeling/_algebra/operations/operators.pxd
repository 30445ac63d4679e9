cimport cython

from linform._algebra.operations cimport kernels, operands
from linform._algebra.operations.operands cimport Operand

cdef double NOT_A_NUMBER
cdef dict SENSES

@cython.final
cdef class Subject:
    cdef object symbol, left, right

@cython.locals(subject=Subject, one=Operand, other=Operand, first=Operand, second=Operand)
cpdef object apply(str symbol, object left, object right)
cpdef object expressions(object layout, object store, object terms)
cpdef object element(object store, object terms, Py_ssize_t place)
cdef object _total(object store, object terms)
cdef object _in_order_of(object layout, object table)
cdef Operand _read_beside(object thing, object other, Subject subject)
cdef bint _are_aligned(Operand left, Operand right) except -1
cdef object _compare(Operand left, Operand right, object store, object sense, object subject)
cdef object _product(Operand left, Operand right, object store)
