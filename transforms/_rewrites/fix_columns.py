"""A column with l = u  →  a constant in the rows' sides and the objective.

A solver lets a fixed column stray by its tolerance, which a large coefficient magnifies. It cannot move a constant.
"""

from dataclasses import dataclass

import numpy as np

from linform.transforms._forms import General, Names
from linform.transforms._inputs import canonical
from linform.transforms._step import Step
from linform.transforms._types import Floats, Mask


@dataclass
class FixedColumns(Step):
    kept: Mask
    values: Floats

    def recover_point(self, x: Floats) -> Floats:
        return self.values + self.recover_ray(x)

    def recover_ray(self, direction: Floats) -> Floats:
        ray = np.zeros(len(self.kept))
        ray[self.kept] = direction
        return ray

    def forward_point(self, x: Floats) -> Floats:
        return x[self.kept]


def remove_fixed_columns(lp: General) -> General:
    kept = lp.lb != lp.ub
    if kept.all():
        return lp
    values = np.where(kept, 0.0, lp.lb)
    moved = lp.A @ values
    return lp._replaced(
        FixedColumns(kept, values),
        c=lp.c[kept],
        A=canonical(lp.A[:, kept]),
        row_lb=lp.row_lb - moved,
        row_ub=lp.row_ub - moved,
        lb=lp.lb[kept],
        ub=lp.ub[kept],
        integer=lp.integer[kept],
        offset=lp.offset + float(lp.c @ values),
        _names=Names(),
    )
