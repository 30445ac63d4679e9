"""Checks a result against its problem by plain arithmetic, apart from the checks that every solve makes."""

from __future__ import annotations

import math
import time
from dataclasses import dataclass, field

import numpy as np

from linform.backends._contract import Status
from linform.backends._diagnosis.certificates import (
    continuous,
    farkas_strength,
    find_farkas,
    find_ray,
    stacked_sides,
    without_objective,
)
from linform.backends._diagnosis.helper import patience, solve_helper
from linform.backends._pipeline.checked_answer import sentences
from linform.backends._proof.certificates import checked_farkas, checked_ray
from linform.backends._result import Result
from linform.transforms._forms import General
from linform.transforms._rewrites.integer_bounds import round_integer_bounds
from linform.transforms._rewrites.maximize import minimize
from linform.transforms._types import Floats

# A sum's round-off is relative to its terms, but far smaller than a solver's tolerance: they count with this weight.
TERMS = 1e-3


@dataclass
class Proof:
    """What was measured, and what that shows if every residual is small."""

    message: str
    residuals: dict[str, float] = field(default_factory=dict)
    # Whether the checks found something wrong that is no residual, and whether they leave a claim untested.
    refuted: bool = False
    partial: bool = False


def prove(lp: General, result: Result, tolerance: float) -> Proof:
    if result.status is Status.infeasible:
        return _infeasibility(round_integer_bounds(lp), result, tolerance)
    if result.status is Status.numerical_error or result._x is None:
        words = sentences(f"The status is '{result.status}', which gives no answer to prove", result.message)
        return Proof(words, {} if result._x is None else point_residuals(lp, result.x), refuted=True)
    residuals = point_residuals(lp, result.x)
    if result.status is Status.unbounded:
        return _unboundedness(minimize(lp), result, residuals)
    value = float(lp.c @ result.x) + lp.offset
    size = 1 + abs(value) + TERMS * float(np.abs(lp.c) @ np.abs(result.x))
    residuals["objective"] = abs(value - result.objective) / size
    if lp.integer.any():
        words = (
            f"The point is feasible and its integer variables are whole. The bound {result.bound:.10g}, and so how "
            "good the point is, is the solver's claim and was not checked."
        )
        return Proof(words, residuals, partial=True)
    if result.status is not Status.optimal:
        return Proof("The point is feasible. The solver does not claim that it is optimal.", residuals, partial=True)
    return _optimality(lp, result, residuals, tolerance)


def violation(values: Floats, lower: Floats, upper: Floats, sizes: Floats) -> float:
    """The most by which a value lies outside its sides, relative to 1 plus a share of the size of its terms."""
    with np.errstate(invalid="ignore"):
        excess = np.where(values < lower, lower - values, np.where(values <= upper, 0.0, values - upper))
    return float((excess / (1 + TERMS * sizes)).max(initial=0.0))


def point_residuals(lp: General, x: Floats) -> dict[str, float]:
    sizes = np.append(np.abs(x), abs(lp.A) @ np.abs(x))
    residuals = {"primal": violation(np.append(x, lp.A @ x), *stacked_sides(lp), sizes)}
    if lp.integer.any():
        residuals["integrality"] = float(np.abs(x - np.rint(x))[lp.integer].max())
    return residuals


def _dual_residuals(lp: General, x: Floats, duals: Floats) -> dict[str, float]:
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
    shares = np.abs(multipliers) / (unit + TERMS * terms)
    # A multiplier that is only round-off, times a side that stands for infinity, is no gap.
    sided = np.isfinite(distances) & (shares > 1e-9)
    gap = abs(float(multipliers[sided] @ distances[sided]))
    return {
        "dual": float(shares[~np.isfinite(distances)].max(initial=0.0)),
        "gap": gap / (unit + abs(float(lp.c @ x)) + TERMS * float(np.abs(lp.c) @ np.abs(x))),
    }


def _optimality(lp: General, result: Result, residuals: dict[str, float], tolerance: float) -> Proof:
    words = "The point is feasible, and feasible duals of the same value prove it optimal."
    given = None if result._duals is None else _dual_residuals(lp, result.x, result.duals)
    if given is not None and max(given.values()) <= tolerance:
        return Proof(words, residuals | given)
    second = solve_helper(lp, careful=True)
    if second._duals is None:
        words = f"No duals prove the point optimal: a second solve ends with the status '{second.status}'."
        return Proof(words, residuals | (given or {}), refuted=True)
    computed = _dual_residuals(lp, result.x, second.duals)
    if computed["gap"] > tolerance:
        words = f"The point has the objective {result.objective:.10g}, but the optimum is {second.objective:.10g}."
        return Proof(words, residuals | computed, refuted=True)
    source = "gave none" if given is None else "gave duals that miss the tolerance"
    return Proof(f"{words} The backend {source}, so these were computed.", residuals | computed)


def _unboundedness(lp: General, result: Result, residuals: dict[str, float]) -> Proof:
    ray = checked_ray(lp, result._ray)
    if ray is None and (ray := find_ray(lp)) is None:
        return Proof("No direction improves the objective for ever.", residuals, refuted=True)
    change, sizes = lp.A @ ray, abs(lp.A) @ np.abs(ray)
    blocked = np.isfinite(np.where(change > 0, lp.row_ub, lp.row_lb)) & (change != 0)
    residuals["ray"] = float((np.abs(change[blocked]) / sizes[blocked]).max(initial=0.0))
    return Proof("The point is feasible, and along a ray from it the objective improves for ever.", residuals)


def _infeasibility(lp: General, result: Result, tolerance: float) -> Proof:
    lower, upper = stacked_sides(lp)
    for index in np.flatnonzero(lower > upper)[:1].tolist():
        name = lp._names.column(index) if index < len(lp.c) else lp._names.row(index - len(lp.c))
        return Proof(f"No value fits between the two sides of {name}.", {"farkas": 0.0})
    farkas = checked_farkas(lp, result._farkas)
    if farkas is not None or (farkas := find_farkas(lp)) is not None:
        leftover, margin = farkas_strength(lp, farkas)
        words = "A Farkas certificate proves infeasibility: the constraints add up to one that the bounds cannot meet."
        if margin < tolerance:
            words += f" Its margin is only {margin:.1e}, so a solver may accept a point within its tolerances."
        return Proof(words, {"farkas": leftover})
    integer = bool(lp.integer.any())
    second = solve_helper(without_objective(lp), time.monotonic() + patience(result) if integer else math.inf)
    if second.feasible:
        return Proof("The problem is not infeasible: a second solve found a feasible point.", refuted=True)
    if not integer or not solve_helper(without_objective(continuous(lp))).feasible:
        if second._farkas is not None:
            return _infeasibility(lp, second, tolerance)
        words = "No Farkas certificate was found. The problem may be too near to feasible for floating point."
        return Proof(words, refuted=True)
    outcome = "agrees" if second.status is Status.infeasible else "found none in its time"
    words = (
        "The relaxation is feasible, so there is no Farkas certificate. That no integer point exists is the solver's "
        f"claim and was not checked; a second search, by {second.backend}, {outcome}."
    )
    return Proof(words, partial=True)
