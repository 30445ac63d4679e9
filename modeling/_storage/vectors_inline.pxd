# The compiled twin of vectors.py, which says what each function does.

from cpython.buffer cimport PyBUF_RECORDS_RO, PyBuffer_Release, PyObject_GetBuffer
from libc.string cimport memcpy

cdef extern from "Python.h":
    bint PY_LITTLE_ENDIAN

cdef struct Vector:
    char* data
    Py_ssize_t count, stride
    bint wide


cdef inline bint loop_pays(Py_ssize_t count) noexcept:
    return True

cdef inline Vector _open(object array, bint of_reals) except *:
    cdef Py_buffer view
    cdef Vector vector
    PyObject_GetBuffer(array, &view, PyBUF_RECORDS_RO)
    cdef char code = view.format[0]
    if code == c'=' or code == c'^' or code == (c'<' if PY_LITTLE_ENDIAN else c'>'):
        code = view.format[1]
    cdef bint fits = view.ndim == 1 and (code == c'd' if of_reals else code == c'i' or code == c'l' or code == c'q')
    if fits:
        vector = Vector(<char*>view.buf, view.shape[0], view.strides[0], view.itemsize == 8)
    PyBuffer_Release(&view)
    if not fits:
        raise TypeError("The array is not a vector of the expected type.")
    return vector

cdef inline Vector reals(object array) except *:
    return _open(array, True)

cdef inline Vector integers(object array) except *:
    return _open(array, False)

# Users' arrays need not be aligned, and the compiler turns each memcpy into one load.
cdef inline double real(Vector vector, Py_ssize_t place) noexcept:
    cdef double number
    memcpy(&number, vector.data + place * vector.stride, 8)
    return number

cdef inline Py_ssize_t integer(Vector vector, Py_ssize_t place) noexcept:
    cdef long long wide
    cdef int narrow
    if vector.wide:
        memcpy(&wide, vector.data + place * vector.stride, 8)
        return wide
    memcpy(&narrow, vector.data + place * vector.stride, 4)
    return narrow

cdef inline void set_real(Vector vector, Py_ssize_t place, double number) noexcept:
    (<double*>(vector.data + place * vector.stride))[0] = number

cdef inline void set_integer(Vector vector, Py_ssize_t place, Py_ssize_t number) noexcept:
    (<int*>(vector.data + place * vector.stride))[0] = <int>number
