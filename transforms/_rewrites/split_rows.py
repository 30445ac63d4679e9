"""l ≤ aᵀx ≤ u  →  aᵀx ≤ u and aᵀx ≥ l, side by side. An equality is the case l = u.

An infinite side gives no row, so a free row vanishes. A row's dual is the sum of the duals of its parts.
"""

from dataclasses import dataclass

import numpy as np

from linform.transforms._forms import General
from linform.transforms._inputs import canonical
from linform.transforms._names import Names
from linform.transforms._step import Step
from linform.transforms._types import Floats, Integers


@dataclass
class SplitRows(Step):
    source: Integers
    rows: int

    def recover_duals(self, duals: Floats) -> Floats:
        return np.bincount(self.source, weights=duals, minlength=self.rows).astype(np.float64, copy=False)


def split_rows(lp: General, *, keep_equalities: bool) -> General:
    whole = (lp.row_lb == lp.row_ub) & keep_equalities
    parts = np.column_stack([np.isfinite(lp.row_ub), np.isfinite(lp.row_lb) & ~whole])
    if (parts[:, 0] != parts[:, 1]).all():
        return lp
    source, is_lower = np.nonzero(parts)
    return lp._replaced(
        SplitRows(source, len(whole)),
        A=canonical(lp.A[source]),
        row_lb=np.where(is_lower | whole[source], lp.row_lb[source], -np.inf),
        row_ub=np.where(is_lower, np.inf, lp.row_ub[source]),
        _names=Names(),
    )
