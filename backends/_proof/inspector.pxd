cimport cython
from libc cimport math

cdef double INFINITE, FEASIBILITY, RELATIVE_FEASIBILITY, EPSILON, INTEGRALITY, OPTIMALITY, RELATIVE_OPTIMALITY, NOISE
cdef double DOUBTFUL_SHARE, NEGLIGIBLE_COST, LARGEST_COEFFICIENT, LARGEST_ROUNDED, LARGEST_WHOLE
cdef double SOLVED_ERROR, SUMMED_ERROR, WIDE_SPREAD, EXTREME_SPREAD
cdef Py_ssize_t SMALL_SIZE


@cython.final
cdef class Inspector:
    cdef const int[::1] start
    cdef const int[::1] index
    cdef const double[::1] value
    cdef const double[::1] c
    cdef const double[::1] lb
    cdef const double[::1] ub
    cdef const double[::1] row_lb
    cdef const double[::1] row_ub
    cdef const unsigned char[::1] integer
    cdef double offset
    cdef readonly Py_ssize_t rows, columns, integers, crossed_column, impossible_row, worst_index, size
    cdef readonly double smallest_entry, largest_entry, smallest_cost, largest_cost, smallest_side, largest_side
    cdef readonly double cost_unit, objective, violation, error
    cdef readonly bint doubtful, delicate, ordinary, wide, extreme, small
    cdef readonly object lp

    cpdef load(self, lp)

    @cython.locals(largest=double)
    cdef void survey(self) noexcept
    cdef void note_side(self, double side) noexcept

    @cython.locals(worst=double, given=double, point=double, excess=double, allowed=double)
    cpdef double round_and_clip(self, const double[::1] x, double[::1] rounded, bint clip) except -1

    @cython.locals(
        worst=double, total=double, terms=double, inexact=double, unit=double, side=double, excess=double, noise=double,
        rounding=double, allowed=double, term=double
    )
    cpdef double check_rows(self, const double[::1] x, double[::1] activity) except -1
    cdef bint is_whole(self, Py_ssize_t i, const double[::1] x) noexcept

    @cython.locals(lower=double, upper=double, exact=object)
    cdef tuple whole_row(self, Py_ssize_t i, const double[::1] x, double total, double terms)

    @cython.locals(side=double)
    cdef bint hides_a_term(self, Py_ssize_t i, const double[::1] x, double total, double terms) noexcept

    @cython.locals(
        worst=double, largest=double, unit=double, wrong=double, slack=double, gap=double, kept=double, allowed=double,
        matters=bint, terms=double, noise=double, share=double
    )
    cpdef double check_duals(
        self, const double[::1] x, const double[::1] activity, const double[::1] duals, double[::1] reduced,
        double[::1] work
    ) except -1
    cpdef bint in_doubt(self)

    @cython.locals(view="double[::1]", point="double[::1]", activity="double[::1]", reduced="double[::1]")
    cpdef tuple prove(self, const double[::1] x, const double[::1] duals, double sign)
