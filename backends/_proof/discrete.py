"""Checks a point against the discrete structure itself, and not against any rewrite of it."""

import numpy as np

from linform.backends._proof.inspector import Inspector
from linform.backends._proof.points import Fault, Point, check_point
from linform.backends._proof.tolerances import FEASIBILITY
from linform.transforms._discrete.choices import restricted, violations
from linform.transforms._forms import General
from linform.transforms._types import Floats


def check_discrete(lp: General, values: Floats) -> Point | Fault:
    """As `check_point`. What must be zero is exactly zero in the point, and the rows hold with it so."""
    if not np.isfinite(values).all():
        lp = lp._replaced(_discrete=None)
    elif words := _breach(lp, values, FEASIBILITY):
        return Fault(words)
    chosen = restricted(lp, values)
    checked = check_point(chosen, Inspector(chosen), values)
    # A value may be left a little off its bound for the sake of a row. Off zero, that is a trickle flow.
    if isinstance(checked, Point) and checked.x[(chosen.lb == 0) & (chosen.ub == 0) & (lp.lb < lp.ub)].any():
        return Fault(_breach(lp, checked.x, 0.0) or "meets its rows only with a value that should be zero")
    return checked


def _breach(lp: General, x: Floats, tolerance: float) -> str:
    """A predicate that says how x breaks a range or a set, if it does."""
    if (discrete := lp._discrete) is None:
        return ""
    found, names = violations(lp, x), lp._names
    for place in np.flatnonzero(found.semis > tolerance)[:1]:
        column, lower, upper = (part[place] for part in discrete.semis)
        value = f"gives {names.column(column)} the value {x[column]:.12g}"
        return f"{value}, which is neither zero nor in its range [{lower:.12g}, {upper:.12g}]"
    for place in np.flatnonzero(found.sets > tolerance)[:1]:
        allowed = "one member" if discrete.sets.order[place] == 1 else "two neighbours"
        return f"has more than {allowed} other than zero in the set {names.row(discrete.sets.rows[place])}"
    return ""
