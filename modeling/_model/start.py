"""The `start` of Model.solve, from variables and names to the columns of the compiled problem."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from linform._algebra import messages, real_numbers
from linform._algebra.directory import Directory
from linform._algebra.handles import ColumnHandle, numbers_in, require_own
from linform._algebra.scalars.expression import Variable
from linform._results.compiled import Compiled, places
from linform._results.point import Point
from linform._results.solution import Solution
from linform._storage.store import Store
from linform.backends._pipeline.solve import run
from linform.transforms._errors import InvalidTypeError
from linform.transforms._forms import General
from linform.transforms._rewrites.fix_columns import fix_columns
from linform.transforms._types import Floats

# Presolve finds nearly all helpers' values at once. This only stops a search that has gone astray.
HELPER_SECONDS = 10.0


def start_vector(store: Store, directory: Directory, compiled: Compiled, start: Any) -> Floats:
    """One value for each column of the compiled problem; NaN where the user gave none."""
    return start_from_values(store, compiled, _given(store, directory, compiled, start))


def start_from_values(store: Store, compiled: Compiled, values: Floats) -> Floats:
    """The same, from a value or NaN for each variable."""
    vector = with_sums(store, compiled, np.append(values, np.full(len(compiled.lp.c) - len(values), np.nan)))
    return _with_helpers(compiled.lp, vector) if len(values) < len(vector) and not np.isnan(values).any() else vector


def _with_helpers(lp: General, vector: Floats) -> Floats:
    """The start with the best values for the helper columns of functions, which the variables' values determine."""
    given = ~np.isnan(vector)
    # A row without helpers is checked with the whole start, by the tolerance that its terms allow. So is all discrete
    # structure but the indicators on helpers.
    used = abs(lp.A) @ ~given > 0
    if (discrete := lp._discrete) is not None:
        lp = lp._replaced(_discrete=discrete.only(indicators=used[discrete.indicators.rows]))
    if lp._discrete is None:
        rest = fix_columns(lp, given, vector)
    else:
        rest = lp._replaced(lb=np.where(given, vector, lp.lb), ub=np.where(given, vector, lp.ub))
    opened = rest._replaced(row_lb=np.where(used, rest.row_lb, -np.inf), row_ub=np.where(used, rest.row_ub, np.inf))
    found = run(opened, "simplex", time_limit=HELPER_SECONDS, gap=0.0, confirm=False)
    if found._ctrl_c:
        raise KeyboardInterrupt
    return rest._way_back(lp).recover_point(found.x) if found.feasible else vector


def _given(store: Store, directory: Directory, compiled: Compiled, start: Any) -> Floats:
    if isinstance(start, Solution):
        return _start_from(store, compiled, start)
    if not isinstance(start, Mapping):
        raise InvalidTypeError(
            f"start is {messages.brief(start)}, but it must be a dict from variables to values, or a solution."
        )
    vector = np.full(len(compiled.columns), np.nan)
    for key, given in start.items():
        variable = directory.find(store, key, constraints=False) if isinstance(key, str) else key
        if not isinstance(variable, ColumnHandle):
            raise InvalidTypeError(f"The keys of start are variables or their names, not {messages.brief(key)}.")
        numbers = numbers_in(store, variable)
        subject = f"The start of {messages.brief(variable)}"
        if isinstance(variable, Variable):
            number = real_numbers.as_float(given)
            if number is None:
                raise InvalidTypeError(f"{subject} is {messages.brief(given)}. Give one number.")
            values = np.array([number])
        else:
            values = variable._aligned(given, subject)
        for value in values[~np.isfinite(values)][:1]:
            raise messages.not_finite(value, subject)
        vector[places(store, compiled, numbers)] = values
    return vector


def _start_from(store: Store, compiled: Compiled, earlier: Solution) -> Floats:
    """The values of the variables that were in the model at the earlier solve, and still are."""
    require_own(store, earlier)
    _, then, now = np.intersect1d(earlier._compiled.columns, compiled.columns, True, return_indices=True)
    vector = np.full(len(compiled.columns), np.nan)
    vector[now] = earlier._result.x[then]
    return vector


def with_sums(store: Store, compiled: Compiled, vector: Floats) -> Floats:
    """Fills in the partial sums, so that a start with every variable is complete."""
    if len(compiled.sums):
        first = len(compiled.columns)
        vector[first : first + len(compiled.sums)] = Point(store, compiled, vector).complete()[0][compiled.sums]
    return vector
