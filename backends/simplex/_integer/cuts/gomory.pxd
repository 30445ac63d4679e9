cimport cython
from libc cimport math

from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.cuts.knapsack cimport Knapsack
from linform.backends.simplex._integer.cuts.rounding cimport RoundingCuts

@cython.locals(
    rows=int[::1], multipliers=double[::1], promise=double[::1], order=int[::1], variable=int, count=int, part=double
)
cpdef void separate_gomory(RoundingCuts rounding, engine, int most, double work) except *
