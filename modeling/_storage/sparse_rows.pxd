cimport cython
from libc cimport math

from linform._storage cimport vectors_inline as vectors

cdef int MOST_FOR_INSERTION_SORT

@cython.locals(position=Py_ssize_t, place=Py_ssize_t, kept=Py_ssize_t, value=double)
cpdef Py_ssize_t canonicalize(int[::1] columns, double[::1] values, Py_ssize_t begin, Py_ssize_t end) except -2

@cython.locals(size=Py_ssize_t, column=int, number=double)
cdef Py_ssize_t write_changed(
    vectors.Vector columns, vectors.Vector values, Py_ssize_t begin, Py_ssize_t end, dict changes,
    vectors.Vector new_columns, vectors.Vector new_values, Py_ssize_t at
) except -1
@cython.locals(size=Py_ssize_t)
cpdef tuple changed(object columns, object values, dict changes)

@cython.final
cdef class Rows:
    cdef public Py_ssize_t count
    cdef public bint shared
    cdef readonly dict changes
    cdef readonly object start, lower, upper, sense, index, value
    cdef int[::1] start_view, index_view
    cdef double[::1] lower_view, upper_view, value_view
    cdef signed char[::1] sense_view

    cdef void refresh_views(self)
    cpdef void own_sides(self)
    @cython.locals(used=Py_ssize_t)
    cpdef Py_ssize_t reserve(self, Py_ssize_t rows, Py_ssize_t terms) except -1
    cpdef int change(self, object row, object column, double value) except -1
    @cython.locals(room=Py_ssize_t, size=Py_ssize_t, row=Py_ssize_t, begin=Py_ssize_t, end=Py_ssize_t)
    cdef int apply_changes(self) except -1
    cdef Py_ssize_t close(self, Py_ssize_t end, double lower, double upper, int sense) noexcept
