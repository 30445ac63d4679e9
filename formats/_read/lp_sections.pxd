cimport cython

from linform.formats._read cimport draft
from linform.formats._read.lp_statements cimport LpStatements

cdef int NAME, NUMBER, OTHER, RELATION, SEMI, SEMI_INTEGER

cpdef read_objectives(LpStatements parser)
cpdef read_rows(LpStatements parser)
@cython.locals(row=Py_ssize_t, value=double, entry=Py_ssize_t, column=Py_ssize_t)
cdef int take_condition(LpStatements parser) except -1
cdef bint at_set(LpStatements parser, opening) except -1
cpdef read_sets(LpStatements parser)
@cython.locals(start=Py_ssize_t, end=Py_ssize_t, column=Py_ssize_t, weight=double)
cdef int read_set(LpStatements parser, bint among_rows) except -1
@cython.locals(colon=Py_ssize_t, after=Py_ssize_t)
cdef bint at_member(LpStatements parser, bint among_rows) except -1
@cython.locals(start=Py_ssize_t, end=Py_ssize_t, column=Py_ssize_t)
cpdef read_semis(LpStatements parser, bint integer)
