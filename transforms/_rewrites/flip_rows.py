"""aᵀx ≥ l  →  −aᵀx ≤ −l. The dual changes sign with the row."""

from dataclasses import dataclass

import numpy as np

from linform.transforms._forms import General
from linform.transforms._inputs import canonical
from linform.transforms._step import Step
from linform.transforms._types import Floats


@dataclass
class FlippedRows(Step):
    sign: Floats

    def recover_duals(self, duals: Floats) -> Floats:
        return self.sign * duals + 0.0


def flip_rows(lp: General) -> General:
    flipped = np.isfinite(lp.row_lb) & np.isinf(lp.row_ub)
    if not flipped.any():
        return lp
    sign = np.where(flipped, -1.0, 1.0)
    matrix = lp.A.copy()
    matrix.data *= np.repeat(sign, np.diff(matrix.indptr))
    return lp._replaced(
        FlippedRows(sign),
        A=canonical(matrix),
        row_lb=np.where(flipped, -np.inf, lp.row_lb),
        row_ub=np.where(flipped, 0.0 - lp.row_lb, lp.row_ub),
    )
