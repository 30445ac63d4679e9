cimport cython

from linform._storage cimport vectors_inline as vectors
from linform._storage.store cimport Store

@cython.locals(place=Py_ssize_t)
cpdef int set_bound(Store store, object column, bint is_upper, double bound, int link) except -1
@cython.locals(place=Py_ssize_t)
cpdef int fix(Store store, object column, double value, int link) except -1
cpdef int unfix(Store store, object column) except -1
@cython.locals(column=Py_ssize_t, link=Py_ssize_t)
cpdef int follow(Store store) except -1
