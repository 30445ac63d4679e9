"""x ≥ l  →  x = l + y with y ≥ 0, and x ≤ u  →  x = u − y with y ≥ 0.

A bound far beyond the values that x may take is no origin: with l = −10¹⁵, y cannot hold the digits of x = 0.001.
A column with no better bound than that stays as it is, to be split.
"""

from dataclasses import dataclass

import numpy as np

from linform.transforms._forms import General
from linform.transforms._inputs import canonical
from linform.transforms._step import Step
from linform.transforms._types import Floats

# A shift costs x at most four of its sixteen digits.
FARTHEST_ORIGIN = 1e4


@dataclass
class Shift(Step):
    origin: Floats
    sign: Floats

    def recover_point(self, x: Floats) -> Floats:
        return self.origin + self.sign * x

    def recover_ray(self, direction: Floats) -> Floats:
        return self.sign * direction

    def forward_point(self, x: Floats) -> Floats:
        return self.sign * (x - self.origin)


def shift_to_zero(lp: General) -> General:
    from_lower = lp.lb >= -FARTHEST_ORIGIN
    from_upper = ~from_lower & (lp.ub <= FARTHEST_ORIGIN)
    origin = np.where(from_lower, lp.lb, np.where(from_upper, lp.ub, 0.0))
    if not origin.any() and not from_upper.any():
        return lp
    sign = np.where(from_upper, -1.0, 1.0)
    matrix = lp.A.copy()
    matrix.data *= sign[matrix.indices]
    moved = lp.A @ origin
    return lp._replaced(
        Shift(origin, sign),
        c=sign * lp.c + 0.0,
        A=canonical(matrix),
        row_lb=lp.row_lb - moved,
        row_ub=lp.row_ub - moved,
        lb=np.where(from_upper, 0.0, lp.lb - origin),
        ub=np.where(from_upper, origin - lp.lb, lp.ub - origin),
        offset=lp.offset + float(lp.c @ origin),
    )
