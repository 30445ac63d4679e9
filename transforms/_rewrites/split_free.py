"""x free  →  x = x⁺ − x⁻ with x⁺, x⁻ ≥ 0. x⁺ takes the place of x, and x⁻ comes after the other columns."""

from dataclasses import dataclass

import numpy as np
import scipy.sparse

from linform.transforms._forms import General
from linform.transforms._inputs import canonical
from linform.transforms._names import Names
from linform.transforms._step import Step
from linform.transforms._types import Floats, Integers


@dataclass
class Split(Step):
    free: Integers

    def recover_point(self, x: Floats) -> Floats:
        point = x[: -len(self.free)].copy()
        point[self.free] -= x[-len(self.free) :]
        return point

    def recover_ray(self, direction: Floats) -> Floats:
        return self.recover_point(direction)

    def forward_point(self, x: Floats) -> Floats:
        point = np.concatenate([x, np.maximum(-x[self.free], 0.0)])
        point[self.free] = np.maximum(x[self.free], 0.0)
        return point


def split_free(lp: General) -> General:
    is_free = np.isinf(lp.lb) & np.isinf(lp.ub)
    free = np.flatnonzero(is_free)
    if not len(free):
        return lp
    return lp._replaced(
        Split(free),
        c=np.concatenate([lp.c, 0.0 - lp.c[free]]),
        A=canonical(scipy.sparse.hstack([lp.A, -lp.A[:, free]], format="csr")),
        lb=np.concatenate([np.where(is_free, 0.0, lp.lb), np.zeros(len(free))]),
        ub=np.concatenate([lp.ub, lp.ub[free]]),
        integer=np.concatenate([lp.integer, lp.integer[free]]),
        _names=Names(),
    )
