"""A column with l = u  →  a constant in the rows' sides and the objective.

A solver lets a fixed column stray by its tolerance, which a large coefficient magnifies. It cannot move a constant.
"""

from dataclasses import dataclass

import numpy as np

from linform.transforms._forms import General
from linform.transforms._step import RemovedColumns
from linform.transforms._types import Floats, Mask


@dataclass
class FixedColumns(RemovedColumns):
    values: Floats

    def recover_point(self, x: Floats) -> Floats:
        return self.values + self.recover_ray(x)

    def recover_ray(self, direction: Floats) -> Floats:
        ray = np.zeros(len(self.kept))
        ray[self.kept] = direction
        return ray


def fix_columns(lp: General, fixed: Mask, values: Floats) -> General:
    """The problem without the marked columns, which take these values. It records a step even for none."""
    kept, values = ~fixed, np.where(fixed, values, 0.0)
    moved, offset = lp.A @ values, lp.offset + float(lp.c @ values)
    step = FixedColumns(kept, values)
    return lp._with_columns(kept, step, row_lb=lp.row_lb - moved, row_ub=lp.row_ub - moved, offset=offset)


def remove_fixed_columns(lp: General) -> General:
    fixed = lp.lb == lp.ub
    return fix_columns(lp, fixed, lp.lb) if fixed.any() else lp
