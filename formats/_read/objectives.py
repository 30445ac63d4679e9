"""Several objectives, as Gurobi, CPLEX and Xpress state them, turned into ranked ones.

A higher priority comes first. Objectives of one priority are added up by weight, and may give up the largest of their
tolerances. An absolute tolerance is in the units of that weighted sum.
"""

from __future__ import annotations

import itertools
import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from linform.transforms._objectives import Objective
from linform.transforms._types import Sparse

if TYPE_CHECKING:
    from linform.formats._read.assembly import Parts

# The absolute tolerance that Gurobi writes when none was asked for.
USUAL_TOLERANCE = 1e-6


class Stated(NamedTuple):
    """An objective as the file has it."""

    row: int
    constant: float
    priority: float = 0.0
    weight: float = 1.0
    abstol: float = 0.0
    reltol: float = 0.0


def ranked(parts: Parts, matrix: Sparse) -> list[Objective]:
    """Best rank first. The matrix has all the rows of `parts`."""
    stated = [Stated(row, **attributes) for row, attributes in parts.ranks.items()]
    for one in stated:
        if not all(map(math.isfinite, one)) or min(one.abstol, one.reltol) < 0:
            raise parts.row_error(one.row, "an objective's numbers must be finite, and its tolerances at least 0.")
    objectives = []
    tolerance = absolute = 0.0
    stated.sort(key=lambda one: -one.priority)
    for _, members in itertools.groupby(stated, lambda one: one.priority):
        group = list(members)
        objective, scale = blended(parts, matrix, group)
        objectives.append(objective._replace(tolerance=tolerance, absolute=absolute))
        tolerance, absolute = max(one.reltol for one in group), max(one.abstol for one in group) / scale
        if not (np.isfinite(objective.values).all() and math.isfinite(objective.constant) and math.isfinite(absolute)):
            raise parts.row_error(group[0].row, "with its weight, this objective has numbers too large to hold.")
        if group[-1] is not stated[-1]:
            note_tolerances(parts, group, scale)
    return objectives


def blended(parts: Parts, matrix: Sparse, group: list[Stated]) -> tuple[Objective, float]:
    """The objective of one priority, and by what the weighted sum was divided. A lone one keeps its own numbers."""
    first = group[0]
    scale = first.weight if len(group) == 1 and first.weight else 1.0
    weights, rows = [one.weight / scale for one in group], matrix[[one.row for one in group]]
    columns, places = np.unique(rows.indices, return_inverse=True)
    with np.errstate(over="ignore", invalid="ignore"):
        values = np.bincount(places, rows.data * np.repeat(weights, np.diff(rows.indptr))).astype(np.float64)
    constant = sum(weight * one.constant for weight, one in zip(weights, group, strict=True))
    maximize, name = bool(parts.maximize) != (scale < 0), parts.rows[first.row] or None
    objective = Objective(columns[values != 0].astype(np.int32), values[values != 0], constant, maximize, name=name)
    return objective, abs(scale)


def note_tolerances(parts: Parts, group: list[Stated], scale: float) -> None:
    def note(rule: str) -> None:
        place = int(parts.row_places[group[0].row])
        parts.notes.add(rule, place, place)

    absolute, relative = max(one.abstol for one in group), max(one.reltol for one in group)
    if not relative and absolute <= USUAL_TOLERANCE:
        return
    if len(group) > 1 or (absolute > USUAL_TOLERANCE and (relative or scale != 1)):
        note("this priority may give up the largest of its tolerances, with weights applied, as in Gurobi.")
    if not parts.has_choices():
        note("this objective may give up its tolerance; without integers, Gurobi and Xpress apply it to reduced costs.")
