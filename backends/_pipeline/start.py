"""Checks a starting point before a backend sees it, repairs it if it can, and says what became of it."""

import numpy as np

from linform.backends._pipeline.attempts import Attempts
from linform.backends._proof.points import Fault, Point, check_point
from linform.transforms._errors import warn
from linform.transforms._types import Floats


def review_start(attempts: Attempts, start: Floats) -> tuple[Floats | None, str]:
    """The start to hand on, and a sentence for the result's message. A feasible one is the attempts' first point."""
    lp, inspector, missing = attempts.lp, attempts.inspector, np.isnan(start)
    if missing.all():
        return None, "The start was not used: it gives no values."
    # A missing value stands at a bound, so that only the given ones can be at fault.
    checked = check_point(lp, inspector, np.where(missing, np.clip(0.0, lp.lb, lp.ub), start))
    if isinstance(checked, Point) and not missing.any():
        attempts.keep(checked)
        use = "as the first incumbent" if inspector.integers else "only as a fallback, as no variable is integer"
        return checked.x, f"The start is feasible, and was used {use}."
    rounded = np.clip(np.where(lp.integer, np.rint(start), start), lp.lb, lp.ub)
    if isinstance(checked, Fault) and inspector.integers and not missing.any():
        if isinstance(repaired := attempts.polished(check_point(lp, inspector, rounded)), Point):
            attempts.keep(repaired)
            return repaired.x, f"The start {checked.words}. It was repaired, and used as the first incumbent."
    if isinstance(checked, Fault) and (checked.rounded is None or not missing.any()):
        warn(words := f"The start was not used: it {checked.words}.")
        return None, words
    if not inspector.integers:
        return None, "The start was not used: it is partial, and no variable is integer."
    return rounded, f"The start gives {np.count_nonzero(~missing)} of {len(start)} values, and was used as a hint."


def split_note(message: str) -> tuple[str, str]:
    """A result's message without the sentences on the start, which end it, and those."""
    rest, *note = message.partition("The start ")
    return rest.strip(), "".join(note)
