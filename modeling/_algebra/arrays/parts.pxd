cdef class Parts:
    cdef readonly object _layout, _store
    cdef public tuple _parts
