cimport cython
from libc cimport math

from linform.backends.simplex._lp.presolve cimport parameters

cdef double INF
cdef int FREE

cdef int sign(double value) noexcept
cdef double subtract(double left, double right) noexcept
cdef bint is_whole(double value) noexcept
cdef double round_down(double limit, double coefficient) noexcept


@cython.final
cdef class Lines:
    cdef readonly int count, remaining
    cdef int front, waiting
    cdef readonly double[::1] lower, upper
    cdef readonly int[::1] alive
    cdef int[::1] size, first, next, previous, index, queue, queued

    cdef double bound(self, int line, int side) noexcept
    cdef void link(self, int line, int entry, int index) noexcept
    cdef void unlink(self, int line, int entry) noexcept
    cdef void touch(self, int line) noexcept
    cdef int take(self) noexcept


@cython.final
cdef class Problem:
    cdef readonly Lines rows, columns
    cdef readonly int nonzeros
    cdef int capacity, used, spare
    cdef readonly Py_ssize_t height
    cdef long long work
    cdef readonly double offset
    cdef readonly bint integral, infeasible, unbounded, out_of_memory
    cdef readonly double[::1] cost, stack
    cdef double[::1] value, total, error, unit, noise, growth
    cdef int[::1] integer, protected, infinite, locks
    cdef bint protects

    @cython.locals(row=int, entry=int, least=double)
    cdef void load(self, const int[::1] starts, const int[::1] indices, const double[::1] values)
    cdef void accumulate(self, int place, double term, int times) noexcept
    cdef void count_activity(self, int entry, int times) noexcept
    cdef void count_locks(self, int entry, int times) noexcept
    @cython.locals(place=int)
    cdef double activity(self, int row, int side) noexcept
    @cython.locals(place=int, rest=double)
    cdef double implied_bound(self, int entry, int side) noexcept
    @cython.locals(bound=double)
    cdef bint is_implied(self, int column, int side, bint strictly) noexcept
    cdef bint is_significant(self, int entry) noexcept
    cdef int find(self, int row, int column) noexcept
    @cython.locals(largest=double)
    cdef double largest(self, Lines lines, int line) noexcept
    cdef void add(self, int row, int column, double amount) noexcept
    cdef void enter(self, int entry) noexcept
    cdef void set_value(self, int entry, double value) noexcept
    cdef void set_bound(self, int column, int side, double bound) noexcept
    @cython.locals(place=int)
    cdef void move_bound(self, int column, int side, double bound) noexcept
    cdef bint tighten(self, int column, int side, double bound, double coefficient) noexcept
    @cython.locals(lower_locks=int, upper_locks=int)
    cdef void set_sides(self, int row, double lower, double upper) noexcept
    cdef void shift(self, int row, double constant) noexcept
    cdef void remove(self, Lines lines, int line) noexcept
    cdef void push(self, double number) noexcept
    @cython.locals(longer="double[::1]")
    cdef void grow(self) noexcept
    cdef void push_line(self, Lines lines, int line, int omitted) noexcept
