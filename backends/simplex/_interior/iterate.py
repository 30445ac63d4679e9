"""A primal and a dual point, and how far they are from optimal."""

import math

import numpy as np

from linform.backends.simplex._interior import parameters
from linform.backends.simplex._interior.newton import Newton, Residuals
from linform.backends.simplex._interior.problem import Problem
from linform.transforms._types import Floats


class Iterate:
    """In the scaled problem. `x`, `y`, `distances` and `multipliers` are views of `point`.

    Attributes:
        mean: The mean product of a distance and its multiplier, μ.
        cost: The primal objective; `value` is the dual one.
        primal_size: One more than the root mean square of x; `dual_size` is the like of the multipliers or the costs.
        errors: The largest primal and the largest dual residual, relative to those sizes, and the relative gap.
    """

    def __init__(self, problem: Problem, newton: Newton) -> None:
        self.problem, self.newton = problem, newton
        self.point, self.residuals = newton.new_pair(), newton.new_residuals()
        self.distances, self.x = np.split(self.point.primal, [len(problem.bounds)])
        self.multipliers, self.y = np.split(self.point.dual, [len(problem.bounds)])
        self.sides = Residuals(np.zeros(len(self.y)), problem.c, problem.bounds)
        self.sides.primal[newton.places] = problem.b
        self.cost_size = _root_mean_square(problem.c)
        self.mean = self.primal_size = self.dual_size = 1.0
        self.cost, self.value = math.inf, -math.inf
        self.errors = np.full(3, math.inf)

    def room(self, x: Floats, out: Floats) -> Floats:
        """How far a point lies inside each bound."""
        problem, middle = self.problem, self.problem.lower.stop
        np.subtract(x[problem.lower], problem.bounds[:middle], out=out[:middle])
        np.subtract(problem.bounds[middle:], x[problem.upper], out=out[middle:])
        return out

    def measure(self) -> None:
        """Brings the residuals and the attributes up to date with the point."""
        problem, middle, multipliers = self.problem, self.problem.lower.stop, self.multipliers
        rows, columns = self.newton.measure(self.point, self.sides, self.residuals)
        outside = self.newton.measure_bounds(self.point, self.room(self.x, self.residuals.bound), parameters.ROUNDING)
        self.primal_size = 1 + _root_mean_square(self.x)
        self.dual_size = 1 + max(_root_mean_square(multipliers), self.cost_size)
        products = float(self.distances @ multipliers)
        self.mean = products / max(1, len(multipliers))
        self.cost = float(problem.c @ self.x)
        from_bounds = problem.bounds[:middle] @ multipliers[:middle] - problem.bounds[middle:] @ multipliers[middle:]
        self.value = float(self.sides.primal @ self.y + from_bounds)
        # Near an objective of zero, the gap must be small both in our units and in the caller's.
        gap = max(abs(self.cost - self.value), products) / (min(1, 1 / problem.unit) + abs(self.cost))
        self.errors = np.array([max(rows, outside) / self.primal_size, columns / self.dual_size, gap])

    def is_dual_ray(self) -> bool:
        """Whether y and the multipliers, as Farkas multipliers, exclude every point within reach."""
        share = self.value / (parameters.RAY_REACH * self.primal_size)
        return bool(share > 1 and share > np.abs(self.problem.c - self.residuals.dual).sum())

    def is_primal_ray(self) -> bool:
        """Whether x, as a direction, excludes every dual point within reach."""
        share = -self.cost / (parameters.RAY_REACH * self.dual_size)
        if share <= 1:
            return False
        outside = np.maximum(-self.x[self.problem.lower], 0).sum() + np.maximum(self.x[self.problem.upper], 0).sum()
        return bool(share > outside + np.abs(self.sides.primal - self.residuals.primal).sum())


def _root_mean_square(values: Floats) -> float:
    return math.sqrt(values @ values / max(1, len(values)))
