"""aᵀx ≤ u + M·b with b binary and M huge  →  aᵀx ≤ u + m·b with m moderate; likewise with 1 − b, and for ≥.

Unlike the other rewrites this one may lose points, but it gains none, and solvers can be trusted with the result.
"""

import numpy as np

from linform.transforms._forms import General
from linform.transforms._inputs import canonical
from linform.transforms._types import Floats, Integers

# M and m, as multiples of the largest ordinary coefficient in their row.
HUGE, MODERATE = 1e8, 1e6


def big_m_entries(lp: General) -> tuple[Integers, Integers, Floats]:
    """The places of the big-M values among the entries of A, their rows, and those rows' ordinary size."""
    sizes = np.abs(lp.A.data)
    rows = np.repeat(np.arange(len(lp.row_lb)), np.diff(lp.A.indptr))
    suspect = (lp.integer & (lp.lb == 0) & (lp.ub == 1))[lp.A.indices] & (sizes > MODERATE)
    ordinary = np.zeros(len(lp.row_lb))
    np.maximum.at(ordinary, rows[~suspect], sizes[~suspect])
    eligible = (ordinary > 0) & (np.isinf(lp.row_lb) != np.isinf(lp.row_ub))
    entries = np.flatnonzero(suspect & eligible[rows] & (sizes >= HUGE * ordinary[rows]))
    return entries, rows[entries], ordinary[rows[entries]]


def shrink_big_m(lp: General) -> General:
    entries, rows, ordinary = big_m_entries(lp)
    if not len(entries):
        return lp
    matrix = lp.A.copy()
    huge = matrix.data[entries]
    matrix.data[entries] = moderate = np.copysign(MODERATE * ordinary, huge)
    # Where b = 1 is the value that tightens the row, the side moves with the coefficient.
    tightens = (huge > 0) == np.isfinite(lp.row_ub[rows])
    moved = np.bincount(rows, tightens * (huge - moderate), len(lp.row_lb))
    return lp._replaced(A=canonical(matrix), row_lb=lp.row_lb - moved, row_ub=lp.row_ub - moved)
