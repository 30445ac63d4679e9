"""The duals, slacks and reduced costs of a solution by place, for the constraints as the user wrote them."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from linform._algebra.scalars.definitions import table_of
from linform._storage.gathering import picked
from linform.transforms._types import Floats, Indices

if TYPE_CHECKING:
    from linform._results.solution import Solution


def reduced_costs_at(solution: Solution, columns: Indices) -> Floats:
    return picked(solution._result.reduced_costs, columns)


def duals_at(solution: Solution, rows: Indices) -> Floats:
    duals, compiled, kept = solution._result.duals, solution._compiled, solution.__dict__
    if compiled.origins is None or solution._point is None:
        return picked(duals, rows)
    if "_duals" not in kept:
        # A constraint that became two rows moves both when its side moves.
        total = np.bincount(compiled.origins + 1, duals, len(compiled.rows) + 1)[1:]
        table, (values, _) = table_of(solution._store, at=compiled.values), solution._point.complete()
        for row, denominator, sign in compiled.ratios:
            total[row] *= sign * table.argument_value(denominator, values)
        kept["_duals"] = total
    return picked(kept["_duals"], rows)


def activities_at(solution: Solution, rows: Indices) -> Floats:
    written, point = solution._compiled.written, solution._point
    if written is None or point is None:
        return solution._result.activity[rows]
    matrix = written.A[rows]
    values, _ = point.as_written()
    point.read(matrix.indices[np.isnan(values[matrix.indices])])
    return matrix @ values  # type: ignore[no-any-return]


def slacks_at(solution: Solution, rows: Indices) -> Floats:
    activity, problem = activities_at(solution, rows), solution._snapshot.problem
    with np.errstate(invalid="ignore"):
        # An implication that is switched off has the activity −inf, and fmin passes over its absent lower side.
        nearer = np.fmin(problem.row_ub[rows] - activity, activity - problem.row_lb[rows])
    return np.maximum(nearer, 0.0) + 0.0
