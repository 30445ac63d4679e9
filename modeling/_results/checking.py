"""From a result that holds for the compiled problem to one that holds for the model as it was written."""

from __future__ import annotations

import warnings

import numpy as np

from linform._algebra.workarounds import users_stack_level
from linform._display import printing
from linform._results.point import Point
from linform._results.snapshot import Snapshot, listing
from linform.backends import Result, Status
from linform.backends._pipeline.result import revised, sentences
from linform.backends._proof.residuals import objective_tolerance, rows_met
from linform.backends._proof.tolerances import FEASIBILITY, RELATIVE_FEASIBILITY
from linform.transforms._errors import LinformWarning
from linform.transforms._forms import General

MOST_RATIOS = 7


def check_functions(written: General, result: Result, point: Point) -> Result:
    """Checks the point against the constraints as written, with each function at its true value."""
    values, sizes = point.as_written()
    met = rows_met(written, values, sizes)
    # The multiplied-out row of a ratio was checked already; the ratio can only miss through its denominator.
    ratios = np.array([row for row, _, _ in point.compiled.ratios], dtype=np.int64)
    undefined = ratios[~met[ratios]]
    met[ratios] = True
    used = np.flatnonzero(written.c)
    objective = float(written.c[used] @ values[used]) + written.offset
    loss = (objective - result.objective) * (-1 if written.maximize else 1)

    def constraint(place: np.integer) -> str:
        return printing.row(point.store, int(point.compiled.rows[place]))

    if not met.all() or np.isnan(objective):
        violated = "the objective" if met.all() else constraint(met.argmin())
        return revised(result, Status.numerical_error, _failure_note(point, f"violates {violated}"), point=False)
    if result.status is Status.optimal and loss > objective_tolerance(written.c[used], sizes[used], objective):
        note = _failure_note(point, f"claims {result.objective:g} and has {objective:g}")
        result = revised(result, Status.numerical_error, note)
    message = result.message
    if len(undefined):
        listed = printing.shortened(len(undefined), MOST_RATIOS, lambda item: constraint(undefined[item]), "{} more")
        note = (
            f"The denominator is zero at the solution in {'; '.join(listed)}. Only the multiplied-out constraint "
            "holds there. If the ratio must exist, add a constraint that keeps its denominator away from zero."
        )
        warnings.warn(note, LinformWarning, stacklevel=users_stack_level())
        message = sentences(message, note)
    bound = objective if result._bound == result._objective else result._bound
    bound = max(bound, objective) if written.maximize else min(bound, objective)
    return Result(**vars(result) | {"_objective": objective, "_bound": bound, "message": message})


def _failure_note(point: Point, finding: str) -> str:
    if point.compiled.is_linear:
        return (
            f"With its running sums and windows computed afresh, the solver's point {finding}. Its small errors have "
            "added up: rescale the variables in them, or try another backend."
        )
    return (
        f"With abs, max, min, piecewise and implications at their true values, the solver's point {finding}. "
        "A big-M is probably too large for its tolerances: tighten the bounds of the variables in them."
    )


def with_advice(snapshot: Snapshot, result: Result) -> Result:
    """Adds what to do next to the message of an infeasible or unbounded result, and so to each error of reading it."""
    if result.status is Status.infeasible and result._lazy:
        advice = "s.conflict() names the constraints that clash, lazy rows among them."
    elif result.status is Status.infeasible:
        advice = "s.conflict() names the constraints that clash, and m.soften() finds the least violation."
    elif result._ray is None:
        return result
    else:
        advice = "s.ray() shows which variables run away."
        moving = result._ray[: len(snapshot.free)] != 0
        if names := listing(np.flatnonzero(snapshot.free & moving), snapshot.names.column):
            advice = f"It moves variables that have no bounds, as is the default: {names}. {advice}"
    return Result(**vars(result) | {"message": sentences(result.message, advice)})


def with_lazy_caveat(accepted: Result, result: Result, variables: int) -> Result:
    """Says so if a solve with only the lazy rows of an earlier one has left the point that the callback accepted."""
    x, result = result._x, Result(**vars(result) | {"_lazy": True})
    if x is None or np.allclose(x[:variables], accepted.x[:variables], RELATIVE_FEASIBILITY, FEASIBILITY):
        return result
    note = (
        "The lazy rows given so far hold, but the callback has not seen this point, and may reject it. To ask it, fix "
        "the integer variables in the model, relax it, and solve that with lazy=."
    )
    warnings.warn(note, LinformWarning, stacklevel=users_stack_level())
    return Result(**vars(result) | {"message": sentences(result.message, note), "_caveat": note})
