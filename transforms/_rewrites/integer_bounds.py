"""l ≤ x ≤ u with x integer  →  ⌈l⌉ ≤ x ≤ ⌊u⌋.

The feasible points stay the same, so there is nothing to undo. A shift by a whole bound keeps x integer.
"""

import numpy as np

from linform.transforms._forms import General
from linform.transforms._types import Floats, Mask

# A bound such as 0.3 / 0.1 = 2.9999999999999996 means 3.
ROUND_OFF = 1e-9


def whole_bounds(lb: Floats, ub: Floats, integer: Mask) -> tuple[Floats, Floats]:
    return np.where(integer, np.ceil(lb - ROUND_OFF) + 0.0, lb), np.where(integer, np.floor(ub + ROUND_OFF), ub)


def round_integer_bounds(lp: General) -> General:
    lb, ub = whole_bounds(lp.lb, lp.ub, lp.integer)
    if np.array_equal(lb, lp.lb) and np.array_equal(ub, lp.ub):
        return lp
    return lp._replaced(lb=lb, ub=ub)
