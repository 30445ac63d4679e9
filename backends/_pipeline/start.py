"""Checks a starting point before a backend sees it, and says what became of it."""

import warnings

import numpy as np

from linform.backends._proof.inspector import Inspector
from linform.backends._proof.points import Fault, Point, check_point
from linform.transforms._errors import LinformWarning
from linform.transforms._forms import General
from linform.transforms._types import Floats


def review_start(lp: General, inspector: Inspector, start: Floats) -> tuple[Floats | None, Point | None, str]:
    """The start to hand on, the feasible point that it is, if any, and a sentence for the result's message."""
    missing = np.isnan(start)
    if missing.all():
        return None, None, "The start was not used: it gives no values."
    # A missing value stands at a bound, so that only the given ones can be at fault.
    checked = check_point(lp, inspector, np.where(missing, np.clip(0.0, lp.lb, lp.ub), start))
    if isinstance(checked, Point) and not missing.any():
        use = (
            "used as the first incumbent"
            if inspector.integers
            else "used only as a fallback, as no variable is integer"
        )
        return checked.x, None if checked.doubtful else checked, f"The start is feasible, and was {use}."
    if isinstance(checked, Fault) and (checked.rounded is None or not missing.any()):
        words = f"The start was not used: it {checked.words}."
        warnings.warn(words, LinformWarning, stacklevel=6)
        return None, None, words
    if not inspector.integers:
        return None, None, "The start was not used: it is partial, and no variable is integer."
    given = f"{np.count_nonzero(~missing)} of {len(start)} values"
    return np.where(lp.integer, np.rint(start), start), None, f"The start gives {given}, and was used as a hint."
