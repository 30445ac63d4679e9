cimport cython

from linform._storage cimport vectors_inline as vectors

@cython.locals(place=Py_ssize_t)
cpdef bint same_integers(object first, object second) except -1
@cython.locals(place=Py_ssize_t)
cpdef bint same_reals(object first, object second) except -1
@cython.locals(place=Py_ssize_t, size=Py_ssize_t, view="long long[::1]")
cpdef object positions(const signed char[::1] codes, Py_ssize_t count, int least, int end, object last)
@cython.locals(place=Py_ssize_t, first=Py_ssize_t)
cpdef object gathered(object values, object places, object last)
@cython.locals(place=Py_ssize_t)
cpdef bytes codes_at(const signed char[::1] codes, object places)
@cython.locals(place=Py_ssize_t)
cpdef object picked(object values, object places)
@cython.locals(place=Py_ssize_t)
cpdef object spread(object values, object places, Py_ssize_t count)
@cython.locals(place=Py_ssize_t)
cpdef bint all_below(object numbers, Py_ssize_t end) except -1
@cython.locals(place=Py_ssize_t, entry=Py_ssize_t)
cpdef object scattered(object columns, object values, object places)
