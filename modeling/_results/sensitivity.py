"""Solution.cost_range, rhs_range and fix_integers."""

from __future__ import annotations

import math
import weakref
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from linform._results.compiled import Compiled
from linform.backends import Result
from linform.backends._diagnosis.ranging import Ranging
from linform.transforms._discrete.choices import restricted
from linform.transforms._errors import NoValueError
from linform.transforms._functions import kinds
from linform.transforms._types import Floats, Indices

if TYPE_CHECKING:
    from linform._results.solution import Solution

# A constraint this near to its side, relative to its activity, binds: solvers leave that much.
BINDING_TOLERANCE = 1e-6
# Kept beside the solutions, because factors and a solver's state cannot be pickled with them.
RANGINGS: weakref.WeakKeyDictionary[Solution, Ranging] = weakref.WeakKeyDictionary()


class Ranges:
    """The ranges of a solution, by place. Making it raises if the solution has no prices."""

    def __init__(self, solution: Solution, what: str = "ranges") -> None:
        if solution._result._duals is None:
            solution._result._no_prices(what)
        self.solution, self.snapshot = solution, solution._snapshot
        if solution not in RANGINGS:
            RANGINGS[solution] = Ranging(solution._compiled.lp, solution._result)
        self.ranging = RANGINGS[solution]

    def obstacle(self, row: int | None = None) -> str | None:
        """Why the costs, or the side of this constraint, have no range."""
        if self.snapshot.compiled.fraction is not None:
            return "the objective is a ratio, so it has no costs, and its duals hold only at the optimum itself"
        if row is not None and self.solution._result._lazy:
            return "moving a side moves the point, and lazy rows that were never given may stop it"
        relation = None if row is None else self.snapshot.relation(row)
        if relation == kinds.RATIO:
            return "the side of a ratio multiplies its denominator, so its dual holds only at that very side"
        noun = "an implication" if relation == kinds.IMPLICATION else "a set"
        return None if relation is None else f"{noun} has no right-hand side of its own"

    def cost(self, column: int) -> tuple[float, float]:
        if reason := self.obstacle():
            name = self.snapshot.names.column(column)
            raise NoValueError(f"{name} has no cost range: {reason}. Change the numbers and solve again.")
        return self.ranging.cost_range(column)

    def activity_and_side(self, row: int) -> tuple[float, float]:
        """The value of a constraint, with its functions at their true values, and its nearer side."""
        problem, point = self.snapshot.problem, self.solution._point
        assert point is not None
        if self.snapshot.compiled.written is None:
            activity = float(self.solution._result.activity[row])
        else:
            columns, values = self.snapshot.terms(row)
            activity = float(values @ point.complete()[0][columns])
        lower, upper = float(problem.row_lb[row]), float(problem.row_ub[row])
        is_lower = lower > -math.inf and not upper - activity <= activity - lower
        return activity, lower if is_lower else upper

    def rhs(self, row: int) -> tuple[float, float]:
        if reason := self.obstacle(row):
            name = self.snapshot.names.row(row)
            raise NoValueError(f"{name} has no rhs range: {reason}. Change the numbers and solve again.")
        if not self.snapshot.compiled.is_linear:
            # Where a constraint is slack, the solver may leave a function's helper anywhere up to the side.
            activity, side = self.activity_and_side(row)
            problem = self.snapshot.problem
            binds = abs(activity - side) <= BINDING_TOLERANCE * (1 + abs(activity))
            if not binds and problem.row_lb[row] < activity < problem.row_ub[row]:
                return (activity, math.inf) if side > activity else (-math.inf, activity)
        return self.ranging.rhs_range(row)


def cost_ranges_at(solution: Solution, columns: Indices) -> Floats:
    return _ends(Ranges(solution).cost, columns)


def rhs_ranges_at(solution: Solution, rows: Indices) -> Floats:
    return _ends(Ranges(solution).rhs, rows)


def _ends(range_at: Callable[[int], tuple[float, float]], places: Indices) -> Floats:
    """A row of the low ends, and one of the high ends."""
    return np.array([range_at(place) for place in places.tolist()]).reshape(-1, 2).T.copy()


def with_integers_fixed(compiled: Compiled, result: Result) -> Compiled | None:
    """The LP that is left when the integer columns and the discrete choices are fixed; None if there are none."""
    lp, x = compiled.lp, result._x
    if x is None:
        result._no_point("point at which to fix the integer variables")
    if not lp.integer.any() and lp._discrete is None:
        return None
    lp = restricted(lp, x)
    # A partial sum follows from its variables. Fixed itself, it would take a share of their reduced costs.
    fixed = lp.integer.copy()
    fixed[len(compiled.columns) : len(compiled.columns) + len(compiled.sums)] = False
    lb, ub = np.where(fixed, x, lp.lb), np.where(fixed, x, lp.ub)
    return compiled._replace(lp=lp._relaxed()._replaced(lb=lb, ub=ub))
