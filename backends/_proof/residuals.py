"""Measures the errors of an answer, where the other checks only pass or refuse it.

This is plain NumPy that shares no arithmetic with the compiled passes of a solve, so that `verify` checks those too.
"""

import numpy as np

from linform.backends._proof.certificates import blocked_part
from linform.backends._proof.tolerances import (
    CANCELLATION,
    EPSILON,
    FEASIBILITY,
    FUNCTION_ERROR,
    NEGLIGIBLE_MULTIPLIER,
    RELATIVE_FEASIBILITY,
    TERM_WEIGHT,
)
from linform.transforms._forms import General
from linform.transforms._types import Floats, Indices, Mask


def stacked_sides(lp: General) -> tuple[Floats, Floats]:
    """The lower and the upper sides of the columns, followed by those of the rows."""
    return np.append(lp.lb, lp.row_lb), np.append(lp.ub, lp.row_ub)


def violation(values: Floats, lower: Floats, upper: Floats, sizes: Floats) -> float:
    """The most by which a value lies outside its sides, relative to 1 plus a share of the size of its terms."""
    with np.errstate(invalid="ignore"):
        excess = np.where(values < lower, lower - values, np.where(values <= upper, 0.0, values - upper))
    return float((excess / (1 + TERM_WEIGHT * sizes)).max(initial=0.0))


def point_residuals(lp: General, x: Floats) -> dict[str, float]:
    sizes = np.append(np.abs(x), abs(lp.A) @ np.abs(x))
    residuals = {"primal": violation(np.append(x, lp.A @ x), *stacked_sides(lp), sizes)}
    if lp.integer.any():
        residuals["integrality"] = float(np.abs(x - np.rint(x))[lp.integer].max())
    return residuals


def dual_residuals(lp: General, x: Floats, duals: Floats) -> dict[str, float]:
    """How far the multipliers are from feasible for the dual problem, and how far its value is from the point's.

    In a minimisation, a positive multiplier needs a lower side and a negative one an upper side. The two values then
    differ by the sum of each multiplier times the distance to its side.
    """
    multipliers = np.append(lp.c - duals @ lp.A, duals) * (-1 if lp.maximize else 1)
    lower, upper = stacked_sides(lp)
    distances = np.append(x, lp.A @ x) - np.where(multipliers > 0, lower, upper)
    terms = np.append(np.abs(lp.c) + np.abs(duals) @ abs(lp.A), np.full(len(duals), np.abs(duals).max(initial=0.0)))
    # With small costs, small multipliers are not negligible.
    unit = min(np.abs(lp.c).max(initial=0.0), 1.0) or 1.0
    shares = np.abs(multipliers) / (unit + TERM_WEIGHT * terms)
    sided = np.isfinite(distances) & (shares > NEGLIGIBLE_MULTIPLIER)
    gap = abs(float(multipliers[sided] @ distances[sided]))
    return {
        "dual": float(shares[~np.isfinite(distances)].max(initial=0.0)),
        "gap": gap / (unit + abs(float(lp.c @ x)) + TERM_WEIGHT * float(np.abs(lp.c) @ np.abs(x))),
    }


def objective_residual(lp: General, x: Floats, claimed: float) -> float:
    value = float(lp.c @ x) + lp.offset
    return abs(value - claimed) / (1 + abs(value) + TERM_WEIGHT * float(np.abs(lp.c) @ np.abs(x)))


def ray_residual(lp: General, ray: Floats) -> float:
    """The largest share of its terms with which a row moves towards a finite side."""
    change, sizes = np.abs(blocked_part(lp.A @ ray, lp.row_lb, lp.row_ub)), abs(lp.A) @ np.abs(ray)
    return float((change[change > 0] / sizes[change > 0]).max(initial=0.0))


def farkas_strength(lp: General, farkas: Floats) -> tuple[float, float]:
    """The leftover of a certificate, and its margin.

    The leftover is the largest share of a column's terms that should cancel, for want of a bound, and does not. The
    margin is the least by which any point must then violate some side.
    """
    combined, sizes = farkas @ lp.A, np.abs(farkas) @ abs(lp.A)
    multipliers = np.append(-combined, farkas)
    sides = np.where(multipliers > 0, *stacked_sides(lp))
    sided = np.isfinite(sides)
    loose = ~sided[: len(combined)] & (combined != 0)
    leftover = (np.abs(combined[loose]) / sizes[loose]).max(initial=0.0)
    return float(leftover), float(multipliers[sided] @ sides[sided] / np.abs(multipliers).sum())


def farkas_leftover(lp: General, farkas: Floats) -> float:
    """The largest share of its terms that a column keeps, among those that the check took to cancel."""
    combined, sizes = np.abs(farkas @ lp.A), np.abs(farkas) @ abs(lp.A)
    cancelled = (combined > 0) & (combined <= CANCELLATION * sizes)
    return float((combined[cancelled] / sizes[cancelled]).max(initial=0.0))


def rows_met(lp: General, values: Floats, sizes: Floats) -> Mask:
    """Which rows hold for values that were computed from a point, each from terms of the given size."""
    activity, magnitudes = lp.A @ values, abs(lp.A)
    tolerance = FEASIBILITY * (1 + magnitudes.sum(axis=1)) + RELATIVE_FEASIBILITY * (magnitudes @ sizes)
    met: Mask = (activity <= lp.row_ub + tolerance) & (activity >= lp.row_lb - tolerance)
    return met


def rows_hold(start: Indices, entries: Floats, values: Floats, whole: Mask, lower: Floats, upper: Floats) -> Mask:
    """Which compressed rows hold, by the tolerance of a solve. Each entry has its column's value, perhaps whole."""
    owners, largest = np.repeat(np.arange(len(lower)), np.diff(start)), np.zeros(len(lower))
    np.maximum.at(largest, owners, np.abs(entries))
    terms = entries * values
    errors = np.where(np.isfinite(terms), np.abs(terms), 0.0) * np.where(whole, EPSILON, RELATIVE_FEASIBILITY)
    tolerance = FEASIBILITY * np.minimum(largest, 1.0) + np.bincount(owners, errors, len(lower))
    activity = np.bincount(owners, terms, len(lower))
    met: Mask = (activity <= upper + tolerance) & (activity >= lower - tolerance)
    return met


def objective_tolerance(costs: Floats, sizes: Floats, objective: float) -> float:
    """How far the objective at such values may be from the one that the solver claims."""
    return float(np.abs(costs) @ (FEASIBILITY + FUNCTION_ERROR * sizes)) + RELATIVE_FEASIBILITY * abs(objective)
