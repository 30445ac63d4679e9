from linform.backends.simplex._integer.cuts.implications cimport Implications
from linform.backends.simplex._integer.cuts.pool cimport Pool

cpdef void separate_implied_bounds(Implications implications, Pool pool) except *
