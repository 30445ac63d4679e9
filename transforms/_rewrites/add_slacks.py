"""aᵀx ≤ u  →  aᵀx + s = u, and aᵀx ≥ l  →  aᵀx − s = l, with s ≥ 0 after the other columns. Duals stay."""

from dataclasses import dataclass

import numpy as np
import scipy.sparse

from linform.transforms._forms import General
from linform.transforms._inputs import canonical
from linform.transforms._names import Names
from linform.transforms._step import Step
from linform.transforms._types import Floats, Integers, Sparse


@dataclass
class Slacks(Step):
    matrix: Sparse
    rows: Integers
    sign: Floats
    side: Floats

    def recover_point(self, x: Floats) -> Floats:
        return x[: -len(self.rows)]

    def recover_ray(self, direction: Floats) -> Floats:
        return self.recover_point(direction)

    def forward_point(self, x: Floats) -> Floats:
        return np.concatenate([x, np.maximum(self.sign * (self.side - self.matrix @ x)[self.rows], 0.0)])


def add_slacks(lp: General) -> General:
    has_upper = np.isfinite(lp.row_ub)
    rows = np.flatnonzero(np.isfinite(lp.row_lb) != has_upper)
    count = len(rows)
    if not count:
        return lp
    sign = np.where(has_upper[rows], 1.0, -1.0)
    side = np.where(has_upper, lp.row_ub, lp.row_lb)
    slacks = scipy.sparse.csr_array((sign, (rows, np.arange(count))), shape=(len(side), count))
    row_lb, row_ub = lp.row_lb.copy(), lp.row_ub.copy()
    row_lb[rows] = row_ub[rows] = side[rows]
    return lp._replaced(
        Slacks(lp.A, rows, sign, side),
        c=np.concatenate([lp.c, np.zeros(count)]),
        A=canonical(scipy.sparse.hstack([lp.A, slacks], format="csr")),
        row_lb=row_lb,
        row_ub=row_ub,
        lb=np.concatenate([lp.lb, np.zeros(count)]),
        ub=np.concatenate([lp.ub, np.full(count, np.inf)]),
        integer=np.concatenate([lp.integer, np.zeros(count, dtype=np.bool_)]),
        _names=Names(),
    )
