cimport cython

from linform.backends.simplex._lp.presolve cimport parameters, state
from linform.backends.simplex._lp.presolve.state cimport Problem

ctypedef long long whole

@cython.locals(smallest=double, scale=double)
cdef void apply(Problem problem, int row) noexcept
cdef whole nearest(double value) noexcept
cdef bint is_scale(Problem problem, int row, double scale) noexcept
@cython.locals(total=double, error=double, size=double)
cdef double drift(Problem problem, int row, double step) noexcept
cdef whole gcd(whole first, whole second) noexcept
@cython.locals(common=whole)
cdef whole divisor(Problem problem, int row, double scale, int omitted) noexcept
@cython.locals(common=whole, before=whole, modulus=whole)
cdef void match_remainders(Problem problem, int row, double scale, whole constant) noexcept
cdef void step_to_remainder(Problem problem, int column, int side, whole value, whole constant, whole modulus) noexcept
