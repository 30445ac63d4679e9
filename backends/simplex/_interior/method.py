"""Mehrotra's predictor-corrector method, with Gondzio's centrality correctors.

The iterate keeps every distance p from a bound and every multiplier d positive, and need satisfy no equation. Each
iteration factorises once. The predictor aims at p·d = 0, and its success sets the target μ for the products. Mehrotra's
corrector adds μ and the second-order term. Each further corrector looks a little beyond the longest step, and pulls the
products that stray there back towards μ. A corrector is added with the weight that allows the longest step.

If the problem is infeasible or unbounded, the dual or the primal iterate grows along a ray.
"""

import contextlib
import enum
import math
from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np

from linform.backends.simplex._interior import parameters
from linform.backends.simplex._interior.analysis import Analysis
from linform.backends.simplex._interior.newton import Newton, Pair, Residuals
from linform.backends.simplex._interior.resources import blas_threads, require_memory
from linform.backends.simplex._interior.start import distances, start
from linform.backends.simplex._linalg.cholesky.budget import Budget, Stopped
from linform.transforms._types import Floats


class Outcome(enum.Enum):
    """How an iteration ended. `unbounded` says only that the dual is infeasible."""

    running = enum.auto()
    optimal = enum.auto()
    infeasible = enum.auto()
    unbounded = enum.auto()
    stalled = enum.auto()
    stopped = enum.auto()


class Point(NamedTuple):
    """An iterate in the caller's units. The last three have an entry for each column, and then for each row.

    Attributes:
        x: The columns, within their bounds.
        activities: The rows, within their sides. They differ from Ax by the residual.
        duals: The reduced costs are c − Aᵀ·duals.
        lower: The multipliers of the lower bounds; zero where there is none. `upper` likewise.
        weights: The scaled distance from a bound over its multiplier: large for a basic variable, infinite for a free
            one, and zero for a fixed one.
    """

    x: Floats
    activities: Floats
    duals: Floats
    lower: Floats
    upper: Floats
    weights: Floats


class InteriorPoint:
    """Call `step` until its outcome is not `running`, inside a `with` block, which limits the threads of BLAS.

    Attributes:
        tolerance: For the three relative errors `primal_residual`, `dual_residual` and `gap`. Lower it to go on.
        ray: The Farkas multipliers of the rows if infeasible, and the direction of the columns if unbounded.
    """

    def __init__(self, analysis: Analysis, stop: Callable[[], object] = bool, threads: int = 1) -> None:
        require_memory(analysis.memory, f"a factor with {analysis.nonzeros:,} entries")
        self.problem = problem = analysis.problem
        self.correctors, self.threads = analysis.correctors, threads
        self.budget, self.context = Budget(stop), contextlib.ExitStack()
        self.newton = newton = Newton(analysis, self.budget)
        self.pairs, self.augmented = len(problem.bounds), len(analysis.apart) > 0
        self.iterate, self.direction, self.correction = newton.new_pair(), newton.new_pair(), newton.new_pair()
        self.residuals, self.zero, self.errors = newton.new_residuals(), newton.new_residuals(), newton.new_residuals()
        self.sides = Residuals(np.zeros(len(self.zero.primal)), problem.c, self.zero.bound)
        self.sides.primal[newton.places] = problem.b
        self.tolerance = parameters.TOLERANCE
        self.iterations = 0
        self.started = False
        self.primal_objective, self.dual_objective = math.inf, -math.inf
        self.primal_residual = self.dual_residual = self.gap = math.inf
        self.ray: Floats | None = None
        self.best: Pair | None = None
        self.least_error = math.inf
        self.records, self.last_progress = np.full(3, math.inf), 0

    def __enter__(self) -> Self:
        self.context.enter_context(blas_threads(self.threads))
        return self

    def __exit__(self, *exception: object) -> None:
        self.context.close()

    @property
    def work(self) -> float:
        """The work so far, in the units of the analysis."""
        return self.budget.work

    def step(self) -> Outcome:
        """Takes one iteration; the first finds the start. One that is stopped leaves the iterate as it was."""
        # An iterate that overflows is caught by its errors.
        with np.errstate(all="ignore"):
            try:
                if self.started:
                    self.advance()
                else:
                    start(self.problem, self.newton, self.sides, self.iterate, self.direction)
            except Stopped:
                return Outcome.stopped
            except ZeroDivisionError:
                return self.give_up()
            self.started = True
            self.measure()
            return self.judge()

    def measure(self) -> None:
        problem, pairs, (primal, dual) = self.problem, self.pairs, self.iterate
        x, middle, bounds = primal[pairs:], problem.lower.stop, problem.bounds
        rows, columns = self.newton.measure(self.iterate, self.sides, self.residuals)
        bound = np.subtract(distances(problem, x), primal[:pairs], out=self.residuals.bound)
        # What rounding leaves of a far bound's residual must not pass for infeasibility.
        bound[np.abs(bound) < parameters.ROUNDING * primal[:pairs]] = 0.0
        self.primal_size, self.dual_size = (
            1.0 + _mean_square(x),
            1.0 + max(_mean_square(dual[:pairs]), _mean_square(problem.c)),
        )
        self.primal_residual = max(rows, _largest(bound)) / self.primal_size
        self.dual_residual = columns / self.dual_size
        products = float(primal[:pairs] @ dual[:pairs])
        self.mean = products / max(1, pairs)
        self.cost = float(problem.c @ x)
        self.value = float(
            self.sides.primal @ dual[pairs:] + bounds[:middle] @ dual[:middle] - bounds[middle:] @ dual[middle:pairs]
        )
        self.gap = max(abs(self.cost - self.value), products) / (min(1, 1 / problem.unit) + abs(self.cost))
        self.primal_objective = problem.unit * self.cost + problem.offset
        self.dual_objective = problem.unit * self.value + problem.offset

    def judge(self) -> Outcome:
        errors = np.array([self.primal_residual, self.dual_residual, self.gap])
        error = errors.max()
        if not np.isfinite(error):
            return self.give_up()
        if error < self.least_error:
            self.least_error = error
            self.best = Pair(self.iterate.primal.copy(), self.iterate.dual.copy())
        if error <= self.tolerance:
            return Outcome.optimal
        if outcome := self.find_ray():
            return outcome
        errors[2] = self.mean
        if ((errors < parameters.PROGRESS * self.records) & (self.records > [self.tolerance, self.tolerance, 0])).any():
            self.records, self.last_progress = np.minimum(self.records, errors), self.iterations
        patience = parameters.LATE_PATIENCE if self.least_error < parameters.SMALL_ERROR else parameters.PATIENCE
        if self.iterations >= min(self.last_progress + patience, parameters.MOST_ITERATIONS):
            return self.give_up()
        return Outcome.running

    def give_up(self) -> Outcome:
        if self.best is not None:
            self.iterate.primal[:], self.iterate.dual[:] = self.best
            self.measure()
        return Outcome.stalled

    def find_ray(self) -> Outcome | None:
        problem, x = self.problem, self.iterate.primal[self.pairs :]
        reach = parameters.RAY_REACH
        if self.value > reach * self.primal_size:
            if self.value > reach * self.primal_size * np.abs(problem.c - self.residuals.dual).sum():
                self.ray = self.point().duals
                return Outcome.infeasible
        if -self.cost > reach * self.dual_size:
            outside = np.maximum(-x[problem.lower], 0).sum() + np.maximum(x[problem.upper], 0).sum()
            if -self.cost > reach * self.dual_size * (
                np.abs(self.sides.primal - self.residuals.primal).sum() + outside
            ):
                ray = np.zeros(len(problem.values))
                ray[problem.variables] = problem.scale * x
                self.ray = ray[: len(problem.lp.c)]
                return Outcome.unbounded
        return None

    def advance(self) -> None:
        newton, pairs, point, direction = self.newton, self.pairs, self.iterate, self.direction
        free = point.primal[pairs + self.problem.upper.stop :]
        ratio = self.dual_size / self.primal_size
        newton.factorise(
            point,
            parameters.FREE_SHARE * self.mean / (free**2 + self.primal_size**2),
            parameters.PRIMAL_REGULARISATION * ratio,
            max(
                parameters.DUAL_REGULARISATION / ratio,
                self.augmented * max(parameters.AUG / ratio, parameters.AUGSHARE * self.mean / self.dual_size**2),
            ),
        )
        targets = np.multiply(point.primal[:pairs], point.dual[:pairs], out=direction.dual[:pairs])
        np.negative(targets, out=targets)
        newton.solve(point, self.residuals, direction)
        if pairs:
            self.correct()
        self.refine()
        self.steps = primal_step, dual_step = self.choose_steps()
        newton.add(point.primal, primal_step, direction.primal)
        newton.add(point.dual, dual_step, direction.dual)
        self.iterations += 1

    def correct(self) -> None:
        newton, pairs, point, direction, correction = (
            self.newton,
            self.pairs,
            self.iterate,
            self.direction,
            self.correction,
        )
        steps = [newton.ratio_test(values, changes, 1.0)[0] for values, changes in zip(point, direction, strict=True)]
        target = self.mean * min(1.0, newton.mean_product(point, direction, *steps) / self.mean) ** parameters.POWER
        targets = np.multiply(direction.primal[:pairs], direction.dual[:pairs], out=correction.dual[:pairs])
        np.subtract(target, targets, out=targets)
        self.used = 0
        for turn in range(1 + self.correctors):
            if turn:
                if min(steps) > parameters.GOOD_STEP:
                    break
                aims = [min(1.0, parameters.STRETCH * step + parameters.ASPIRATION) for step in steps]
                width = parameters.CENTRAL_RANGE
                newton.aim(point, direction, aims[0], aims[1], target / width, target * width, targets)
            newton.solve(point, self.zero, correction)
            self.used += 1
            least, before = max(steps[0] * steps[1], parameters.LEAST_WEIGHT), sum(steps)
            for side in range(2):
                step, weight = newton.weigh(point[side], direction[side], correction[side], least)
                if not turn or step >= steps[side]:
                    newton.add(direction[side], weight, correction[side])
                    steps[side] = step
            if turn and sum(steps) - before < parameters.LEAST_GAIN * (sum(aims) - before):
                break

    def refine(self) -> None:
        """Iterative refinement, which removes the effects of rounding and of regularisation from the direction."""
        newton, direction, correction = self.newton, self.direction, self.correction
        share = parameters.REFINED_SHARE
        primal = share * self.primal_size * max(self.primal_residual, self.tolerance)
        dual = share * self.dual_size * max(self.dual_residual, self.tolerance)

        def measure() -> float:
            rows, columns = newton.measure(direction, self.residuals, self.errors)
            return max(rows / primal, columns / dual)

        error = measure()
        self.refined = 0
        for _ in range(parameters.MOST_REFINEMENTS):
            if error <= 1.0:
                break
            correction.dual[: self.pairs] = 0.0
            newton.solve(self.iterate, self.errors, correction)
            self.refined += 1
            for side in range(2):
                newton.add(direction[side], 1.0, correction[side])
            before, error = error, measure()
            if not error < before:
                for side in range(2):
                    newton.add(direction[side], -1.0, correction[side])
            if not error < before / 2:
                break
        self.error = error

    def choose_steps(self) -> tuple[float, float]:
        """Mehrotra's rule: each step stops where the product of the pair that blocks it is a share of the mean."""
        point, direction = self.iterate, self.direction
        tests = [
            self.newton.ratio_test(point[side], direction[side], 1 / parameters.SHORTEST_SHARE) for side in range(2)
        ]
        full = [min(1.0, longest) for longest, _ in tests]
        wanted = parameters.BLOCKING_SHARE * self.newton.mean_product(point, direction, *full)
        steps = []
        for side, (longest, k) in enumerate(tests):
            share = 1.0
            if k >= 0:
                product = point[side][k] * (point[1 - side][k] + full[1 - side] * direction[1 - side][k])
                share = 1 - wanted / product if product > wanted else 0.0
            steps.append(min(1.0, longest * min(max(share, parameters.SHORTEST_SHARE), parameters.LONGEST_SHARE)))
        return steps[0], steps[1]

    def point(self) -> Point:
        """The iterate; after `stalled`, the best that there was."""
        problem, pairs, (primal, dual) = self.problem, self.pairs, self.iterate
        lp, variables, middle = problem.lp, problem.variables, problem.lower.stop
        values, duals = problem.values.copy(), np.zeros(len(lp.row_lb))
        values[variables] = problem.scale * primal[pairs:]
        duals[problem.rows] = problem.row_scale * dual[pairs:][self.newton.places]
        x = values[: len(lp.c)].clip(lp.lb, lp.ub)
        activities = lp.A @ x
        activities[problem.rows] = values[len(x) + problem.rows]
        # The multipliers of the fixed variables follow from the duals.
        reduced = np.concatenate([lp.c - duals @ lp.A, duals])
        reduced[variables] = 0.0
        lower, upper, inverse = np.maximum(reduced, 0.0), np.maximum(-reduced, 0.0), np.zeros(len(variables))
        weights = np.concatenate([np.zeros(len(x)), np.full(len(duals), np.inf)])
        weights[len(x) + problem.rows] = 0.0
        with np.errstate(all="ignore"):
            for multipliers, part, own in (
                (lower, problem.lower, slice(middle)),
                (upper, problem.upper, slice(middle, pairs)),
            ):
                multipliers[variables[part]] = dual[own] * problem.unit / problem.scale[part]
                inverse[part] += dual[own] / primal[own]
            weights[variables] = 1 / inverse
        return Point(x, activities.clip(lp.row_lb, lp.row_ub), duals, lower, upper, weights)


def _largest(values: Floats) -> float:
    return float(max(values.max(initial=0.0), -values.min(initial=0.0)))


def _mean_square(values: Floats) -> float:
    """The root of the mean square."""
    return math.sqrt(values @ values / max(1, len(values)))
