"""Turns a backend's values into a checked point, or into the reason why they are not one."""

from dataclasses import dataclass

import numpy as np

from linform.backends._proof.inspector import Inspector
from linform.backends._proof.tolerances import CLIPPING_EXCESS
from linform.transforms._forms import General
from linform.transforms._types import Floats, Mask


@dataclass(slots=True)
class Point:
    """A point that satisfies the problem, with whole values in its integer columns."""

    x: Floats
    activity: Floats
    objective: float
    # The worst violation of a row as a share of its tolerance.
    excess: float = 0.0
    # Whether some row passes only because its numbers are tiny.
    doubtful: bool = False
    # The worst violation as a share of its row's terms, and whether floats leave any doubt worth settling.
    error: float = 0.0
    delicate: bool = False


@dataclass(slots=True)
class Fault:
    """Why some values are not a feasible point."""

    # A predicate, such as "violates row 3 by 0.5".
    words: str
    # The values with integers rounded, if only rows are violated.
    rounded: Floats | None = None


def check_point(lp: General, inspector: Inspector, values: Floats) -> Point | Fault:
    x, activity = np.empty(inspector.columns), np.empty(inspector.rows)
    if inspector.round_and_clip(values, x, True) > 1:
        column = inspector.worst_index
        inside = lp.lb[column] <= values[column] <= lp.ub[column] and np.isfinite(values[column])
        rule = "not a whole number" if inside else f"outside its bounds [{lp.lb[column]:.12g}, {lp.ub[column]:.12g}]"
        return Fault(f"gives {lp._names.column(column)} the value {values[column]:.12g}, which is {rule}")
    excess = inspector.check_rows(x, activity)
    if excess > 1:
        row, violation = inspector.worst_index, inspector.violation
        if excess < CLIPPING_EXCESS:
            inspector.round_and_clip(values, x, False)
            excess = inspector.check_rows(x, activity)
        if excess > 1:
            return Fault(f"violates {lp._names.row(row)} by {violation:.3g}", x)
        return Point(x, activity, inspector.objective, excess, inspector.doubtful, 1.0, inspector.small)
    return Point(x, activity, inspector.objective, excess, inspector.doubtful, inspector.error, inspector.in_doubt())


def satisfies_rows(lp: General, x: Floats, rows: Mask) -> bool:
    """Whether x meets the marked rows, whatever it does to the others."""
    part = Inspector(lp._replaced(row_lb=np.where(rows, lp.row_lb, -np.inf), row_ub=np.where(rows, lp.row_ub, np.inf)))
    return part.impossible_row < 0 and part.check_rows(x, np.empty(part.rows)) <= 1
