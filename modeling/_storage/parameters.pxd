cimport cython
from libc cimport math

from linform._storage cimport sparse_rows
from linform._storage cimport vectors_inline as vectors
from linform._storage.store cimport Store

cdef int _PARAMETRIC, _CONSTANT, _LOWER_SIDE, _UPPER_SIDE
cdef double INFINITY, NOT_A_NUMBER, LARGE

@cython.final
cdef class Parameters:
    cdef readonly object base, factor, values, current
    cdef readonly list given
    cdef readonly dict formulas
    cdef dict known
    cdef public object last_objective
    cdef int[::1] base_view, factor_view

    cdef int reserve(self, Py_ssize_t count) except -1
    @cython.locals(column=Py_ssize_t)
    cpdef Py_ssize_t add(self, Store store, int base, int factor) except -1
    @cython.locals(column=Py_ssize_t)
    cpdef Py_ssize_t add_formula(self, Store store, tuple formula) except -1
    cpdef Py_ssize_t formula_column(self, Store store, tuple formula) except -1
    @cython.locals(base=int, inner=int)
    cpdef Py_ssize_t product(self, Store store, int factor, int column) except -1
    @cython.locals(place=Py_ssize_t)
    cpdef object products(self, Store store, object factors, object columns)
    @cython.locals(place=Py_ssize_t, column=Py_ssize_t)
    cpdef bint are_values(self, Store store, object columns) except -1
    @cython.locals(place=Py_ssize_t, moderate=bint, number=double)
    cpdef bint assign(self, object columns, object numbers) except -1
    @cython.locals(column=Py_ssize_t, moderate=bint, number=double)
    cdef bint evaluate(self, object values, Py_ssize_t first) except -1
    @cython.locals(
        index_view="int[::1]", value_view="double[::1]", row=Py_ssize_t, entry=Py_ssize_t, size=Py_ssize_t,
        begin=Py_ssize_t, column=int, number=double, lower=double, upper=double
    )
    cpdef tuple substituted(self, Store store, object start, object columns, object coefficients, object values)

@cython.locals(total=double, place=Py_ssize_t, columns=tuple, coefficients=tuple, coefficient=double)
cdef double value_of_form(tuple form, vectors.Vector values) except? -1
@cython.locals(first=double, other=double, place=Py_ssize_t)
cdef double value_of_formula(tuple formula, vectors.Vector values) except? -1
@cython.locals(place=Py_ssize_t, side=double, met=bint)
cpdef tuple shifted(object sides, object shifts, double absent)
