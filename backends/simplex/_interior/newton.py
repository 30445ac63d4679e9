"""Newton's equations for the central path, and the passes over the vectors that go with them.

Each finite bound has a *distance* p ≥ 0 and a multiplier d ≥ 0. With σ = 1 for a lower bound and −1 for an upper one,

    A Δx = primal residual            Δp − σ Δx = bound residual
    AᵀΔy + Σ σ Δd = dual residual     d Δp + p Δd = target.

Eliminating Δp and Δd leaves Δx = Θ(AᵀΔy − h), where Θ⁻¹ = Σ d/p and h = dual residual − Σ σ (target − d · bound
residual)/p. Eliminating Δx too, but for the columns that are set apart, leaves the system that `Factor` solves.

A primal vector holds p and then x, and a dual vector d and then y. The rows are numbered as the pivots of the factor,
so y has an unused entry for each column that is set apart.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import scipy.sparse

from linform.backends.simplex._linalg.cholesky import native
from linform.backends.simplex._linalg.cholesky.factor import Factor

if TYPE_CHECKING:
    import cython

    from linform.backends.simplex._interior.analysis import Analysis
    from linform.backends.simplex._linalg.cholesky.budget import Budget
    from linform.transforms._types import Floats
else:
    from linform.backends.simplex._linalg.cholesky import native as cython

# The weights of a corrector that are tried.
WEIGHTS = 8


class Pair(NamedTuple):
    """An iterate or a direction."""

    primal: Floats
    dual: Floats


class Residuals(NamedTuple):
    """The right-hand sides of the three linear equations."""

    primal: Floats
    dual: Floats
    bound: Floats


class Newton:
    """The linear algebra of one problem.

    Attributes:
        places: The number of each of the problem's rows.
        matrix: The matrix with its rows so numbered.
    """

    def __init__(self, analysis: Analysis, budget: Budget) -> None:
        problem, order = analysis.problem, analysis.supernodes.order
        self.budget, self.pass_work = budget, analysis.pass_work
        self.size, self.columns, self.pairs = len(order), len(problem.c), len(problem.bounds)
        self.lower_end, self.upper_start, self.upper_end = problem.lower.stop, problem.upper.start, problem.upper.stop
        numbers = np.empty(self.size, np.int32)
        numbers[order] = np.arange(self.size)
        self.places, self.apart, self.apart_places = (
            numbers[: len(problem.b)],
            analysis.apart,
            numbers[len(problem.b) :],
        )
        given = problem.matrix
        arrays = given.data.copy(), numbers[given.indices], given.indptr.astype(np.int32)
        self.matrix = scipy.sparse.csc_array(arrays, (self.size, self.columns))
        self.matrix.sort_indices()
        self.start, self.index = native.ints(self.matrix.indptr), native.ints(self.matrix.indices)
        self.value = native.reals(self.matrix.data)
        kept = self.matrix[:, self.apart].tocoo()
        ends = kept.row, self.apart_places[kept.col]
        lower = scipy.sparse.csc_array((kept.data, (np.maximum(*ends), np.minimum(*ends))), (self.size, self.size))
        self.factor = Factor(analysis.supernodes, self.matrix, np.delete(np.arange(self.columns), self.apart), lower)
        # Θ, but zero for the columns that are set apart. For them `place` is their pivot, and for the others -1.
        self.weights = np.zeros(self.columns)
        self.column_places = np.full(self.columns, -1, np.int32)
        self.column_places[self.apart] = self.apart_places
        self.weight, self.place = native.reals(self.weights), native.ints(self.column_places)

    def new_pair(self) -> Pair:
        return Pair(np.zeros(self.pairs + self.columns), np.zeros(self.pairs + self.size))

    def new_residuals(self) -> Residuals:
        return Residuals(np.zeros(self.size), np.zeros(self.columns), np.zeros(self.pairs))

    def measure(self, point: Pair, sides: Residuals, residuals: Residuals) -> tuple[float, float]:
        """Finds what a point or a direction leaves of the primal and dual sides. Returns the largest of each."""
        x, d = native.reals_from(native.reals(point.primal), self.pairs), native.reals(point.dual)
        y, cost = native.reals_from(d, self.pairs), native.reals(sides.dual)
        residuals.primal[:] = sides.primal
        primal, dual = native.reals(residuals.primal), native.reals(residuals.dual)
        start, index, value, shift = self.start, self.index, self.value, self.lower_end - self.upper_start
        worst_primal = worst_dual = 0.0
        with cython.nogil:
            for j in range(self.columns):
                total, own = cost[j], x[j]
                for k in range(start[j], start[j + 1]):
                    total -= value[k] * y[index[k]]
                    primal[index[k]] -= value[k] * own
                if j < self.lower_end:
                    total -= d[j]
                if self.upper_start <= j < self.upper_end:
                    total += d[j + shift]
                dual[j] = total
                worst_dual = max(worst_dual, abs(total))
            for i in range(self.size):
                worst_primal = max(worst_primal, abs(primal[i]))
        return worst_primal, worst_dual

    def measure_bounds(self, point: Pair, room: Floats, rounding: float) -> float:
        """Turns the room inside each bound into that bound's residual, and returns the largest."""
        p, residual = native.reals(point.primal), native.reals(room)
        worst = 0.0
        with cython.nogil:
            for k in range(self.pairs):
                residual[k] -= p[k]
                # What rounding leaves at a far bound must not pass for infeasibility.
                residual[k] *= abs(residual[k]) > rounding * p[k]
                worst = max(worst, abs(residual[k]))
        return worst

    def factorise(self, point: Pair, free: Floats, primal_shift: float, dual_shift: float) -> None:
        """Takes Θ⁻¹ from a point, and from `free` for the free columns. The shifts regularise the two diagonals."""
        p, d, extra = native.reals(point.primal), native.reals(point.dual), native.reals(free)
        diagonals = np.full(self.size, dual_shift)
        diagonal, shift = native.reals(diagonals), self.lower_end - self.upper_start
        with cython.nogil:
            for j in range(self.columns):
                total = primal_shift
                if j < self.lower_end:
                    total += d[j] / p[j]
                if j >= self.upper_end:
                    total += extra[j - self.upper_end]
                elif j >= self.upper_start:
                    total += d[j + shift] / p[j + shift]
                if self.place[j] < 0:
                    self.weight[j] = 1.0 / total
                else:
                    diagonal[self.place[j]] = -total
        self.factor.factorise(self.weights, diagonals, self.budget)

    def solve(self, point: Pair, residuals: Residuals, direction: Pair) -> None:
        """Computes a direction. The targets are passed in the place of its Δd."""
        p, d = native.reals(point.primal), native.reals(point.dual)
        dp, dd = native.reals(direction.primal), native.reals(direction.dual)
        dx, dy = native.reals_from(dp, self.pairs), native.reals_from(dd, self.pairs)
        dual, bound = native.reals(residuals.dual), native.reals(residuals.bound)
        start, index, value, shift = self.start, self.index, self.value, self.lower_end - self.upper_start
        direction.dual[self.pairs :] = residuals.primal
        with cython.nogil:
            for j in range(self.columns):
                h = dual[j]
                if j < self.lower_end:
                    h -= (dd[j] - d[j] * bound[j]) / p[j]
                if self.upper_start <= j < self.upper_end:
                    h += (dd[j + shift] - d[j + shift] * bound[j + shift]) / p[j + shift]
                dx[j] = h
                if self.place[j] >= 0:
                    dy[self.place[j]] = h
                    continue
                h *= self.weight[j]
                for k in range(start[j], start[j + 1]):
                    dy[index[k]] += value[k] * h
        self.factor.solve(direction.dual[self.pairs :], self.budget)
        with cython.nogil:
            for j in range(self.columns):
                if self.place[j] >= 0:
                    step, dy[self.place[j]] = dy[self.place[j]], 0.0
                else:
                    step = -dx[j]
                    for k in range(start[j], start[j + 1]):
                        step += value[k] * dy[index[k]]
                    step *= self.weight[j]
                dx[j] = step
                if j < self.lower_end:
                    dp[j] = bound[j] + step
                    dd[j] = (dd[j] - d[j] * dp[j]) / p[j]
                if self.upper_start <= j < self.upper_end:
                    i = j + shift
                    dp[i] = bound[i] - step
                    dd[i] = (dd[i] - d[i] * dp[i]) / p[i]
        self.budget.spend(self.pass_work)

    def ratio_test(self, values: Floats, changes: Floats, longest: float) -> tuple[float, int]:
        """The longest step that keeps p or d from being negative, and the bound that blocks it, or -1."""
        value, change = native.reals(values), native.reals(changes)
        blocking = -1
        with cython.nogil:
            for k in range(self.pairs):
                if value[k] + longest * change[k] < 0.0:
                    longest, blocking = -value[k] / change[k], k
        return longest, blocking

    def weigh(self, values: Floats, changes: Floats, corrections: Floats, least: float) -> tuple[float, float]:
        """The longest step up to 1 that a corrector allows with a weight between `least` and 1, and that weight."""
        value, change, correction = native.reals(values), native.reals(changes), native.reals(corrections)
        steps, weights = np.ones(WEIGHTS), np.linspace(1.0, least, WEIGHTS)
        step, weight = native.reals(steps), native.reals(weights)
        longest = 1.0
        with cython.nogil:
            for k in range(self.pairs):
                if value[k] + longest * (change[k] + min(correction[k], least * correction[k])) < 0.0:
                    longest = 0.0
                    for i in range(WEIGHTS):
                        total = change[k] + weight[i] * correction[k]
                        if value[k] + step[i] * total < 0.0:
                            step[i] = -value[k] / total
                        longest = max(longest, step[i])
        return longest, float(weights[steps.argmax()])

    def add(self, values: Floats, multiple: float, changes: Floats) -> None:
        """Adds a multiple of one vector to another, in place."""
        value, change, count = native.reals(values), native.reals(changes), len(values)
        with cython.nogil:
            for k in range(count):
                value[k] += multiple * change[k]

    def mean_product(self, point: Pair, direction: Pair, primal_step: float, dual_step: float) -> float:
        """The mean of the complementary products after a step."""
        p, d = native.reals(point.primal), native.reals(point.dual)
        dp, dd = native.reals(direction.primal), native.reals(direction.dual)
        total = 0.0
        with cython.nogil:
            for k in range(self.pairs):
                total += (p[k] + primal_step * dp[k]) * (d[k] + dual_step * dd[k])
        return total / max(1, self.pairs)

    def aim(
        self,
        point: Pair,
        direction: Pair,
        primal_step: float,
        dual_step: float,
        low: float,
        high: float,
        targets: Floats,
    ) -> None:
        """The targets that bring the products after a step into a range. None is lowered by more than `high`."""
        p, d, target = native.reals(point.primal), native.reals(point.dual), native.reals(targets)
        dp, dd = native.reals(direction.primal), native.reals(direction.dual)
        with cython.nogil:
            for k in range(self.pairs):
                product = (p[k] + primal_step * dp[k]) * (d[k] + dual_step * dd[k])
                target[k] = max(min(max(product, low), high) - product, -high)
