"""aᵀx + k·s = b with s ≥ 0 and b huge  →  aᵀx ≤ b (≥ for k < 0), where s has no cost and is in no other row.

A solver that eliminates x from x + s = 10¹⁸ loses every digit of x; as an inequality the row is harmless.
"""

from dataclasses import dataclass

import numpy as np

from linform.transforms._forms import General
from linform.transforms._inputs import canonical
from linform.transforms._step import RemovedColumns
from linform.transforms._types import Floats, Integers, Sparse

HUGE_SIDE = 1e6


@dataclass
class AbsorbedSlacks(RemovedColumns):
    slacks: Integers
    coefficients: Floats
    # The rows of the slacks, over the kept columns.
    matrix: Sparse
    side: Floats

    def _widened(self, x: Floats, side: Floats | float) -> Floats:
        point = np.empty(len(self.kept))
        point[self.kept] = x
        point[self.slacks] = (side - self.matrix @ x) / self.coefficients
        return point

    def recover_point(self, x: Floats) -> Floats:
        return self._widened(x, self.side)

    def recover_ray(self, direction: Floats) -> Floats:
        return self._widened(direction, 0.0)


def absorb_huge_slacks(lp: General) -> General:
    huge = (lp.row_lb == lp.row_ub) & (np.abs(lp.row_ub) >= HUGE_SIDE)
    if not huge.any():
        return lp
    entries = lp.A.tocoo()
    alone = np.bincount(entries.col, minlength=len(lp.c)) == 1
    is_slack = alone & (lp.c == 0) & (lp.lb == 0) & np.isinf(lp.ub) & ~lp.integer
    # A row gives up its last such column, and never its only column.
    huge &= np.diff(lp.A.indptr) > 1
    candidates = np.flatnonzero(huge[entries.row] & is_slack[entries.col])[::-1]
    rows, first = np.unique(entries.row[candidates], return_index=True)
    if not len(rows):
        return lp
    slacks, coefficients = entries.col[candidates[first]], entries.data[candidates[first]]
    kept = np.ones(len(lp.c), dtype=np.bool_)
    kept[slacks] = False
    matrix = canonical(lp.A[:, kept])
    row_lb, row_ub = lp.row_lb.copy(), lp.row_ub.copy()
    row_lb[rows[coefficients > 0]] = -np.inf
    row_ub[rows[coefficients < 0]] = np.inf
    step = AbsorbedSlacks(kept, slacks, coefficients, matrix[rows], lp.row_ub[rows])
    return lp._with_columns(kept, step, A=matrix, row_lb=row_lb, row_ub=row_ub)
