cimport cython

from linform.formats._read cimport draft
from linform.formats._read.mps_data cimport MpsData


@cython.final
cdef class MpsSets(MpsData):
    cdef dict set_rows
    cdef Py_ssize_t member_indent

    cpdef take_set_line(self)
    cpdef bint lists_members(self) except -1
    @cython.locals(name=int)
    cdef int open_set(self) except -1
    @cython.locals(field=int)
    cdef int take_members(self) except -1
    @cython.locals(colon=Py_ssize_t)
    cdef int take_lone_member(self) except -1
    cdef int take_member(self, Py_ssize_t row, int field, double weight) except -1
    cdef Py_ssize_t known_column(self, int field) except -1
    cpdef take_indicator(self)
