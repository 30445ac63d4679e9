"""The dual of a linear program.

For min cᵀx subject to l ≤ Ax ≤ u it is max lᵀp + uᵀq subject to Aᵀ(p + q) = c, with p ≥ 0 and q ≤ 0; for a maximum the
signs swap. An absent side has no multiplier, and an equation has one that is free. A bound counts as one more row,
except that the multiplier of a bound of zero costs nothing, and so is only the slack of an inequality.
"""

from dataclasses import dataclass

import numpy as np
import scipy.sparse

from linform.transforms._errors import InvalidValueError
from linform.transforms._forms import General
from linform.transforms._step import Step
from linform.transforms._types import Floats, Integers, Sparse


@dataclass(frozen=True)
class Dualised(Step):
    """Leads from a point of the dual to one multiplier for each row of the primal."""

    height: int
    # For each column of the dual, its row of the primal; numbers from `height` on are bounds.
    origins: Integers

    def recover_point(self, x: Floats) -> Floats:
        return np.bincount(self.origins, x, self.height)[: self.height].astype(np.float64)


def rows_and_bounds(lp: General) -> tuple[Sparse, Floats, Floats]:
    """A matrix and its sides: the rows, and then one for the bounds of each column, other than those of zero."""
    lp._require_plain("A change of variables")
    lower = np.append(lp.row_lb, np.where(lp.lb == 0, -np.inf, lp.lb))
    upper = np.append(lp.row_ub, np.where(lp.ub == 0, np.inf, lp.ub))
    return scipy.sparse.vstack([lp.A, scipy.sparse.eye_array(len(lp.c))], format="csr"), lower, upper


def dual_of(lp: General) -> General:
    if lp.integer.any():
        raise InvalidValueError(
            f"Only a linear program has a dual, and {lp._names.column(int(lp.integer.argmax()))} is integer. "
            "Take the dual of the relaxation: m.relaxed().compile().dual()."
        )
    height, width = lp.A.shape
    matrix, lower, upper = rows_and_bounds(lp)
    floored, capped, equal = np.isfinite(lower), np.isfinite(upper), lower == upper
    # Every row keeps its place as a column, even a free one. Upper sides that are second sides come last.
    firsts = np.flatnonzero(floored | capped | (np.arange(height + width) < height))
    seconds = np.flatnonzero(floored & capped & ~equal)
    origins = np.append(firsts, seconds)
    is_floor = np.append(floored[firsts], np.zeros(len(seconds), dtype=np.bool_))
    is_cap = np.append((equal | (capped & ~floored))[firsts], np.ones(len(seconds), dtype=np.bool_))
    rises, falls = (is_cap, is_floor) if lp.maximize else (is_floor, is_cap)
    below, above = (lp.ub == 0, lp.lb == 0) if lp.maximize else (lp.lb == 0, lp.ub == 0)
    dual = General(
        np.where(is_floor, lower[origins], np.where(is_cap, upper[origins], 0.0)),
        matrix[origins].T,
        np.where(below, -np.inf, lp.c),
        np.where(above, np.inf, lp.c),
        np.where(falls, -np.inf, 0.0),
        np.where(rises, np.inf, 0.0),
        offset=lp.offset,
        maximize=not lp.maximize,
    )
    return dual._replaced(Dualised(height, origins))
