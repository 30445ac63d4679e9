"""Checks the proofs that a minimisation is unbounded or infeasible.

Both are directions, so every test is relative to the terms that it adds up: a coefficient of 10⁻¹⁰ that a solver
dropped counts in full. A solver's direction has round-off where it should have zeros, so each is tried with its
smallest entries removed as well.
"""

from collections.abc import Iterator

import numpy as np

from linform.backends._proof.tolerances import CANCELLATION, DESCENT, NEGLIGIBLE_SHARES, ROUND_OFF
from linform.transforms._forms import General
from linform.transforms._types import Floats


def _cleanings(direction: Floats) -> Iterator[Floats]:
    sizes = np.abs(direction)
    largest = sizes.max(initial=0.0)
    if not 0 < largest < np.inf:
        return
    count = -1
    for share in NEGLIGIBLE_SHARES:
        kept = sizes > share * largest
        if count != (count := int(np.count_nonzero(kept))):
            yield np.where(kept, direction, 0.0)


def blocked_part(change: Floats, lower: Floats, upper: Floats) -> Floats:
    """The part of a change that moves towards a finite side."""
    return np.where(np.isfinite(np.where(change > 0, upper, lower)), change, 0.0)


def checked_ray(lp: General, direction: Floats | None) -> Floats | None:
    """The direction, cleaned, if the objective falls along it and no row or bound ever blocks it."""
    if direction is None:
        return None
    magnitudes = abs(lp.A)
    for ray in _cleanings(direction - blocked_part(direction, lp.lb, lp.ub)):
        falls = lp.c @ ray < -DESCENT * (np.abs(lp.c) @ np.abs(ray))
        blocked = np.abs(blocked_part(lp.A @ ray, lp.row_lb, lp.row_ub))
        if falls and (blocked <= CANCELLATION * (magnitudes @ np.abs(ray))).all():
            return ray
    return None


def checked_farkas(lp: General, multipliers: Floats | None) -> Floats | None:
    """The multipliers y, cleaned, if the largest yᵀAx within the bounds is below the least that the rows demand."""
    if multipliers is None:
        return None
    magnitudes = abs(lp.A)
    for y in _cleanings(blocked_part(multipliers, lp.row_ub, lp.row_lb)):
        combined = y @ lp.A
        combined[np.abs(combined) <= CANCELLATION * (np.abs(y) @ magnitudes)] = 0.0
        demanded = y * np.where(y > 0, lp.row_lb, np.where(y < 0, lp.row_ub, 0.0))
        reached = combined * np.where(combined > 0, lp.ub, np.where(combined < 0, lp.lb, 0.0))
        if demanded.sum() - reached.sum() > ROUND_OFF * (np.abs(demanded).sum() + np.abs(reached).sum()):
            return y
    return None


def recession_problem(lp: General) -> General:
    """The LP whose optimum, if negative, is a ray of this LP: each finite side is 0, and the direction is in a box."""
    return lp._replaced(
        row_lb=np.where(np.isfinite(lp.row_lb), 0.0, -np.inf),
        row_ub=np.where(np.isfinite(lp.row_ub), 0.0, np.inf),
        lb=np.where(np.isfinite(lp.lb), 0.0, -1.0),
        ub=np.where(np.isfinite(lp.ub), 0.0, 1.0),
        offset=0.0,
    )
