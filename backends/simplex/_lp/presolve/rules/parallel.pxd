cimport cython

from linform.backends.simplex._lp.presolve cimport parameters, postsolve, state
from linform.backends.simplex._lp.presolve.postsolve cimport Solution
from linform.backends.simplex._lp.presolve.rules cimport fixed_column, row_activity
from linform.backends.simplex._lp.presolve.state cimport Lines, Problem

cdef double HASH_UNIT, HASH_MIDDLE, HASH_DIGITS, HASH_LARGEST


@cython.final
cdef class Parallel:
    cdef Problem problem
    cdef int slots
    cdef int[::1] table, key
    cdef double[::1] dense
    cdef readonly list merges

    cdef void clear(self, Lines lines) noexcept
    cdef void apply(self, Lines lines, int line)
    @cython.locals(pattern=cython.longlong, weight=cython.longlong, digits=cython.longlong, total=double)
    cdef int hash(self, Lines lines, int line) noexcept
    @cython.locals(matched=bint)
    cdef double ratio(self, Lines lines, int kept, int line) noexcept


@cython.locals(raised=bint, lowered=bint)
cdef void merge_rows(Problem problem, int kept, int row, double ratio) noexcept
cdef void undo_row(Solution solution) noexcept
cdef bint fix_dominated(Problem problem, int first, int second, double ratio) noexcept
cdef bint fix_if_replaced(Problem problem, int kept, int column, double ratio, int side) noexcept
@cython.locals(splits=bint)
cdef bint merge_columns(Problem problem, int kept, int column, double ratio) noexcept
cdef void undo_column(Solution solution) noexcept
