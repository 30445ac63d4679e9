cimport cython

from linform.formats._read cimport draft
from linform.formats._read.lp_tokens cimport LpTokens

cdef int BINARY, FINISHED, HAS_LOWER, HAS_UPPER, INTEGER, NAME, NUMBER, RELATION, SEMI, SIGN, TIMES
cdef int OBJECTIVE, LEFT, RIGHT


@cython.final
cdef class LpStatements(LpTokens):
    cdef public object section
    cdef readonly object heading
    cdef readonly bint repeats_names
    cdef readonly dict thresholds
    cdef Py_ssize_t heading_start, row, row_start, terms, numbers
    cdef double constant

    cpdef bint at_heading(self) except -1
    cdef bint in_section(self) except -1
    cpdef unexpected(self, wanted)
    cdef Py_ssize_t take_column(self) except -1
    cdef Py_ssize_t take_listed(self, role) except -1
    cdef double take_relation(self, wanted) except -2
    cdef double take_signs(self) except -2
    cdef double take_number(self) except? -1.5
    cdef int start_row(self, unsigned char kind, Py_ssize_t end) except -1
    cdef void read_sum(self, int side, double scale)
    cdef bint has_coefficient(self, int side) except -1
    cdef bint continues_right_side(self) except -1
    @cython.locals(entry=Py_ssize_t)
    cdef int take_term(self, double value, Py_ssize_t start, Py_ssize_t end) except -1
    cdef int read_objective(self) except -1
    cdef bint take_set_type(self) except -1
    @cython.locals(variables_left=bint)
    cdef void read_row(self)
    cdef int read_far_side(self, double relation, double middle) except -1
    cdef void set_side(self, double relation, double value) noexcept
    @cython.locals(sides=int)
    cdef int set_bound(self, Py_ssize_t column, double relation, double value, Py_ssize_t start, Py_ssize_t end) except -1
    @cython.locals(comma=Py_ssize_t)
    cdef bint lists_with_commas(self) except -1
