"""The best feasible point so far."""

import math

import numpy as np

from linform.backends._proof.inspector import Inspector
from linform.backends._proof.points import Point, check_point
from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.conditions import NO_CONDITIONS, Conditions
from linform.transforms._forms import General
from linform.transforms._types import Floats


class Incumbent:
    """Takes a point only if it satisfies the problem as given and its conditions, with its integers rounded."""

    def __init__(
        self,
        lp: General,
        objective: float = math.inf,
        near: Floats | None = None,
        strict: bool = False,
        conditions: Conditions = NO_CONDITIONS,
    ) -> None:
        # Refuses a point that passes only because a row's numbers are tiny, which would refute nothing.
        self.strict = strict
        self.lp, self.conditions = lp, conditions
        self.inspector = Inspector(lp)
        self.x: Floats | None = None
        # A heuristic's search starts with the objective to beat, but no point.
        self.objective = objective
        # What guides the heuristics until there is a point.
        self.near = near
        self.unit = self.inspector.cost_unit
        # The rounding error of the objective, which matters where its terms cancel.
        self.error = 0.0

    def guide(self) -> Floats | None:
        return self.near if self.x is None else self.x

    def adopt_lazy_rows(self) -> None:
        """Makes the lazy rows so far a part of the problem."""
        self.lp = self.conditions.with_lazy_rows(self.lp)
        self.inspector = Inspector(self.lp)

    def check(self, x: Floats) -> Point | None:
        x = np.where(self.lp.integer, np.rint(x), x)
        if self.conditions.choices is not None:
            lower, upper = self.conditions.choices.bounds(self.lp, x)
            chosen = np.clip(x, lower, upper)
            if (lower > upper).any() or (chosen != x)[self.lp.integer].any():
                return None
            x = chosen
        checked = check_point(self.lp, self.inspector, x)
        return checked if isinstance(checked, Point) and not (self.strict and checked.doubtful) else None

    def take(self, point: Point | None) -> bool:
        """Keeps the point if it is better, and no lazy row rejects it."""
        if point is None or point.objective >= self.objective or not self.conditions.accepts(point.x):
            return False
        self.x, self.objective = point.x, point.objective
        self.error = parameters.POINT_ROUND_OFF * float(np.abs(self.lp.c) @ np.abs(point.x))
        return True
