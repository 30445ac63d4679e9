"""Proves a result against its problem: measures its residuals, and computes any certificate that it lacks."""

from __future__ import annotations

import math
import time
from dataclasses import dataclass, field, replace

import numpy as np

from linform.backends._contract import DEFAULT_GAP, Answer, Settings, Status
from linform.backends._diagnosis.auxiliary import integer_time_limit, solve_auxiliary
from linform.backends._diagnosis.certificates import find_farkas, find_ray
from linform.backends._pipeline import opinions
from linform.backends._pipeline.result import Result, sentences
from linform.backends._proof.certificates import checked_farkas, checked_ray
from linform.backends._proof.inspector import Inspector
from linform.backends._proof.points import Fault, Point, check_point
from linform.backends._proof.residuals import (
    dual_residuals,
    farkas_strength,
    objective_residual,
    point_residuals,
    ray_residual,
    stacked_sides,
)
from linform.transforms._discrete.choices import restricted
from linform.transforms._discrete.lowering import lower_discrete
from linform.transforms._errors import MissingBoundError
from linform.transforms._forms import General
from linform.transforms._rewrites.integer_bounds import round_integer_bounds, round_whole_rows
from linform.transforms._rewrites.maximize import minimize

# The work of a search for a counterexample, as a multiple of that in a solve.
WORK_MULTIPLE = 5
IN_RATIONALS = "Floats are too coarse for its certificate, which holds in rational arithmetic."


@dataclass
class Proof:
    """What was measured, and what that shows if every residual is small."""

    message: str
    residuals: dict[str, float] = field(default_factory=dict)
    # Whether the checks found something wrong that is no residual, and whether they leave a claim untested.
    refuted: bool = False
    partial: bool = False


def prove(lp: General, result: Result, tolerance: float) -> Proof:
    if lp._discrete is not None:
        return _with_structure(lp, result, tolerance)
    if result.status is Status.infeasible:
        return _infeasibility(_rounded(lp), result, tolerance)
    if result.status is Status.numerical_error or result._x is None:
        words = sentences(f"The status is '{result.status}', which gives no answer to prove", result.message)
        return Proof(words, {} if result._x is None else point_residuals(lp, result.x), refuted=True)
    residuals = point_residuals(lp, result.x)
    if result.status is Status.unbounded:
        return _unboundedness(minimize(lp), result, residuals)
    residuals["objective"] = objective_residual(lp, result.x, result.objective)
    if lp.integer.any():
        return _integer_bound(lp, result, residuals)
    if result.status is not Status.optimal:
        return Proof("The point is feasible. The solver does not claim that it is optimal.", residuals, partial=True)
    return _optimality(lp, result, residuals, tolerance)


def _with_structure(lp: General, result: Result, tolerance: float) -> Proof:
    """A point must meet the discrete choices nearest to it. The other claims are tested with big-M rows, if any do."""
    x, infeasible = result._x, result.status is Status.infeasible
    chosen = lp._replaced(_discrete=None) if x is None else restricted(lp, x, result._ray)
    if result.status in (Status.unbounded, Status.numerical_error) or (x is None and not infeasible):
        return prove(chosen, result, tolerance)
    residuals = {} if x is None else point_residuals(chosen, x)
    try:
        lowered = lower_discrete(lp)
    except MissingBoundError:
        if x is not None:
            words = f"The point is feasible. The bound {result.bound:.10g} is the solver's claim, and was not tested."
            return Proof(words, residuals | {"objective": objective_residual(lp, x, result.objective)}, partial=True)
        if (relaxed := _infeasibility(_rounded(lp._relaxed()), result, tolerance)).residuals:
            return relaxed
        if solve_auxiliary(lp._without_objective(), time.monotonic() + integer_time_limit(result)).feasible:
            return Proof("The problem is not infeasible: a second solve found a feasible point.", refuted=True)
        return Proof(
            "That no discrete choice is feasible is the solver's claim; a second search found none.", partial=True
        )
    carried = None if x is None else lowered._way_back(lp).forward_point(x)
    proof = prove(lowered, Result(**vars(result) | {"_x": carried}), tolerance)
    proof.residuals |= residuals
    return proof


def _integer_bound(lp: General, result: Result, residuals: dict[str, float]) -> Proof:
    inspector, sign = Inspector(minimize(_rounded(lp))), -1.0 if lp.maximize else 1.0
    if isinstance(point := check_point(inspector.lp, inspector, result.x), Fault):
        return Proof(f"The point {point.words}.", residuals, refuted=True)
    if math.isfinite(result.bound):
        point.objective = min(point.objective, sign * result.bound)
        if found := _counterexample(inspector, point, result):
            words = f"The bound {result.bound:.10g} is false: the objective reaches {sign * found.objective:.10g}."
            return Proof(words, residuals, refuted=True)
    words = (
        f"The point is feasible and its integer variables are whole. The bound {result.bound:.10g}, and so how good "
        "the point is, is the solver's claim: a brief search did not refute it, and exact=True would prove it."
    )
    return Proof(words, residuals, partial=True)


def _counterexample(inspector: Inspector, claimed: Point | None, result: Result) -> Point | None:
    """A point that beats the claimed one, or any point if none is claimed. It looks harder than a solve does."""
    settings, below = Settings(), math.inf if claimed is None else opinions.cutoff(inspector, claimed, DEFAULT_GAP)
    hint = Answer(status=result.status, x=result._x)
    exact = opinions.in_rationals(inspector, settings, hint, WORK_MULTIPLE * opinions.SMALL_WORK * inspector.small)
    found = exact.point
    if not exact.rational and not (found and found.objective < below):
        work = WORK_MULTIPLE * opinions.search_work(inspector, result.iterations)
        exact = opinions.counterexample(inspector, settings, claimed, work)
        found = exact.point
    if (
        claimed
        and exact.status is Status.unbounded
        and (exact.rational or find_ray(inspector.lp._relaxed()) is not None)
    ):
        return replace(claimed, objective=-math.inf)
    return found if found and opinions.is_firm(found) and found.objective < below else None


def _rounded(lp: General) -> General:
    return round_whole_rows(round_integer_bounds(lp))


def _optimality(lp: General, result: Result, residuals: dict[str, float], tolerance: float) -> Proof:
    words = "The point is feasible, and feasible duals of the same value prove it optimal."
    given = None if result._duals is None else dual_residuals(lp, result.x, result.duals)
    if given is not None and max(given.values()) <= tolerance:
        return Proof(words, residuals | given)
    if result._rational:
        return Proof(f"The point is feasible and optimal. {IN_RATIONALS}", residuals | {"dual": 0.0, "gap": 0.0})
    second = solve_auxiliary(lp, careful=True)
    if second._duals is None:
        words = f"No duals prove the point optimal: a second solve ends with the status '{second.status}'."
        return Proof(words, residuals | (given or {}), refuted=True)
    computed = dual_residuals(lp, result.x, second.duals)
    if computed["gap"] > tolerance:
        words = f"The point has the objective {result.objective:.10g}, but the optimum is {second.objective:.10g}."
        return Proof(words, residuals | computed, refuted=True)
    source = "gave none" if given is None else "gave duals that miss the tolerance"
    return Proof(f"{words} The backend {source}, so these were computed.", residuals | computed)


def _unboundedness(lp: General, result: Result, residuals: dict[str, float]) -> Proof:
    ray = checked_ray(lp, result._ray)
    if ray is None and result._rational:
        return Proof(f"The point is feasible, and the problem unbounded. {IN_RATIONALS}", residuals | {"ray": 0.0})
    if ray is None and (ray := find_ray(lp)) is None:
        return Proof("No direction improves the objective for ever.", residuals, refuted=True)
    residuals["ray"] = ray_residual(lp, ray)
    return Proof("The point is feasible, and along a ray from it the objective improves for ever.", residuals)


def _infeasibility(lp: General, result: Result, tolerance: float) -> Proof:
    lower, upper = stacked_sides(lp)
    for index in np.flatnonzero(lower > upper)[:1].tolist():
        name = lp._names.column(index) if index < len(lp.c) else lp._names.row(index - len(lp.c))
        return Proof(f"No value fits between the two sides of {name}.", {"farkas": 0.0})
    farkas = checked_farkas(lp, result._farkas)
    integer = bool(lp.integer.any())
    if farkas is None and result._rational and not integer:
        return Proof(f"The problem is infeasible. {IN_RATIONALS}", {"farkas": 0.0})
    if farkas is not None or (farkas := find_farkas(lp)) is not None:
        leftover, margin = farkas_strength(lp, farkas)
        words = "A Farkas certificate proves infeasibility: the constraints add up to one that the bounds cannot meet."
        if margin < tolerance:
            words += f" Its margin is only {margin:.1e}, so a solver may accept a point within its tolerances."
        return Proof(words, {"farkas": leftover})
    if integer and _counterexample(Inspector(lp._without_objective()._replaced(maximize=False)), None, result):
        return Proof("The problem is not infeasible: a second search found a feasible point.", refuted=True)
    deadline = time.monotonic() + integer_time_limit(result) if integer else math.inf
    second = solve_auxiliary(lp._without_objective(), deadline)
    if second.feasible:
        return Proof("The problem is not infeasible: a second solve found a feasible point.", refuted=True)
    if not integer or not solve_auxiliary(lp._relaxed()._without_objective()).feasible:
        if second._farkas is not None and result._farkas is None:
            return _infeasibility(lp, second, tolerance)
        words = "No Farkas certificate was found. The problem may be too near to feasible for floating point."
        return Proof(words, refuted=True)
    outcome = "agrees" if second.status is Status.infeasible else "found none in its time"
    words = (
        "The relaxation is feasible, so there is no Farkas certificate. That no integer point exists is the solver's "
        f"claim, which exact=True would prove; a second search, by {second.backend}, {outcome}."
    )
    return Proof(words, partial=True)
