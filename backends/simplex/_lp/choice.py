"""Chooses between the simplex method and the interior-point method, while the first of them runs.

The simplex method begins, and most LPs end there. Once its forecast exceeds the least that the other method could take,
the LP is folded if it has symmetry, and is otherwise analysed. The solve switches as soon as the forecast exceeds what
that analysis predicts. All this is counted in work, so a run repeats exactly. With more threads, the two methods race.
Where the factor would be huge, a first-order method is tried before the interior-point method.

Either way the engine has the last word: it starts from the basis of crossover, or goes on if there is none.
"""

from __future__ import annotations

import functools
import math
import sys
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TYPE_CHECKING

import numpy as np

from linform.backends._contract import Settings, Status
from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._lp.forecast import Forecast, first_order_time, interior_time
from linform.backends.simplex._lp.log import Log
from linform.backends.simplex._lp.presolve import Folded, fold
from linform.backends.simplex._lp.warm_start import load
from linform.backends.simplex._revised.codes import STATUSES
from linform.backends.simplex._revised.engine import Engine
from linform.transforms._forms import General

if TYPE_CHECKING:
    from linform.backends.simplex._interior.analysis import Analysis
    from linform.backends.simplex._lp.crossover.crossing import Pair
    from linform.backends.simplex._lp.interior_run import InteriorRun

INTERIOR_POINT = "interior-point"


def may_switch(lp: General, settings: Settings) -> bool:
    """Whether a cold solve needs a `Choice`, or only an engine."""
    if settings.method is None:
        return len(lp.row_lb) + len(lp.A.data) // parameters.NONZEROS_PER_ROW > parameters.SMALL_PROBLEM
    return settings.method == INTERIOR_POINT and bool(np.isfinite([lp.row_lb, lp.row_ub]).any())


class Choice:
    """One solve of `lp`. The engine holds the same problem, but may have bounds that its rows imply.

    Attributes:
        stop: Called now and then by every method, and ends the solve by returning something true.
        insists: Whether to begin with the interior-point method.
        warm: Whether the engine starts from an old basis, whose solve may end at any moment. Then the forecast is
            ignored, and the switch waits until the solve has taken `patience` times what the switch would.
        iterations: Those of all methods.
        work: Likewise, in the engine's units.
    """

    def __init__(self, lp: General, settings: Settings, log: Log | None = None, warm: bool = False) -> None:
        self.lp, self.settings, self.log, self.warm = lp, settings, log, warm
        self.insists = settings.method == INTERIOR_POINT and not warm
        self.stop: Callable[[], object] = settings.stop
        self.threads = settings.threads or 1
        self.may_fold = settings.presolve and not settings.careful and settings.options.get("presolve", True)
        self.iterations, self.work, self.limit = 0, 0.0, 0
        self.folded: Folded | None = None
        self.run: InteriorRun | None = None
        self.analysis: Analysis | None = None
        self.race: Future[Pair | None] | None = None
        self.cancelled = self.switching = False
        self.patience = 1.0
        # Whether the first-order method has yet to be tried, and whether it is next.
        self.may_approximate, self.approximates = not (warm or self.insists), False
        # The forecast from which the interior-point method deserves another thought.
        self.threshold = self.interior_time = interior_time(lp)

    def solve(self, engine: Engine, limit: int, cutoff: float = math.inf) -> int:
        """The engine's outcome, after at most `limit` iterations in all."""
        self.limit = limit
        self.may_approximate = self.may_approximate and limit >= parameters.AMPLE_ITERATIONS
        if self.insists:
            self.try_folding()
        while True:
            if not self.insists:
                outcome = self.begin_with_simplex(engine, cutoff)
                if not self.switching:
                    return outcome
            if not self.stop():
                self.switch(engine)
            if not self.approximates or self.stop():
                return self.run_simplex(engine, cutoff, lambda: False)
            # The interior-point method stays in reserve.
            self.approximates = self.switching = False
            self.race, self.threshold = None, self.interior_time

    def run_simplex(self, engine: Engine, cutoff: float, gives_way: Callable[[], bool]) -> int:
        iterations, work, stop = engine.iterations, engine.work, self.stop
        report = self.log.follow(engine, self.lp.offset, self.iterations) if self.log else bool
        engine.watch(lambda: report() or stop() or gives_way())
        try:
            return engine.solve(max(0, self.limit - self.iterations), cutoff)
        finally:
            engine.watch(bool)
            self.iterations += engine.iterations - iterations
            self.work += engine.work - work

    def begin_with_simplex(self, engine: Engine, cutoff: float) -> int:
        forecast = Forecast(engine)
        self.rival = ThreadPoolExecutor(1)

        def gives_way() -> bool:
            if self.race is not None:
                self.switching = self.race.done()
            elif forecast.look() and forecast.spent > parameters.SHORT_SOLVE:
                remaining = forecast.spent / self.patience if self.warm else forecast.remaining
                self.switching = self.reconsider(remaining, forecast.spent)
            return self.switching

        try:
            return self.run_simplex(engine, cutoff, gives_way)
        finally:
            self.cancelled = self.race is not None and not self.switching
            self.rival.shutdown()

    def reconsider(self, remaining: float, spent: float) -> bool:
        """Whether to leave the simplex method, which has taken `spent` and should yet take `remaining`."""
        if remaining < self.threshold or spent < parameters.LEAST_SPENT * self.threshold:
            return False
        if self.try_folding():
            return True
        if self.threads > 1 and self.limit >= parameters.AMPLE_ITERATIONS and not self.warm:
            self.race = self.rival.submit(self.find_pair, self.threads - 1)
            return False
        if self.analysis is None and not self.approximates:
            if spent < parameters.SPENT_BEFORE_ORDERING * self.ordering_work:
                return False
            if not self.analyse(parameters.ANALYSIS_SHARE * remaining):
                self.threshold = parameters.ANALYSIS_DELAY * remaining
            return self.reconsider(remaining, spent)
        return True

    @functools.cached_property
    def ordering_work(self) -> float:
        from linform.backends.simplex._interior.analysis import first_ordering_work

        return first_ordering_work(self.lp)

    def analyse(self, work_limit: float) -> bool:
        """Predicts the rivals' times, unless that takes too long."""
        rough = first_order_time(self.lp)
        hopeless = parameters.HOPELESS_ITERATION * rough if self.may_approximate else math.inf
        self.analysis = analysis = self.interior().analyse(self.lp, work_limit, hopeless)
        if analysis is None:
            return False
        self.interior_time = interior_time(self.lp, analysis.iteration_work) if analysis.fits else math.inf
        self.threshold = self.interior_time
        if self.may_approximate and parameters.INTERIOR_MARGIN * rough < self.interior_time:
            self.may_approximate, self.approximates = False, True
            self.analysis, self.threshold = None, parameters.SIMPLEX_MARGIN * rough
        return True

    def try_folding(self) -> bool:
        if self.may_fold:
            self.may_fold, self.folded = False, fold(self.lp)
            self.work += parameters.FOLDING_WORK * self.lp.A.nnz
        return self.folded is not None

    def interior(self) -> InteriorRun:
        if self.run is None:
            from linform.backends.simplex._lp.interior_run import InteriorRun

            self.run = InteriorRun(self.settings, lambda: self.cancelled or self.stop(), self.log)
        return self.run

    def find_pair(self, threads: int) -> Pair | None:
        """Raises MemoryError only if the user asked for the method."""
        if self.analysis is None and not self.approximates:
            self.analyse(math.inf if self.insists else sys.float_info.max)
        if self.approximates:
            return self.interior().approximate(self.lp)
        analysis, self.analysis = self.analysis, None
        if analysis is None or not (self.insists or analysis.fits):
            return None
        return self.interior().iterate(analysis, self.limit - self.iterations, threads)

    def switch(self, engine: Engine) -> None:
        run = self.interior()
        if self.folded is not None:
            pair, self.folded = self.solve_folded(self.folded, engine), None
        else:
            pair = self.find_pair(self.threads) if self.race is None else self.race.result()
        if pair is not None:
            run.cross_over(engine, self.lp, pair, self.limit - self.iterations)
            engine.prefer_primal, self.warm, self.patience = False, True, parameters.MENDING_SHARE
        elif run.has_no_optimum or (run.stalled and self.insists):
            engine.prefer_primal = run.least_violation(engine, self.lp, self.limit - self.iterations, self.threads)
        self.iterations += run.iterations
        self.work += run.work / parameters.WORK_RATIO
        self.run = None

    def solve_folded(self, folded: Folded, engine: Engine) -> Pair | None:
        from linform.backends.simplex._lp.crossover.crossing import weighed

        if self.log:
            self.log.describe("Folded", folded.lp)
        choice, small = Choice(folded.lp, self.settings, self.log), load(folded.lp, self.settings)
        choice.stop, choice.threads, choice.may_fold, small.careful = self.stop, self.threads, False, True
        status = STATUSES.get(choice.solve(small, self.limit - self.iterations))
        self.iterations += choice.iterations
        self.work += choice.work
        if status is not Status.optimal:
            self.interior().has_no_optimum = status in (Status.infeasible, Status.unbounded)
            return None
        x, duals = np.empty(small.columns), np.empty(small.rows)
        small.get_x(x)
        small.get_duals(duals)
        return weighed(engine, self.lp, folded.recover_point(x), folded.recover_duals(duals))
