cimport cython

from linform.formats cimport _decimal
from linform.formats._read cimport draft
from linform.formats._read.draft cimport Draft

cdef int FINISHED, NAME, NUMBER, SIGN, RELATION, TIMES, OTHER, BRACKET_REACH


cdef class LpTokens(Draft):
    cdef int kind
    cdef readonly Py_ssize_t start
    cdef public Py_ssize_t end
    cdef double value
    cdef readonly bint starts_line
    cdef bint unclosed

    @cython.locals(at=Py_ssize_t, byte="unsigned char")
    cpdef void advance(self)
    @cython.locals(byte="unsigned char", close=Py_ssize_t)
    cdef Py_ssize_t skip_to_token(self, Py_ssize_t at) except -1
    cdef bint ends_line(self, Py_ssize_t at) noexcept
    @cython.locals(first=int, second=int)
    cdef void scan_relation(self) noexcept
    cdef int scan_number(self) except -1
    @cython.locals(at=Py_ssize_t, depth=Py_ssize_t, byte="unsigned char", close=Py_ssize_t)
    cdef int scan_name(self) except -1
    cdef bint is_closed_keyword(self, Py_ssize_t end) except -1
    @cython.locals(depth=int, at=Py_ssize_t)
    cdef Py_ssize_t closing(self, Py_ssize_t start, int opener, int closer, Py_ssize_t otherwise) noexcept
    @cython.locals(at=Py_ssize_t, limit=Py_ssize_t, colon=Py_ssize_t)
    cpdef Py_ssize_t label_end(self) noexcept
    cdef Py_ssize_t skip_to_colon(self, Py_ssize_t at) noexcept
    cpdef int skip_label(self, Py_ssize_t end) except -1
