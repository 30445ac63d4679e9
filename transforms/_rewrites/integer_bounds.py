"""l ≤ x ≤ u with x integer  →  ⌈l⌉ ≤ x ≤ ⌊u⌋.

The feasible points stay the same, so there is nothing to undo. A shift by a whole bound keeps x integer.
"""

import numpy as np

from linform.transforms._forms import General

# A bound such as 0.3 / 0.1 = 2.9999999999999996 means 3.
ROUND_OFF = 1e-9


def round_integer_bounds(lp: General) -> General:
    lb = np.where(lp.integer, np.ceil(lp.lb - ROUND_OFF) + 0.0, lp.lb)
    ub = np.where(lp.integer, np.floor(lp.ub + ROUND_OFF), lp.ub)
    if np.array_equal(lb, lp.lb) and np.array_equal(ub, lp.ub):
        return lp
    return lp._replaced(lb=lb, ub=ub)
