"""A rough optimum from products with the matrix alone, for an LP whose Cholesky factor would be huge.

A step of the primal-dual hybrid gradient method (Chambolle and Pock) moves x against its reduced costs and the duals
with the rows' violations, and projects each. Halpern's iteration reflects that step and pulls it towards an anchor. It
restarts from a new anchor whenever the step has shrunk enough, and then balances the primal against the dual step size.
The projections leave the pair complementary, so crossover can start from it, and the simplex method mends the rest.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._lp.crossover.crossing import Pair
from linform.transforms._forms import General
from linform.transforms._types import Floats


class FirstOrder:
    """Holds the problem scaled so that the norm of its matrix is at most 1, which makes a step of 1 safe."""

    def __init__(self, lp: General) -> None:
        self.matrix = matrix = lp.A.copy()
        rows = np.repeat(np.arange(matrix.shape[0], dtype=np.int32), np.diff(matrix.indptr))
        self.row_scale, self.scale = np.ones(matrix.shape[0]), np.ones(matrix.shape[1])
        for combine in [np.maximum] * parameters.FIRST_ORDER_SCALINGS + [np.add]:
            sizes = np.abs(matrix.data)
            for scale, lines in ((self.row_scale, rows), (self.scale, matrix.indices)):
                norms = np.zeros(len(scale))
                combine.at(norms, lines, sizes)
                factors = np.where(norms > 0, norms, 1.0) ** -0.5
                scale *= factors
                matrix.data *= factors[lines]
        self.transpose, self.c = matrix.T.tocsr(), lp.c * self.scale
        self.lb, self.ub = lp.lb / self.scale, lp.ub / self.scale
        self.row_lb, self.row_ub = lp.row_lb * self.row_scale, lp.row_ub * self.row_scale
        sides = np.abs([self.row_lb, self.row_ub])
        self.side_norm = 1 + _norm(np.where(sides < parameters.HUGE_SIDE, sides, 0).max(axis=0))
        self.cost_norm = 1 + _norm(self.c)
        # The dual step size, and the inverse of the primal one.
        self.weight = self.cost_norm / self.side_norm
        self.iterations = 0

    def solve(self, stop: Callable[[], object]) -> Pair | None:
        """None if it is stopped, or if the pair is still too rough after the most iterations."""
        x, y = np.clip(0.0, self.lb, self.ub), np.zeros(len(self.row_lb))
        error = math.inf
        while self.iterations < parameters.FIRST_ORDER_ITERATIONS and error > parameters.FIRST_ORDER_AIM:
            new_x, new_y = self.run_from(x, y, stop)
            if stop():
                return None
            if (primal := _norm(new_x - x)) > 0 and (dual := _norm(new_y - y)) > 0:
                self.weight = math.sqrt(self.weight * dual / primal)
            x, y = new_x, new_y
            error = self.error(x, y)
        if not error <= parameters.FIRST_ORDER_ERROR:
            return None
        activities = self.matrix @ x
        room = np.append(
            np.minimum(x - self.lb, self.ub - x), np.minimum(activities - self.row_lb, self.row_ub - activities)
        )
        inside = np.append(room[: len(x)] > 0, (y == 0) & (self.row_lb < self.row_ub))
        return Pair(x * self.scale, y * self.row_scale, np.where(inside, 1 + np.maximum(room, 0), 0))

    def run_from(self, anchor_x: Floats, anchor_y: Floats, stop: Callable[[], object]) -> tuple[Floats, Floats]:
        """Halpern's iteration, until it is time to restart."""
        x, y, count = anchor_x, anchor_y, 0
        first = last = math.inf
        while True:
            new_x = self.transpose @ y
            new_x -= self.c
            new_x /= self.weight
            new_x += x
            new_x.clip(self.lb, self.ub, out=new_x)
            reflected = new_x - x
            reflected += new_x
            shifted = self.matrix @ reflected - y / self.weight
            new_y = self.weight * (shifted.clip(self.row_lb, self.row_ub) - shifted)
            self.iterations += 1
            if count % parameters.RESTART_INTERVAL == 0:
                length = self.length(new_x - x, new_y - y)
                if count == 0:
                    first = length
                elif (
                    length < (parameters.STALLED_DECAY if length > last else parameters.ENOUGH_DECAY) * first
                    or count >= parameters.LONGEST_RUN * self.iterations
                ):
                    return new_x, new_y
                last = length
            if self.iterations >= parameters.FIRST_ORDER_ITERATIONS or stop():
                return new_x, new_y
            count += 1
            x, y = reflected, 2 * new_y - y
            for point, anchor in ((x, anchor_x), (y, anchor_y)):
                point -= anchor
                point *= count / (count + 1)
                point += anchor

    def length(self, x: Floats, y: Floats) -> float:
        """Of a step, in the norm in which the method contracts."""
        return math.sqrt(max(0.0, self.weight * (x @ x) + y @ y / self.weight + 2 * (y @ (self.matrix @ x))))

    def error(self, x: Floats, y: Floats) -> float:
        """The larger of the relative primal and dual residuals of a complementary pair."""
        activities, reduced = self.matrix @ x, self.c - self.transpose @ y
        sides = np.where(y > 0, self.row_lb, np.where(y < 0, self.row_ub, activities.clip(self.row_lb, self.row_ub)))
        wrong = np.where(reduced > 0, x > self.lb, x < self.ub)
        return max(_norm(activities - sides) / self.side_norm, _norm(reduced[wrong]) / self.cost_norm)


def _norm(values: Floats) -> float:
    return float(np.linalg.norm(values))
