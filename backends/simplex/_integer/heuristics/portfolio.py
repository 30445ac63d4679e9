"""Which heuristic runs when: before the root, between its steps, and between the slices of the tree."""

import dataclasses
import math
from collections.abc import Callable
from typing import Protocol

import numpy as np

from linform.backends._contract import Status
from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.branching.reliability import Brancher
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.common.incumbent import Incumbent
from linform.backends.simplex._integer.common.options import Options
from linform.backends.simplex._integer.common.problem import Problem
from linform.backends.simplex._integer.heuristics.diving import Diver
from linform.backends.simplex._integer.heuristics.local_schedule import LocalSchedule
from linform.backends.simplex._integer.heuristics.neighbourhood import Neighbourhoods
from linform.backends.simplex._integer.heuristics.pump import pump
from linform.backends.simplex._integer.heuristics.rounding import Rounder
from linform.backends.simplex._integer.heuristics.schedule import Schedule
from linform.backends.simplex._integer.relaxation.relaxation import Relaxation
from linform.backends.simplex._integer.relaxation.run import Run
from linform.transforms._forms import General
from linform.transforms._step import Step
from linform.transforms._types import Floats


class Host(Protocol):
    """The search that the heuristics serve."""

    incumbent: Incumbent
    budget: Budget
    options: Options
    random: np.random.Generator
    bound: float
    restarts: int
    # The root's point, its reduced costs and its objective.
    root: tuple[Floats, Floats, float]

    def checkpoint(self) -> None:
        """Logs a new incumbent, and ends the search if the gap is closed or a limit is reached."""

    def solve_nested(self, found: Incumbent, options: Options) -> Status:
        """Searches another problem in the same columns, out of the same budget."""


class Portfolio:
    """Serves one search, through all its restarts."""

    def __init__(self, host: Host) -> None:
        self.host, self.budget, self.incumbent, self.options = host, host.budget, host.incumbent, host.options
        options = host.options
        self.thorough = options.heuristics and not options.nested
        self.started = self.budget.work
        self.dives = Schedule(parameters.DIVE_SHARE)
        self.neighbourhoods = Neighbourhoods(host.random)
        # A local search reads only the rows, and would miss the conditions.
        local = self.thorough and options.node_limit > 0 and not self.incumbent.conditions
        self.local = LocalSchedule(self.budget, local)
        self.next_pump = 0.0

    def before_presolve(self, lp: General, way_back: Step) -> None:
        if self.options.presolve and self.local.precedes_presolve(lp.A.nnz):
            self.local.before_root(Run(Problem(lp), way_back, self.incumbent, self.budget))

    def begin_run(self, relaxation: Relaxation, brancher: Brancher) -> None:
        self.relaxation, self.run = relaxation, relaxation.run
        self.rounder = Rounder(relaxation)
        self.diver = Diver(relaxation, brancher, self.rounder, self.dives)

    def before_root(self) -> None:
        self.local.before_root(self.run)

    def before_cuts(self) -> list[Callable[[], None]]:
        """Steps that each start from the solved root, which must be solved again afterwards."""
        if not self.options.heuristics or self.host.restarts:
            return []
        problem = self.run.problem
        wide = len(problem.integers) > parameters.WIDE_INTEGERS + parameters.WIDE_INTEGERS_PER_ROW * problem.rows
        return (
            [self._round, self._dive] + [self._rins] * self.options.refuting + [self._rens] * (self.thorough and wide)
        )

    def after_cuts(self) -> list[Callable[[], None]]:
        if not self.options.heuristics:
            return []
        if not self.thorough:
            return [self._round, self._dive]
        if self.host.restarts:
            return [self._round, self._dive, self._pump, self._rins]
        return [self._round, *[self._dive] * parameters.ROOT_DIVES, self._rens, self._pump, self._rins]

    def between_root_steps(self) -> None:
        """Takes the turns that are due. The relaxation must be solved again afterwards."""
        self._search_locally(self.host.root[0])
        if self.thorough and self.run.guide is not None and self._spent() > parameters.LONG_SEARCH_WORK:
            self._search_neighbourhoods(self.host.root[0])

    def between_slices(self, x: Floats) -> None:
        """Takes the turns that are due, from the relaxed point of a node. The domain must hold the global bounds."""
        self._search_locally(x)
        if self.thorough and self.host.root[2] > -math.inf:
            self._search_neighbourhoods(x)
            if self._spent() > self.next_pump:
                self._pump()

    def _spent(self) -> float:
        return self.budget.work - self.started

    def _search_locally(self, x: Floats) -> None:
        self.local.if_due(self.run, x)
        self.relaxation.update_cutoff()

    def _round(self) -> None:
        x, integers = self.host.root[0], self.run.problem.integers
        lower = self.relaxation.domain.bounds()[0]
        self.rounder.round_and_solve(x, integers[np.argsort(-np.minimum(x - lower, 1.0)[integers], kind="stable")])

    def _dive(self) -> None:
        if self.dives.work < parameters.ROOT_HEURISTIC_WORK + parameters.ROOT_HEURISTIC_SHARE * self._spent():
            self.diver.dive_next(self._spent())

    def _pump(self) -> None:
        if self.run.guide is None and self.run.conditions.choices is None:
            work = parameters.ROOT_HEURISTIC_WORK + parameters.ROOT_HEURISTIC_SHARE * self._spent()
            pump(self.relaxation, self.rounder, self.host.root[0], self.host.random, work)
            self.next_pump = parameters.PUMP_BACKOFF * self._spent()

    def _rens(self) -> None:
        self._solve_sub_mip(self.host.root[0], None)

    def _rins(self) -> None:
        allowance = parameters.ROOT_RINS_WORK + parameters.ROOT_HEURISTIC_SHARE * self._spent()
        if self.run.guide is not None and self.neighbourhoods.schedule.work < allowance:
            self._solve_sub_mip(self.host.root[0], self.run.guide)

    def _solve_sub_mip(self, x: Floats, guide: Floats | None) -> bool:
        """True if the incumbent gained more than the gap that is asked for."""
        start, before, improved, finished = self.budget.work, self.incumbent.objective, False, True
        lp = self.neighbourhoods.build(self.relaxation, self.rounder, x, guide, self.host.root[1])
        if lp is not None:
            found = Incumbent(lp, before, conditions=self.run.conditions)
            limit = self.budget.work + self.neighbourhoods.allowance(self._spent())
            options = dataclasses.replace(
                self.options,
                node_limit=parameters.SUB_MIP_NODES,
                work_limit=limit,
                nested=True,
                presolve=True,
                refuting=False,
                primal=False,
            )
            finished = self.host.solve_nested(found, options) is not Status.node_limit
            improved = found.x is not None and self.relaxation.offer(found.x)
        self.budget.work += parameters.SUB_MIP_CHARGE
        best = self.incumbent.objective
        wide = self._spent() > parameters.LONG_SEARCH_WORK and best - self.host.bound > parameters.WIDE_GAP * abs(best)
        self.neighbourhoods.record(start, self.budget.work, finished, improved, self.run.guide is None or wide)
        return improved and (before == math.inf or best < before - self.options.gap * abs(before))

    def _search_neighbourhoods(self, x: Floats) -> None:
        """Takes the turns that are due, which may be several after a long step, and another after each success."""
        schedule = self.neighbourhoods.schedule
        if self.budget.work >= schedule.due:
            end = self.budget.work + schedule.share * (self.budget.work - schedule.due)
            while self._solve_sub_mip(x, self.run.guide) or (self.run.guide is not None and self.budget.work < end):
                self.host.checkpoint()
