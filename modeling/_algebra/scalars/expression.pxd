cimport cython
from libc cimport math

from linform._algebra.scalars cimport constraint as _constraint
from linform._algebra.scalars.constraint cimport Constraint
from linform._storage.store cimport Store
from linform._algebra.scalars.affine cimport Affine

cdef double INFINITY
cdef object LEAST_INTEGER, GREATEST_INTEGER
cdef int AT_MOST, AT_LEAST, EQUAL, REMOVED

cdef class Linear(Affine):
    pass

@cython.final
cdef class Expression(Linear):
    pass

@cython.final
cdef class Variable(Linear):
    cdef Store _live(self)
    @cython.locals(store=Store, column=int, kind=int, lower=double, upper=double)
    cdef int _edit(self, str attribute, object given) except -1

@cython.locals(variable=Variable)
cpdef Variable variable_at(Store store, Py_ssize_t column)
@cython.locals(result=Expression)
cpdef Expression expression_from(Store store, object columns, object values, double constant)
@cython.locals(result=Expression)
cpdef Expression constant_expression(double number)
cpdef object plain_number(object operand)
cdef bint has_parameters(Linear expression) noexcept
@cython.locals(result=Expression)
cdef Expression shift(Linear source, double number)
@cython.locals(result=Expression)
cdef Expression scale(Linear source, double factor, double divisor)
@cython.locals(result=Expression)
cdef Expression combine(Linear left, Linear right, double sign)
@cython.locals(body=Linear, other=Linear, side=double, lower=double, upper=double, constraint=Constraint)
cdef object compare(Linear left, object right, int sense)
@cython.locals(result=object)
cpdef object total(object items)
