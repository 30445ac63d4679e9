"""Chooses between the simplex method and the interior-point method, while the first of them runs.

The simplex method begins, and most LPs end there. Once its forecast exceeds the least that the other method could take,
the LP is folded if it has symmetry, and is otherwise analysed. The solve switches as soon as the forecast exceeds what
that analysis predicts. All this is counted in work, so a run repeats exactly. With more threads, the two methods race.

Either way the engine has the last word: it starts from the basis of crossover, or goes on if there is none.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TYPE_CHECKING

import numpy as np

from linform.backends._contract import Settings, Status
from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._lp.forecast import Forecast, interior_time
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
            ignored, and the switch waits until it would already have paid.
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
        self.rival = ThreadPoolExecutor(1)
        self.race: Future[Pair | None] | None = None
        self.cancelled = self.switching = False
        # The forecast from which the interior-point method deserves another thought.
        self.threshold = interior_time(lp)

    def solve(self, engine: Engine, limit: int, cutoff: float = math.inf) -> int:
        """The engine's outcome, after at most `limit` iterations in all."""
        self.limit = limit
        if self.insists:
            self.try_folding()
        else:
            outcome = self.begin_with_simplex(engine, cutoff)
            if not self.switching:
                return outcome
        if not self.stop():
            self.switch(engine)
        return self.run_simplex(engine, cutoff, lambda: False)

    def run_simplex(self, engine: Engine, cutoff: float, gives_way: Callable[[], bool]) -> int:
        iterations, work, stop = engine.iterations, engine.work, self.stop
        if self.log:
            stop = self.log.follow(engine, self.lp.offset, self.iterations)
        engine.watch(lambda: stop() or gives_way())
        try:
            return engine.solve(max(0, self.limit - self.iterations), cutoff)
        finally:
            engine.watch(bool)
            self.iterations += engine.iterations - iterations
            self.work += engine.work - work

    def begin_with_simplex(self, engine: Engine, cutoff: float) -> int:
        forecast = Forecast(engine)

        def gives_way() -> bool:
            if self.race is not None:
                self.switching = self.race.done()
            elif forecast.look() and forecast.spent > parameters.SHORT_SOLVE:
                self.switching = self.reconsider(forecast.spent if self.warm else forecast.remaining, forecast.spent)
            return self.switching

        try:
            return self.run_simplex(engine, cutoff, gives_way)
        finally:
            self.cancelled = self.race is not None and not self.switching
            self.rival.shutdown()

    def reconsider(self, remaining: float, spent: float) -> bool:
        """Whether to leave the simplex method, which has taken `spent` and should yet take `remaining`."""
        races = self.threads > 1 and self.limit >= parameters.MOST_ITERATIONS_TO_RACE and not self.warm
        due = remaining >= self.threshold and spent >= parameters.LEAST_SPENT * self.threshold
        if not due:
            return False
        if self.try_folding():
            return True
        if races:
            self.race = self.rival.submit(self.find_pair, self.threads - 1)
            return False
        if self.analysis is None:
            self.analysis = self.interior().analyse(self.lp, parameters.ANALYSIS_SHARE * remaining)
            if self.analysis is None:
                self.threshold = parameters.ANALYSIS_DELAY * remaining
            else:
                fits = self.analysis.fits
                self.threshold = interior_time(self.lp, self.analysis.iteration_work) if fits else math.inf
            return self.reconsider(remaining, spent)
        return True

    def try_folding(self) -> bool:
        if self.may_fold:
            self.may_fold, self.folded = False, fold(self.lp)
        return self.folded is not None

    def interior(self) -> InteriorRun:
        if self.run is None:
            from linform.backends.simplex._lp.interior_run import InteriorRun

            self.run = InteriorRun(self.settings, lambda: self.cancelled or self.stop(), self.log)
        return self.run

    def find_pair(self, threads: int) -> Pair | None:
        """Raises MemoryError only if the user asked for the method."""
        analysis, self.analysis = self.analysis or self.interior().analyse(self.lp), None
        if analysis is None or not (self.insists or analysis.fits):
            return None
        return self.interior().iterate(analysis, self.limit - self.iterations, threads)

    def switch(self, engine: Engine) -> None:
        run = self.interior()
        if self.folded is not None:
            pair = self.solve_folded(self.folded, engine)
        else:
            pair = self.find_pair(self.threads) if self.race is None else self.race.result()
        if pair is not None:
            run.cross_over(engine, self.lp, pair, self.limit - self.iterations)
            engine.prefer_primal = False
        elif run.has_no_optimum and run.least_violation(engine, self.lp, self.limit - self.iterations, self.threads):
            engine.prefer_primal = True
        self.iterations += run.iterations
        self.work += run.work / parameters.WORK_RATIO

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
