# Every solve compiles its model, and in a loop of small re-solves that shows.

cimport cython

from linform._storage cimport gathering, parameters
from linform._storage.sparse_rows cimport Rows
from linform._storage.store cimport Store

cdef Py_ssize_t SHARED_FROM

@cython.final
cdef class Vectors:
    cdef object objective, columns, c, integer, lb, ub, row_lb, row_ub
    cdef bytes kinds
    cdef list semis

@cython.final
cdef class Structure:
    cdef readonly long long version
    cdef readonly object columns, rows
    cdef object names, matrix, values
    cdef tuple stated, plain
    cdef Vectors vectors
    cdef Py_ssize_t width
    cdef bint uses_functions

cpdef Structure structure_of(Store store, Structure last=*)
@cython.locals(width=Py_ssize_t)
cdef _set_matrix(Store store, Structure structure, start, index, value)
cdef _substitute(Store store, Structure structure)
cpdef compile_store(Store store, Structure structure)
@cython.locals(rows=Rows, objective=tuple, kinds=bytes)
cdef _general(Store store, Structure structure, matrix, columns, names, Vectors last)
cdef _read_only(last, values, places, Py_ssize_t count, owner)
cdef _moved(Store store, last, sides, rows, shifts, double absent)
