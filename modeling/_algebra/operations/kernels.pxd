cimport cython
from libc cimport math

from linform._storage cimport sparse_rows
from linform._storage cimport vectors_inline as vectors

cdef object INDEX, empty
cdef dict CODES
cdef int ADD, SUBTRACT, MULTIPLY, DIVIDE

cpdef object consecutive(Py_ssize_t first, Py_ssize_t count)
cpdef bint all_finite(object numbers) except -1
cpdef bint all_zero(object numbers) except -1
cpdef bint all_regular(object numbers) except -1
cpdef bint increasing(object numbers) except -1
cpdef bint all_rising(object start, object columns) except -1
cdef double _operate(int code, double left, double right) noexcept
cdef int _require_length(Py_ssize_t count, Py_ssize_t expected) except -1
cdef Py_ssize_t _row_number(Py_ssize_t row, Py_ssize_t count) except -1
cpdef double by_number(object operation, double left, double right) except? -1
@cython.locals(code=int)
cpdef object by_entry(object operation, object left, object right)
@cython.locals(code=int)
cpdef object by_row(object operation, object start, object values, object factors)
@cython.locals(size=Py_ssize_t)
cpdef tuple taken(object start, object columns, object values, object rows)
@cython.locals(size=Py_ssize_t, entry=Py_ssize_t, other=Py_ssize_t, column=Py_ssize_t, other_column=Py_ssize_t)
cpdef tuple merged(object left, object right, double sign)
cpdef tuple regrouped(object start, object columns, object values, object groups, Py_ssize_t count)
@cython.locals(size=Py_ssize_t, longest=Py_ssize_t, index_view="int[::1]", value_view="double[::1]")
cpdef tuple ordered(object start, object columns, object values)
