"""Solution.cost_range, rhs_range and fix_integers."""

from __future__ import annotations

import math
import weakref
from collections.abc import Callable
from typing import Any

import numpy as np

from linform._algebra.collection import ConstraintCollection, VariableCollection
from linform._algebra.constraint import Constraint
from linform._algebra.expression import Variable
from linform._results.snapshot import Snapshot
from linform._results.solution import Solution
from linform.backends import Backend
from linform.backends._diagnosis.certificates import continuous
from linform.backends._diagnosis.ranging import Ranging
from linform.backends._pipeline.solve import run
from linform.transforms._errors import NoValueError
from linform.transforms._functions import kinds
from linform.transforms._types import Indices

# Kept beside the solutions, because factors and a solver's state cannot be pickled with them.
RANGINGS: weakref.WeakKeyDictionary[Solution, Ranging] = weakref.WeakKeyDictionary()


class Ranges:
    """The ranges of a solution, by place. Making it raises if the solution has no prices."""

    def __init__(self, solution: Solution, what: str = "ranges") -> None:
        if solution._result._duals is None:
            solution._result._no_prices(what)
        self.solution, self.snapshot = solution, Snapshot(solution._store, solution._compiled)
        if solution not in RANGINGS:
            RANGINGS[solution] = Ranging(solution._compiled.lp, solution._result)
        self.ranging = RANGINGS[solution]

    def obstacle(self, row: int | None = None) -> str | None:
        """Why the costs, or the side of this constraint, have no range."""
        if self.snapshot.compiled.fraction is not None:
            return "the objective is a ratio, so it has no costs, and its duals hold only at the optimum itself"
        relation = None if row is None else self.snapshot.relation(row)
        if relation == kinds.RATIO:
            return "the side of a ratio multiplies its denominator, so its dual holds only at that very side"
        return None if relation is None else "an implication has no right-hand side of its own"

    def cost(self, column: int) -> tuple[float, float]:
        if reason := self.obstacle():
            name = self.snapshot.variable_name(column)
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
            name = self.snapshot.constraint_name(row)
            raise NoValueError(f"{name} has no rhs range: {reason}. Change the numbers and solve again.")
        if self.snapshot.compiled.written is not None:
            # Where a constraint is slack, the solver may leave a function's helper anywhere up to the side.
            activity, side = self.activity_and_side(row)
            problem = self.snapshot.problem
            if (
                abs(activity - side) > 1e-6 * (1 + abs(activity))
                and problem.row_lb[row] < activity < problem.row_ub[row]
            ):
                return (activity, math.inf) if side > activity else (-math.inf, activity)
        return self.ranging.rhs_range(row)


def cost_range(solution: Solution, variable: Any) -> Any:
    if isinstance(variable, str):
        variable = solution._directory.find(solution._store, variable, constraints=False)
    if not isinstance(variable, Variable | VariableCollection):
        return _each(solution, solution.cost_range, variable, "s.cost_range takes variables and their names")
    return _shaped(variable, solution._column_places(variable), Ranges(solution).cost)


def rhs_range(solution: Solution, constraint: Any) -> Any:
    if isinstance(constraint, str):
        constraint = solution._directory.find(solution._store, constraint, variables=False)
    if not isinstance(constraint, Constraint | ConstraintCollection):
        return _each(solution, solution.rhs_range, constraint, "s.rhs_range takes constraints and their names")
    return _shaped(constraint, solution._row_places(constraint), Ranges(solution).rhs)


def _each(solution: Solution, method: Callable[[Any], Any], things: Any, rule: str) -> Any:
    if isinstance(things, np.ndarray):
        return tuple(np.array([method(thing) for thing in things.flat]).T.reshape(2, *things.shape))
    return solution._each(method, things, rule)


def _shaped(thing: Any, places: Indices, range_at: Callable[[int], tuple[float, float]]) -> tuple[Any, Any]:
    ranges = [range_at(place) for place in places.tolist()]
    if isinstance(thing, Variable | Constraint):
        return ranges[0]
    lows, highs = np.array(ranges).reshape(-1, 2).T.copy()
    return thing._shaped(lows), thing._shaped(highs)


def fix_integers(solution: Solution, backend: str | Backend, arguments: dict[str, Any]) -> Solution:
    compiled = solution._compiled
    lp, x = compiled.lp, solution._result._x
    if x is None:
        solution._result._no_point("point at which to fix the integer variables")
    if not lp.integer.any():
        return solution
    fixed = continuous(lp)._replaced(lb=np.where(lp.integer, x, lp.lb), ub=np.where(lp.integer, x, lp.ub))
    compiled = compiled._replace(lp=fixed)
    return Solution._checked(solution._store, solution._directory, compiled, run(fixed, backend, **arguments))
