"""Rounding a relaxed point."""

import math
from typing import Any

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import floats
from linform.backends.simplex._integer.common.outcome import SOLVED
from linform.backends.simplex._integer.relaxation.relaxation import Relaxation


class Rounder:
    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation = relaxation
        self.point = floats(relaxation.columns)

    def round_safely(self) -> bool:
        """Rounds each fractional column in a direction that no row objects to, if all have one."""
        relaxation = self.relaxation
        objective = relaxation.objective
        for k in range(relaxation.fractionals):
            column = relaxation.fractional[k]
            if relaxation.locks[2 * column] and relaxation.locks[2 * column + 1]:
                return False
            objective += relaxation.cost[column] * (self._safe_value(column) - relaxation.x[column])
        if objective > relaxation.cutoff:
            return False
        for column in range(relaxation.columns):
            self.point[column] = relaxation.x[column]
        for k in range(relaxation.fractionals):
            self.point[relaxation.fractional[k]] = self._safe_value(relaxation.fractional[k])
        return relaxation.offer(self.point)

    def _safe_value(self, column: int) -> float:
        value = self.relaxation.x[column]
        return math.floor(value) if self.relaxation.locks[2 * column] else math.ceil(value)  # type: ignore[no-any-return]

    def fix_near(self, target: Any, order: Any) -> int:
        """Fixes columns in order, each at the integer nearest its target that propagation allows.

        Returns how many could not be fixed. The caller undoes the domain.
        """
        domain = self.relaxation.domain
        failures = 0
        for k in range(order.shape[0]):
            column = order[k]
            low, high = domain.lower(column), domain.upper(column)
            if low == high:
                continue
            mark = domain.size
            value = min(max(math.floor(target[column] + 0.5), low), high)
            domain.fix(column, value)
            if not domain.propagate():
                domain.undo(mark)
                domain.fix(column, value + 1.0 if value == low or value < min(target[column], high) else value - 1.0)
                if not domain.propagate():
                    domain.undo(mark)
                    failures += 1
                    if failures > parameters.ROUNDING_FAILURES:
                        break
        return failures

    def round_and_solve(self, target: Any, order: Any) -> bool:
        """Fixes the integers near a target, and solves for the rest. The relaxation must be solved again afterwards."""
        relaxation = self.relaxation
        mark = relaxation.save()
        improved = False
        limit = parameters.ROUNDING_ITERATIONS + relaxation.columns
        if self.fix_near(target, order) == 0 and relaxation.solve(limit) == SOLVED:
            improved = relaxation.offer(relaxation.x_array)
        relaxation.restore(mark)
        return improved
