"""Runs the interior-point method, decides when it has ended, and gives its point in the caller's units.

The iterate keeps every distance from a bound and every multiplier positive, and need satisfy no equation. If the
problem is infeasible or unbounded, the dual or the primal point grows along a ray.
"""

import contextlib
import enum
import math
from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np

from linform.backends.simplex._interior import parameters
from linform.backends.simplex._interior.analysis import Analysis
from linform.backends.simplex._interior.iterate import Iterate
from linform.backends.simplex._interior.newton import Newton
from linform.backends.simplex._interior.resources import blas_threads, require_memory
from linform.backends.simplex._interior.start import start
from linform.backends.simplex._interior.stepper import Stepper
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
    """An iterate in the caller's units. After `infeasible` its duals are the ray, and after `unbounded` its x is.

    Attributes:
        x: The columns, within their bounds.
        duals: The reduced costs are c − Aᵀ·duals.
        weights: For each column and then each row, the scaled distance from a bound over its multiplier: large for a
            basic variable, infinite for a free one, and zero for a fixed one.
    """

    x: Floats
    duals: Floats
    weights: Floats


class InteriorPoint:
    """Call `step` until its outcome is not `running`, inside a `with` block, which limits the threads of BLAS.

    Attributes:
        tolerance: For the three relative errors `primal_residual`, `dual_residual` and `gap`. Lower it to go on.
        least_error: The largest of those three, at the best iterate so far.
    """

    def __init__(self, analysis: Analysis, stop: Callable[[], object] = bool, threads: int = 1) -> None:
        require_memory(analysis.memory, f"a factor with {analysis.nonzeros:,} entries")
        self.problem, self.threads = analysis.problem, threads
        self.budget, self.context = Budget(stop), contextlib.ExitStack()
        self.iterate = Iterate(self.problem, Newton(analysis, self.budget))
        self.stepper = Stepper(self.iterate, analysis)
        self.best = self.iterate.newton.new_pair()
        self.tolerance = parameters.TOLERANCE
        self.started = False
        self.iterations = self.last_progress = 0
        self.primal_objective, self.dual_objective = math.inf, -math.inf
        self.primal_residual = self.dual_residual = self.gap = self.least_error = math.inf
        # The least residuals and the least μ so far.
        self.records = np.full(3, math.inf)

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
        """Takes one iteration; the first call finds the start. One that is stopped leaves the iterate as it was."""
        # An iterate that overflows is caught by its errors. Interpreted, it raises instead.
        with np.errstate(all="ignore"):
            try:
                if self.started:
                    self.stepper.step(self.tolerance)
                    self.iterations += 1
                else:
                    start(self.iterate, self.stepper.direction)
                    self.started = True
            except Stopped:
                return Outcome.stopped
            except (ArithmeticError, np.linalg.LinAlgError):
                return self.give_up()
            self.measure()
            return self.judge()

    def measure(self) -> None:
        problem, iterate = self.problem, self.iterate
        iterate.measure()
        self.primal_residual, self.dual_residual, self.gap = iterate.errors.tolist()
        self.primal_objective = problem.unit * iterate.cost + problem.offset
        self.dual_objective = problem.unit * iterate.value + problem.offset

    def judge(self) -> Outcome:
        iterate = self.iterate
        error = float(iterate.errors.max())
        if not math.isfinite(error):
            return self.give_up()
        if error < self.least_error:
            self.least_error = error
            self.best.primal[:], self.best.dual[:] = iterate.point
        if error <= self.tolerance:
            return Outcome.optimal
        if iterate.is_dual_ray():
            return Outcome.infeasible
        if iterate.is_primal_ray():
            return Outcome.unbounded
        levels = np.maximum([*iterate.errors[:2], iterate.mean], [self.tolerance, self.tolerance, 0.0])
        if (levels < parameters.PROGRESS * self.records).any():
            self.records, self.last_progress = np.minimum(self.records, levels), self.iterations
        patience = parameters.LATE_PATIENCE if self.least_error < parameters.SMALL_ERROR else parameters.PATIENCE
        if self.iterations >= min(self.last_progress + patience, parameters.MOST_ITERATIONS):
            return self.give_up()
        return Outcome.running

    def give_up(self) -> Outcome:
        """Goes back to the best iterate."""
        if self.least_error < math.inf:
            self.iterate.point.primal[:], self.iterate.point.dual[:] = self.best
            self.measure()
        return Outcome.stalled

    def point(self) -> Point:
        """The iterate."""
        problem, iterate, lp = self.problem, self.iterate, self.problem.lp
        values, duals = problem.values.copy(), np.zeros(len(lp.row_lb))
        weights = np.concatenate([np.zeros(len(lp.c)), np.full(len(duals), np.inf)])
        weights[len(lp.c) + problem.rows] = 0.0
        with np.errstate(all="ignore"):
            values[problem.variables] = problem.scale * iterate.x
            duals[problem.rows] = problem.row_scale * iterate.y[iterate.newton.places]
            ratios, inverse = iterate.multipliers / iterate.distances, np.zeros(len(iterate.x))
            inverse[problem.lower] += ratios[: problem.lower.stop]
            inverse[problem.upper] += ratios[problem.lower.stop :]
            weights[problem.variables] = 1 / inverse
        return Point(values[: len(lp.c)].clip(lp.lb, lp.ub), duals, weights)
