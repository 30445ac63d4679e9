"""Dual bound strengthening, for problems with a big M.

A column that costs nothing to lower need never exceed the value at which it alone satisfies every row that it helps.
A flow that only meets a demand is thus bounded by that demand, and presolve can then shrink the big M that opens it.
"""

import numpy as np
import scipy.sparse

from linform.backends.simplex._integer import parameters
from linform.transforms._forms import General


def strengthen_bounds(lp: General) -> General:
    """The problem with lower upper bounds, which keep an optimum if there is one."""
    above, below = np.isfinite(lp.row_ub), np.isfinite(lp.row_lb)
    sides = scipy.sparse.vstack([lp.A[above], -lp.A[below]], format="coo")
    limits = np.concatenate([lp.row_ub[above], -lp.row_lb[below]])
    terms = sides.data * np.where(sides.data > 0, lp.ub[sides.col], lp.lb[sides.col])
    # The most by which each side can be violated, rounded up.
    terms += parameters.DUAL_BOUND_ROUND_OFF * np.abs(terms)
    excess = np.bincount(sides.row, terms, len(limits)) - limits + parameters.DUAL_BOUND_ROUND_OFF * np.abs(limits)
    helps, rise = sides.data < 0, np.zeros(len(lp.c))
    np.maximum.at(rise, sides.col[helps], excess[sides.row[helps]] / -sides.data[helps])
    capped = (lp.c >= 0) & np.isfinite(lp.lb)
    cap = np.where(capped, lp.lb, np.inf) + rise
    return lp._replaced(ub=np.minimum(lp.ub, np.where(lp.integer, np.ceil(cap), cap)))
