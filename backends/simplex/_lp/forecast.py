"""Predicts, from counts alone, how long the simplex method and the interior-point method will take.

Times are in the interior-point method's units of work, which are about a nanosecond each.
"""

from __future__ import annotations

from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._revised.engine import Engine
from linform.transforms._forms import General


class Forecast:
    """Follows a solve that is about to begin. `spent` and `remaining` are those of the last look."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.pace = max(1.0, engine.rows / parameters.CACHED_ROWS) ** parameters.CACHE_POWER
        self.first_work, self.first_iteration = engine.effort()[0], engine.progress()[2]
        self.spent = self.remaining = 0.0
        self.iterations = self.left = self.calls = 0
        self.next_call = 1.0

    def look(self) -> bool:
        """Call it from the engine's `stop`. It looks at growing intervals, and says whether it did.

        Each infeasibility that is left should take as many iterations as the last ones did, at their present cost. And
        what has lasted long tends to last.
        """
        self.calls += 1
        if self.calls < self.next_call:
            return False
        self.next_call = self.calls * parameters.GLANCE_GROWTH
        work, left = self.engine.effort()
        iterations = self.engine.progress()[2] - self.first_iteration
        spent = self.pace * (work - self.first_work + parameters.ITERATION_WORK * iterations)
        if spent < parameters.LOOK_GROWTH * self.spent:
            return False
        recent = max(1, iterations - self.iterations)
        effort = max(1.0, recent / max(self.left - left, recent / parameters.MOST_ITERATIONS_EACH))
        self.remaining = max(left * effort * (spent - self.spent) / recent, parameters.LASTING_SHARE * spent)
        self.spent, self.iterations, self.left = spent, iterations, left
        return True


def interior_time(lp: General, iteration_work: float = 0.0) -> float:
    """With crossover. Without the `iteration_work` of an analysis, it is the least that could be hoped for."""
    size = sum(lp.A.shape)
    least = parameters.INTERIOR_ENTRY_WORK * lp.A.nnz + parameters.INTERIOR_VARIABLE_WORK * size
    iterations = parameters.INTERIOR_ITERATIONS * size**parameters.INTERIOR_ITERATIONS_POWER
    return float(
        parameters.INTERIOR_START_WORK + iterations * (max(least, iteration_work) + parameters.INTERIOR_STEP_WORK)
    )


def first_order_time(lp: General) -> float:
    """If it takes all of its iterations."""
    step = parameters.FIRST_ORDER_ENTRY_WORK * lp.A.nnz + parameters.FIRST_ORDER_VARIABLE_WORK * sum(lp.A.shape)
    return float(parameters.FIRST_ORDER_ITERATIONS * (step + parameters.FIRST_ORDER_STEP_WORK))
