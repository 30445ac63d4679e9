"""l ≤ x ≤ u with x integer  →  ⌈l⌉ ≤ x ≤ ⌊u⌋.

The feasible points stay the same, so there is nothing to undo. A shift by a whole bound keeps x integer. A row of whole
coefficients on integer columns has a whole value, so its sides round in the same way.
"""

import numpy as np

from linform.transforms._forms import General
from linform.transforms._types import Floats, Mask

# A bound such as 0.3 / 0.1 = 2.9999999999999996 means 3.
ROUND_OFF = 1e-9
# A large bound may be off by a few of its last bits instead, while those are a small part of 1.
RELATIVE_ROUND_OFF, MOST_ROUND_OFF = 5e-16, 1e-4


def whole_bounds(lb: Floats, ub: Floats, integer: Mask) -> tuple[Floats, Floats]:
    def slack(bounds: Floats) -> Floats:
        return np.minimum(ROUND_OFF + RELATIVE_ROUND_OFF * np.abs(bounds), MOST_ROUND_OFF)

    return np.where(integer, np.ceil(lb - slack(lb)) + 0.0, lb), np.where(integer, np.floor(ub + slack(ub)), ub)


def round_whole_rows(lp: General) -> General:
    matrix = lp.A
    others = np.append(0, np.cumsum(~lp.integer[matrix.indices] | (matrix.data != np.rint(matrix.data))))
    whole = (np.diff(others[matrix.indptr]) == 0) & (np.diff(matrix.indptr) > 0)
    lower, upper = whole_bounds(lp.row_lb, lp.row_ub, whole)
    if np.array_equal(lower, lp.row_lb) and np.array_equal(upper, lp.row_ub):
        return lp
    return lp._replaced(row_lb=lower, row_ub=upper)


def round_integer_bounds(lp: General) -> General:
    lb, ub = whole_bounds(lp.lb, lp.ub, lp.integer)
    if np.array_equal(lb, lp.lb) and np.array_equal(ub, lp.ub):
        return lp
    return lp._replaced(lb=lb, ub=ub)
