cimport cython

from linform.backends.simplex._integer cimport parameters

cdef double inf


@cython.final
cdef class Network:
    cdef int rows, entrances
    cdef readonly int count
    cdef int[::1] row_start, row_index, end_entry, end_row, is_node, nodes, component, other
    cdef int[::1] link, link_entry, is_link, entrance_row, entrance_link
    cdef double[::1] row_value, multiplier, load
    cdef signed char[::1] is_flow, whole

    cdef void _admit(self, int row) noexcept
    cdef int _far_end(self, int row, int entry) noexcept
    cdef void _scale(self) noexcept
    cdef void _join(self) noexcept
    @cython.locals(is_flow=bint, capacities=int, others=int, sign=double, row=int, k=int)
    cdef void _find_links(self, double[::1] lower, double[::1] upper) noexcept
    @cython.locals(first=int, balance=int, scale=double, k=int)
    cdef void _orient(self, double[::1] lower, double[::1] upper) noexcept
    cdef void _find_entrances(self) noexcept
