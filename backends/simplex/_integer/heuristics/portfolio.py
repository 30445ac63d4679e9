"""Which heuristic runs when: before the root, between its steps, and between the slices of the tree."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.branching.reliability import Brancher
from linform.backends.simplex._integer.common.problem import Problem
from linform.backends.simplex._integer.heuristics.conflict_search import ConflictSearch
from linform.backends.simplex._integer.heuristics.diving import Diver
from linform.backends.simplex._integer.heuristics.local_search import LocalSearch
from linform.backends.simplex._integer.heuristics.neighbourhood import AROUND, Neighbourhoods, sub_searches
from linform.backends.simplex._integer.heuristics.pump import Pump
from linform.backends.simplex._integer.heuristics.repair import Repair
from linform.backends.simplex._integer.heuristics.rounding import Rounder
from linform.backends.simplex._integer.heuristics.schedule import Allowance, Arm, Bandit, Schedule, gain_of, relative
from linform.backends.simplex._integer.heuristics.sub_search import Host
from linform.backends.simplex._integer.relaxation.relaxation import Relaxation
from linform.backends.simplex._integer.relaxation.run import Run
from linform.transforms._forms import General
from linform.transforms._step import Step
from linform.transforms._types import Floats


class Portfolio:
    """Serves one search, through all its restarts.

    Rounding and dives work on the search's own relaxation. The others leave its engine alone, so they can take their
    turns at any time when its domain holds the global bounds.
    """

    def __init__(self, host: Host) -> None:
        self.host, self.budget, self.incumbent, self.options = host, host.budget, host.incumbent, host.options
        self.thorough = self.options.heuristics and not self.options.nested and self.options.node_limit > 0
        # Some heuristics read only the rows, and would miss the conditions.
        self.plain = self.thorough and not self.incumbent.conditions
        self.started = self.budget.work
        # The work of the root's running solve, which the budget learns only at its end, and its last reading.
        self.running = self.polled = 0.0
        self.dives, self.allowance, self.searches = Schedule(), Allowance(), sub_searches(host)
        around = [partial(self._search_around, kind) for kind in AROUND]
        self.bandit = Bandit(
            [
                Arm(self._may_pump, self._pump),
                Arm(lambda: self.x is not None, self._search_differing),
                Arm(self._is_far_from_relaxed, self._search_fractional),
                Arm(self._may_backjump, self._backjump),
                Arm(lambda: self.plain and self._is_long(), self._search_locally),
                Arm(lambda: self.plain and self.run.guide is None and self._is_long(), self._repair),
                Arm(lambda: self.plain and self.run.guide is not None and self._is_long(), self._anneal),
                *(Arm(lambda: self.run.guide is not None and self._is_long(), turn) for turn in around),
            ]
        )

    def before_presolve(self, lp: General, way_back: Step) -> None:
        if self.plain and self.options.presolve and lp.A.nnz > parameters.LONG_PRESOLVE_NONZEROS:
            self._begin(Run(Problem(lp), way_back, self.incumbent, self.budget))
            self.before_root()

    def begin_run(self, relaxation: Relaxation, brancher: Brancher) -> None:
        self._begin(relaxation.run)
        self.relaxation = relaxation
        self.rounder = Rounder(relaxation)
        self.diver = Diver(relaxation, brancher, self.rounder, self.dives)
        self.neighbourhoods = Neighbourhoods(self.host, relaxation, self.searches)

    def _begin(self, run: Run) -> None:
        self.run = run
        # The latest relaxed point.
        self.x: Floats | None = None
        self.local: LocalSearch | None = None
        self.pump: Pump | None = None
        self.repair: Repair | None = None
        self.conflicts: ConflictSearch | None = None

    def before_root(self) -> None:
        """Looks for a first point, with more work the longer the relaxation is likely to take."""
        problem = self.run.problem
        work = parameters.FIRST_LOCAL_SHARE * problem.rows * problem.lp.A.nnz
        if self.plain and self.run.guide is None and work > parameters.LEAST_LOCAL_WORK:
            self._local().search(min(work, max(parameters.FIRST_LOCAL_WORK, self._turn_work())), None)
            if self.run.guide is None and work > parameters.FIRST_LOCAL_WORK:
                self._backjump()

    @contextmanager
    def during_root(self) -> Iterator[None]:
        """Takes turns whenever the root's engine looks at the clock, since a slow root may outlast the time limit.

        The engine cannot learn of their iterations, so under a limit on those they wait.
        """
        if self.thorough and self.budget.settings.options.get("iteration_limit") is None:
            self.run.program.watch(self._poll)
        yield
        self.run.program.watch(self.budget.poll)
        self.running = 0.0

    def _poll(self) -> object:
        self.running = parameters.ROOT_POLL_CHARGE + (self.running if self.budget.work == self.polled else 0.0)
        if self._is_long():
            self._take_turns()
        self.polled = self.budget.work
        return self.budget.poll()

    def before_cuts(self) -> list[Callable[[], None]]:
        """Steps that each start from the solved root, which must be solved again afterwards."""
        if not self.options.heuristics or self.host.restarts:
            return []
        problem = self.run.problem
        wide = len(problem.integers) > parameters.WIDE_INTEGERS + parameters.WIDE_INTEGERS_PER_ROW * problem.rows
        steps: list[Callable[[], None]] = [self._round, self._dive]
        return steps + [self._rins] * self.options.refuting + [self._rens] * (self.thorough and wide)

    def after_cuts(self) -> list[Callable[[], None]]:
        if not self.options.heuristics:
            return []
        if not self.thorough:
            return [self._round, self._dive]
        if self.host.restarts:
            return [self._round, self._dive, self._rins]
        return [self._round, *[self._dive] * parameters.ROOT_DIVES, self._rens, self._rins]

    def between_root_steps(self) -> None:
        """Takes the turns that are due, which may lower the cutoff."""
        if self._is_long():
            self.between_slices(self.host.root[0])

    def between_slices(self, x: Floats) -> None:
        """The like with the relaxed point of a node."""
        if self.thorough and self.host.root[2] > -math.inf:
            self.x = x
            self._take_turns()
            self.relaxation.update_cutoff()

    def _take_turns(self) -> None:
        allowance, budget, incumbent = self.allowance, self.budget, self.incumbent
        allowance.earn(self._spent(), incumbent.objective, self.host.bound)
        while allowance.balance > 0 and self._goes_on() and (arm := self.bandit.choose()):
            start, before = budget.work, incumbent.objective
            arm.take_turn()
            budget.work += parameters.TURN_CHARGE
            gain = gain_of(before, incumbent.objective, self.host.bound)
            self.bandit.record(arm, budget.work - start, gain)
            allowance.pay(budget.work - start, gain, self._spent(), self.x is not None or before == math.inf)
        while self.conflicts and self.conflicts.is_worth_proving(self._spent() - allowance.work) and self._goes_on():
            self.conflicts.prove(self._turn_work())
            self._report_proof()

    def _goes_on(self) -> bool:
        """A limit is left for the caller to meet, which may be a solve that has yet to report its iterations."""
        if self.budget.stop():
            return False
        self.host.checkpoint()
        return True

    def _spent(self) -> float:
        return self.budget.work + self.running - self.started

    def _is_long(self) -> bool:
        return self._spent() > (parameters.LOCAL_DELAY if self.run.guide is None else parameters.LONG_SEARCH_WORK)

    def _is_far_from_relaxed(self) -> bool:
        """Whether the incumbent is so poor that a fresh rounding of the relaxed point may beat it."""
        if self.x is None or self.run.guide is None or not self._is_long():
            return False
        return relative(self.incumbent.objective, self.host.bound) > parameters.ROUNDING_GAP

    def _turn_work(self) -> float:
        return parameters.LEAST_LOCAL_WORK + parameters.LOCAL_WORK_PER_NONZERO * int(self.run.problem.lp.A.nnz)

    def _round(self) -> None:
        x, integers = self.host.root[0], self.run.problem.integers
        lower = self.relaxation.domain.bounds()[0]
        self.rounder.round_and_solve(x, integers[np.argsort(-np.minimum(x - lower, 1.0)[integers], kind="stable")])

    def _dive(self) -> None:
        if self.dives.work < parameters.ROOT_HEURISTIC_WORK + parameters.ROOT_HEURISTIC_SHARE * self._spent():
            self.diver.dive_next(self._spent() * (1.0 if self.run.guide is None else parameters.GUIDED_ROOT_DIVE))

    def _rens(self) -> None:
        self.neighbourhoods.search_differing(self.host.root[0], None)

    def _rins(self) -> None:
        allowed = parameters.ROOT_RINS_WORK + parameters.ROOT_HEURISTIC_SHARE * self._spent()
        if self.run.guide is not None and self.allowance.work < allowed:
            self.neighbourhoods.search_differing(self.host.root[0], self.run.guide)

    def _search_differing(self) -> None:
        assert self.x is not None
        self.neighbourhoods.search_differing(self.x, self.run.guide)

    def _search_fractional(self) -> None:
        assert self.x is not None
        self.neighbourhoods.search_differing(self.x, None)

    def _search_around(self, kind: int) -> None:
        self.neighbourhoods.search_around(kind, self.x)

    def _local(self) -> LocalSearch:
        if self.local is None:
            self.local = LocalSearch(self.run, abs(self.budget.settings.seed or 0) + self.host.restarts)
        return self.local

    def _search_locally(self) -> None:
        self._local().search(self._turn_work(), self.x)

    def _anneal(self) -> None:
        self._local().anneal(self._turn_work(), parameters.ANNEALING_SHARE * self._spent())

    def _conflicts(self) -> ConflictSearch:
        if self.conflicts is None:
            self.conflicts = ConflictSearch(self.run, self.host.random, self.options.gap)
        return self.conflicts

    def _may_backjump(self) -> bool:
        return self.plain and self._is_long() and not (self.conflicts and self.conflicts.is_exhausted())

    def _backjump(self) -> None:
        if self.run.guide is None:
            self._conflicts().find(self._turn_work(), [self._local().closest(), *([] if self.x is None else [self.x])])
        else:
            self._conflicts().improve(self._turn_work())
        self._report_proof()

    def _report_proof(self) -> None:
        if self._conflicts().is_exhausted():
            self.host.raise_bound(self._conflicts().bound())

    def _may_pump(self) -> bool:
        return self.x is not None and self.run.guide is None and self.run.conditions.choices is None

    def _pump(self) -> None:
        if self.pump is None:
            self.pump = Pump(self.run, self.host.root[0], self.host.random)
        self.pump.take_turn(self._turn_work())

    def _repair(self) -> None:
        if self.repair is None:
            self.repair = Repair(self.host, self.run)
        if self.repair.needs_start():
            self.repair.start_at([self._local().closest(), *([] if self.pump is None else [self.pump.rounded])])
        self.repair.take_turn()
