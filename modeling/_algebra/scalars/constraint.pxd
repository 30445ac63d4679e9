cimport cython

from linform._storage.sparse_rows cimport Rows
from linform._storage.store cimport Store
from linform._algebra.scalars.affine cimport Affine

cdef double INFINITY

@cython.final
@cython.no_gc
cdef class Constraint:
    cdef readonly Affine _body
    cdef readonly Store _store
    cdef double _lower, _upper
    cdef Py_hash_t _hash
    cdef readonly int _row
    cdef signed char _sense, _same
    cdef public signed char _is_part

    cdef void _set(self, Affine body, double lower, double upper, int sense) noexcept
    cpdef void _bind(self, Store store, int row) noexcept
    @cython.locals(rows=Rows, row=int)
    cpdef tuple _parts(self)
    @cython.locals(rows=Rows, row=int)
    cpdef tuple _sides(self)
    @cython.locals(rows=Rows, row=int, store=Store)
    cdef int _edit(self, str side, object number) except -1
    cdef int _change(self, Store store, dict changes) except -1
    cdef bint _is_row_of(self, Constraint other) noexcept

@cython.locals(constraint=Constraint)
cpdef Constraint comparison(Affine body, double lower, double upper, int sense)
@cython.locals(constraint=Constraint)
cpdef Constraint constraint_at(Store store, Py_ssize_t row)
