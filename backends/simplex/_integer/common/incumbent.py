"""The best feasible point so far."""

import math

import numpy as np

from linform.backends._proof.inspector import Inspector
from linform.backends._proof.points import Point, check_point
from linform.backends.simplex._integer import parameters
from linform.transforms._forms import General
from linform.transforms._types import Floats


class Incumbent:
    """Takes a point only if it satisfies the problem as given, with its integers rounded."""

    def __init__(
        self, lp: General, objective: float = math.inf, near: Floats | None = None, strict: bool = False
    ) -> None:
        # Refuses a point that passes only because a row's numbers are tiny, which would refute nothing.
        self.strict = strict
        self.lp = lp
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

    def check(self, x: Floats) -> Point | None:
        checked = check_point(self.lp, self.inspector, np.where(self.lp.integer, np.rint(x), x))
        return checked if isinstance(checked, Point) and not (self.strict and checked.doubtful) else None

    def take(self, point: Point | None) -> bool:
        """Keeps the point if it is better."""
        if point is None or point.objective >= self.objective:
            return False
        self.x, self.objective = point.x, point.objective
        self.error = parameters.POINT_ROUND_OFF * float(np.abs(self.lp.c) @ np.abs(point.x))
        return True
