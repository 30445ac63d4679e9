# Compiled as it stands: column generation makes a NewColumn in every round.

cimport cython
from libc cimport math

from linform._algebra.scalars.constraint cimport Constraint
from linform._algebra.scalars.expression cimport Linear
