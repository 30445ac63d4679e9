cimport cython

@cython.locals(
    row=Py_ssize_t, old=Py_ssize_t, new=Py_ssize_t, old_column=int, new_column=int, shifts=Py_ssize_t, changed=list,
    appended=list
)
cpdef object changed_entries(
    const int[::1] old_start, const int[::1] old_index, const double[::1] old_value, const int[::1] start,
    const int[::1] index, const double[::1] value, int width, Py_ssize_t most
)
@cython.locals(position=Py_ssize_t)
cpdef list differences(const double[::1] old, const double[::1] fresh)
@cython.locals(position=Py_ssize_t, view="double[::1]")
cpdef object floats(list values)
