# Column generation makes a NewColumn in every round.

cimport cython
from libc cimport math

from linform._algebra.scalars.constraint cimport Constraint
from linform._algebra.scalars.expression cimport Linear

cdef class NewColumn:
    cdef readonly object lb, ub
    cdef object store, owner, cost, entries, lower_link, upper_link
