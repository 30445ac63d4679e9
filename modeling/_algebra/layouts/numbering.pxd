cimport cython

from linform._storage cimport vectors_inline as vectors

cdef object INDEX

cdef Py_ssize_t _checked(Py_ssize_t key, Py_ssize_t bound) except -1
cpdef tuple in_use(object keys, Py_ssize_t bound)
@cython.locals(count=Py_ssize_t)
cpdef tuple grouped(object keys, Py_ssize_t bound)
@cython.locals(current=Py_ssize_t)
cpdef bint runs_differ(object major, Py_ssize_t major_bound, object minor, Py_ssize_t minor_bound) except -1
