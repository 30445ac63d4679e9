"""From a compiled model to a Result that holds for the model as it was written."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from linform._algebra import complaints, real_numbers
from linform._algebra.collection import VariableCollection
from linform._algebra.directory import Directory
from linform._algebra.expression import Variable
from linform._display import printing
from linform._model.compiling import Compiled
from linform._results.point import Point, places
from linform._results.solution import Solution
from linform._storage.store import Store
from linform.backends import Result, Status
from linform.backends._pipeline.checked_answer import sentences
from linform.backends._pipeline.fractional import revised
from linform.transforms._errors import InvalidTypeError, LinformWarning
from linform.transforms._forms import General
from linform.transforms._types import Floats


def start_vector(store: Store, directory: Directory, compiled: Compiled, start: Any) -> Floats:
    """One value for each column of the compiled problem; NaN where the user gave none."""
    if isinstance(start, Solution):
        return _start_from(store, compiled, start)
    if not isinstance(start, Mapping):
        raise InvalidTypeError(
            f"start is {complaints.brief(start)}, but it must be a dict from variables to values, or a solution."
        )
    vector = np.full(len(compiled.lp.c), np.nan)
    for key, given in start.items():
        variable = directory.find(store, key, constraints=False) if isinstance(key, str) else key
        if not isinstance(variable, Variable | VariableCollection):
            raise InvalidTypeError(f"The keys of start are variables or their names, not {complaints.brief(key)}.")
        if variable._store is not store:
            raise complaints.other_model(variable, variable._store, store)
        subject = f"The start of {complaints.brief(variable)}"
        if isinstance(variable, Variable):
            number = real_numbers.as_float(given)
            if number is None:
                raise InvalidTypeError(f"{subject} is {complaints.brief(given)}. Give one number.")
            numbers, values = np.array([variable._column], dtype=np.int32), np.array([number])
        else:
            numbers, values = variable._numbers(), variable._aligned(given, subject)
        for value in values[~np.isfinite(values)][:1]:
            raise complaints.not_finite(value, subject)
        vector[places(store, compiled, numbers)] = values
    return vector


def _start_from(store: Store, compiled: Compiled, earlier: Solution) -> Floats:
    """The values of the variables that were in the model at the earlier solve, and still are."""
    if earlier._store is not store:
        raise complaints.other_model(earlier, earlier._store, store)
    _, then, now = np.intersect1d(earlier._compiled.columns, compiled.columns, True, return_indices=True)
    vector = np.full(len(compiled.lp.c), np.nan)
    vector[now] = earlier._result.x[then]
    return vector


def check_functions(compiled: Compiled, written: General, result: Result, point: Point) -> Result:
    """Checks the point against the constraints as written, with each function at its true value."""
    values, sizes = (part[: len(written.c)] for part in point.complete())
    activity = written.A @ values
    magnitudes = abs(written.A)
    tolerance = 1e-6 * (1 + magnitudes.sum(axis=1)) + 1e-9 * (magnitudes @ sizes)
    met = (activity <= written.row_ub + tolerance) & (activity >= written.row_lb - tolerance)
    # The multiplied-out row of a ratio was checked already; the ratio can only miss through its denominator.
    ratios = np.array([row for row, _, _ in compiled.ratios], dtype=np.int64)
    undefined = ratios[~met[ratios]]
    met[ratios] = True
    used = np.flatnonzero(written.c)
    objective = float(written.c[used] @ values[used]) + written.offset
    loss = (objective - result.objective) * (-1 if written.maximize else 1)
    allowed = np.abs(written.c[used]) @ (1e-6 + 1e-8 * sizes[used]) + 1e-9 * abs(objective)
    if not met.all() or np.isnan(objective):
        culprit = "the objective" if met.all() else printing.row(point.store, int(compiled.rows[met.argmin()]))
        return revised(result, Status.numerical_error, _leak(f"violates {culprit}"), point=False)
    if loss > allowed and result.status is Status.optimal:
        result = revised(result, Status.numerical_error, _leak(f"claims {result.objective:g} and has {objective:g}"))
    message = result.message
    if len(undefined):
        listed = printing.shortened(
            len(undefined), 7, lambda place: printing.row(point.store, int(compiled.rows[undefined[place]])), "{} more"
        )
        note = (
            f"The denominator is zero at the solution in {'; '.join(listed)}. Only the multiplied-out constraint "
            "holds there. If the ratio must exist, add a constraint that keeps its denominator away from zero."
        )
        warnings.warn(note, LinformWarning, stacklevel=4)
        message = sentences(message, note)
    bound = objective if result._bound == result._objective else result._bound
    bound = max(bound, objective) if written.maximize else min(bound, objective)
    return Result(**vars(result) | {"_objective": objective, "_bound": bound, "message": message})


def _leak(finding: str) -> str:
    return (
        f"With abs, max, min, piecewise and implications at their true values, the solver's point {finding}. "
        "A big-M is probably too large for its tolerances: tighten the bounds of the variables in them."
    )
