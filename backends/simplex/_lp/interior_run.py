"""One run of the interior-point method, or of the first-order one, as far as a point from which crossover can start.

An LP with no optimum has no such point. Then the method minimises the violations of the rows instead. The basis of
that optimum either proves the LP infeasible, or is a feasible start from which the primal method finds the ray.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
import scipy.sparse

from linform.backends._contract import BASIC, Settings
from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._interior.analysis import Analysis, analyse
from linform.backends.simplex._interior.method import InteriorPoint, Outcome
from linform.backends.simplex._interior.resources import blas_threads
from linform.backends.simplex._lp.crossover.crossing import Pair, cross_over
from linform.backends.simplex._lp.crossover.pushes import engine_scales
from linform.backends.simplex._lp.first_order import FirstOrder
from linform.backends.simplex._lp.forecast import first_order_time
from linform.backends.simplex._lp.log import Log
from linform.backends.simplex._lp.warm_start import load
from linform.backends.simplex._revised.engine import Engine
from linform.transforms._forms import General


class InteriorRun:
    """`work` is in the method's units, and `iterations` counts its steps and the pivots of crossover."""

    def __init__(self, settings: Settings, stop: Callable[[], object], log: Log | None) -> None:
        self.settings, self.stop, self.log = settings, stop, log
        self.work = 0.0
        self.iterations = 0
        self.has_no_optimum = self.stalled = False

    def analyse(self, lp: General, work_limit: float = math.inf, hopeless: float = math.inf) -> Analysis | None:
        analysis = analyse(lp, self.stop, work_limit, hopeless)
        if analysis is not None:
            self.work += analysis.work
            if self.log:
                self.log.say(analysis.describe())
        return analysis

    def iterate(self, analysis: Analysis, limit: int, threads: int) -> Pair | None:
        """A nearly optimal pair, if there is one and no limit comes first."""
        method = InteriorPoint(analysis, self.stop, threads)
        method.tolerance = parameters.SHARP_ERROR
        outcome, error = Outcome.running, math.inf
        with method:
            while outcome is Outcome.running and self.iterations + method.iterations < limit:
                outcome = method.step()
                before, error = error, max(method.primal_residual, method.dual_residual, method.gap)
                if self.log:
                    self.log.interior_step(method.iterations, method.primal_objective, method.dual_objective, error)
                if outcome is Outcome.running and parameters.FINAL_ERROR > before < parameters.FINAL_GAIN * error:
                    outcome, error = method.give_up(), min(before, error)
        self.work += method.work
        self.iterations += method.iterations
        if outcome in (Outcome.running, Outcome.stopped):
            return None
        self.has_no_optimum = outcome in (Outcome.infeasible, Outcome.unbounded)
        self.stalled = not method.least_error < parameters.ROUGH_ERROR
        if self.has_no_optimum or self.stalled:
            return None
        point = method.point()
        return Pair(point.x, point.duals, point.weights)

    def approximate(self, lp: General) -> Pair | None:
        """A rough pair from the first-order method, if it finds one."""
        with blas_threads(1), np.errstate(all="ignore"):
            method = FirstOrder(lp)
            pair = method.solve(self.stop)
        self.work += first_order_time(lp) * method.iterations / parameters.FIRST_ORDER_ITERATIONS
        self.iterations += method.iterations
        if self.log:
            result = "no pair" if pair is None else "a rough pair"
            self.log.say(
                f"First-order method: {result} after {method.iterations:,} iterations  {self.log.seconds():.1f} s"
            )
        return pair

    def cross_over(self, engine: Engine, lp: General, pair: Pair, limit: int) -> None:
        with blas_threads(1):
            pushes = cross_over(engine, lp, pair, self.stop, max(0, limit - self.iterations))
        self.work += parameters.WORK_RATIO * pushes.work
        self.iterations += pushes.pivots
        if self.log:
            self.log.say(
                f"Crossover: {pushes.primal_pushes:,} primal and {pushes.dual_pushes:,} dual pushes, "
                f"{pushes.pivots:,} pivots  {self.log.seconds():.1f} s"
            )

    def least_violation(self, engine: Engine, lp: General, limit: int, threads: int) -> bool:
        """Gives the engine a basis that violates the rows least, and says whether it did."""
        if self.log:
            self.log.say("The interior-point method finds no optimum; minimising the violations of the rows")
        rows, columns = lp.A.shape
        short, long = np.flatnonzero(lp.row_lb > -np.inf), np.flatnonzero(lp.row_ub < np.inf)
        relaxed, signs = np.append(short, long), np.repeat([1.0, -1.0], [len(short), len(long)])
        # In the engine's units, so that its phase 1 has the same optimum.
        sizes = signs * np.abs(engine_scales(engine)[columns + relaxed])
        violations = scipy.sparse.csr_array((sizes, (relaxed, np.arange(len(relaxed)))), (rows, len(relaxed)))
        elastic = General(
            np.repeat([0.0, 1.0], [columns, len(relaxed)]),
            scipy.sparse.hstack([lp.A, violations], format="csr"),
            lp.row_lb,
            lp.row_ub,
            np.pad(lp.lb, (0, len(relaxed))),
            np.pad(lp.ub, (0, len(relaxed)), constant_values=np.inf),
        )
        analysis = self.analyse(elastic)
        pair = self.iterate(analysis, limit, threads) if analysis is not None and analysis.fits else None
        if pair is None:
            return False
        self.cross_over(elastic_engine := load(elastic, self.settings), elastic, pair, limit)
        column_basis, row_basis = elastic_engine.basis()
        row_basis[relaxed[column_basis[columns:] == BASIC]] = BASIC
        engine.set_basis(column_basis[:columns], row_basis)
        return True
