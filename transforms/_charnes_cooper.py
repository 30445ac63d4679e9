"""A ratio objective, by the change of variables of Charnes and Cooper.

To optimise (nᵀx + n₀)/(dᵀx + d₀) where the denominator is positive, put t = K/(dᵀx + d₀) and y = t·x. Then K times
the objective is nᵀy + n₀t, the new row dᵀy + d₀t = K fixes the scale, and each side b of a row or bound becomes b·t.
The way back is x = y/t. A point with t = 0 is a direction along which the ratio only approaches its value.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy.sparse

from linform.transforms._dual import rows_and_bounds
from linform.transforms._errors import NoValueError
from linform.transforms._forms import General
from linform.transforms._step import Step
from linform.transforms._types import Floats, Integers


@dataclass(frozen=True)
class Fraction:
    numerator: Floats
    numerator_constant: float
    denominator: Floats
    denominator_constant: float

    def numerator_at(self, x: Floats) -> float:
        return float(self.numerator @ x) + self.numerator_constant

    def denominator_at(self, x: Floats) -> float:
        return float(self.denominator @ x) + self.denominator_constant


@dataclass(frozen=True)
class Homogenised(Step):
    """t is the last column."""

    height: int
    # For each row but the last, the row that it came from; numbers from `height` on are bounds.
    origins: Integers

    def recover_point(self, x: Floats) -> Floats:
        if not x[-1] > 0:
            raise NoValueError(
                "This point has t = 0 in the Charnes-Cooper form of a ratio objective, so it is a direction and not a "
                "point of the model. Use m.solve(), which looks for an optimum with t > 0."
            )
        point: Floats = x[:-1] / x[-1]
        return point

    def recover_duals(self, duals: Floats) -> Floats:
        """The duals of the original rows, times the denominator at the optimum."""
        return np.bincount(self.origins, duals[:-1], self.height)[: self.height].astype(np.float64)


def homogenise(lp: General, fraction: Fraction, scale: float = 1.0) -> tuple[General, Homogenised]:
    """The linear program in y and t, with K = `scale`. Its objective is K times the ratio plus lp.offset."""
    # A bound of zero stays a bound.
    rows, lower, upper = rows_and_bounds(lp)
    equal = lower == upper
    floors, caps = np.flatnonzero(np.isfinite(lower)), np.flatnonzero(np.isfinite(upper) & ~equal)
    origins = np.append(floors, caps)
    sides = np.append(lower[floors], upper[caps])
    rows = rows[origins]
    normal = np.append(fraction.denominator, fraction.denominator_constant)
    matrix = scipy.sparse.vstack(
        [scipy.sparse.hstack([rows, scipy.sparse.csr_array(-sides[:, None])]), scipy.sparse.csr_array(normal[None, :])]
    )
    homogeneous = General(
        np.append(fraction.numerator, fraction.numerator_constant),
        matrix,
        np.concatenate([np.zeros(len(floors)), np.full(len(caps), -np.inf), [scale]]),
        np.concatenate([np.where(equal[floors], 0.0, np.inf), np.zeros(len(caps)), [scale]]),
        np.append(np.where(lp.lb >= 0, 0.0, -np.inf), 0.0),
        np.append(np.where(lp.ub <= 0, 0.0, np.inf), np.inf),
        offset=lp.offset,
        maximize=lp.maximize,
    )
    return homogeneous, Homogenised(len(lp.row_lb), origins)
