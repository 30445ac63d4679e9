"""l ≤ x ≤ u as bounds  →  l ≤ x ≤ u as a row, after the others.

The dual of such a row is the column's reduced cost, which follows from the other duals, so the way back drops it.
"""

from dataclasses import dataclass

import numpy as np
import scipy.sparse

from linform.transforms._forms import General
from linform.transforms._inputs import canonical
from linform.transforms._names import Names
from linform.transforms._step import Step
from linform.transforms._types import Floats


@dataclass
class BoundRows(Step):
    rows: int

    def recover_duals(self, duals: Floats) -> Floats:
        return duals[: self.rows]


def bounds_to_rows(lp: General, *, keep_nonnegativity: bool) -> General:
    kept = (lp.lb == 0) & keep_nonnegativity
    lower = np.where(kept, -np.inf, lp.lb)
    bounded = np.flatnonzero(np.isfinite(lower) | np.isfinite(lp.ub))
    count = len(bounded)
    if not count:
        return lp
    units = scipy.sparse.csr_array((np.ones(count), bounded, np.arange(count + 1)), shape=(count, len(lp.c)))
    return lp._replaced(
        BoundRows(len(lp.row_lb)),
        A=canonical(scipy.sparse.vstack([lp.A, units], format="csr")),
        row_lb=np.concatenate([lp.row_lb, lower[bounded]]),
        row_ub=np.concatenate([lp.row_ub, lp.ub[bounded]]),
        lb=np.where(kept, 0.0, -np.inf),
        ub=np.full(len(lp.c), np.inf),
        _names=Names(),
    )
