from linform.backends.simplex._integer cimport parameters
from linform.backends.simplex._integer.propagation.implications cimport Implications
from linform.backends.simplex._integer.cuts.pool cimport Pool

cpdef void separate_implied_bounds(Implications implications, Pool pool) except *
