cimport cython

from linform._storage.sparse_rows cimport Rows

cdef int _BINARY

@cython.final
cdef class Page:
    cdef Py_ssize_t used
    cdef int[::1] columns
    cdef double[::1] values

@cython.final
cdef class Store:
    cdef public object name, token, ancestors, column_names, row_names, later_objectives, penalties, parameters
    cdef public long long serial, version
    cdef public Py_ssize_t count, removed_columns, removed_rows
    cdef public bint maximize, shared
    cdef readonly object lower, upper, kind, function_column, function_kind, function_first
    cdef readonly dict uncut_lower, uncut_upper, lower_links, upper_links, fixed, new_costs
    cdef readonly tuple old_objective
    cdef public Rows rows
    cdef readonly Rows arguments
    cdef double[::1] lower_view, upper_view
    cdef signed char[::1] kind_view
    cdef Page page

    cdef void refresh_views(self)
    cpdef void own_bounds(self)
    cdef void reserve(self, Py_ssize_t columns)
    cdef int set_column(self, Py_ssize_t column, double lower, double upper, int kind) except -1
    cdef Py_ssize_t add_column(self, double lower, double upper, int kind) except -1
