"""Branch and cut from start to finish: presolve, the root, the tree, and restarts when many columns get fixed."""

import dataclasses
import math

import numpy as np

from linform.backends._contract import Status
from linform.backends.simplex import _presolve
from linform.backends.simplex._integer import outcome
from linform.backends.simplex._integer.arrays import altered
from linform.backends.simplex._integer.branching import Brancher
from linform.backends.simplex._integer.cuts.separator import Separator
from linform.backends.simplex._integer.effort import Effort
from linform.backends.simplex._integer.halves import join_halves
from linform.backends.simplex._integer.heuristics.diving import Diver
from linform.backends.simplex._integer.heuristics.neighbourhood import neighbourhood
from linform.backends.simplex._integer.heuristics.pump import pump
from linform.backends.simplex._integer.heuristics.rounding import Rounder
from linform.backends.simplex._integer.incumbent import Incumbent
from linform.backends.simplex._integer.log import Log
from linform.backends.simplex._integer.options import Options
from linform.backends.simplex._integer.problem import Problem
from linform.backends.simplex._integer.relaxation import Relaxation
from linform.backends.simplex._integer.stage import Reduction, Stage, recover
from linform.backends.simplex._integer.tree import Tree
from linform.transforms._forms import General
from linform.transforms._types import Floats

MOST_RESTARTS = 6
# The share of the integers that must be fixed for a restart, at the root and in the tree.
ROOT_RESTART, TREE_RESTART = 0.15, 0.4
# The tree hands back control after this much work, for the log and the heuristics.
SLICE = 2e7
# So many nodes that can be neither solved nor split mean that the numbers cannot be trusted.
MOST_LOST = 50


class _Finished(Exception):
    """Ends a search from any depth."""

    def __init__(self, status: Status) -> None:
        self.status = status


class Search:
    """Improves the incumbent and proves a bound. `bound` and `nodes` are true whenever `run` returns."""

    def __init__(self, incumbent: Incumbent, effort: Effort, options: Options, log: Log) -> None:
        self.incumbent, self.effort, self.options, self.log = incumbent, effort, options, log
        self.random = np.random.default_rng(abs(effort.settings.seed or 0))
        self.bound = -math.inf
        self.nodes = 0
        self.restarts = 0
        self.reductions: list[Reduction] = []
        # Five statistics of branching for each literal, and their totals.
        self.history = np.zeros((5, 2 * len(incumbent.lp.c) + 1))
        self.started = effort.work
        self.neighbourhoods = self.successes = 0
        self.neighbourhood_work = 0.0
        self.logged = incumbent.objective

    def run(self) -> Status:
        lp = self.incumbent.lp
        if joined := join_halves(lp):
            self._push(joined)
            lp = joined.lp
        try:
            while True:
                self._open_stage(self._presolve(lp))
                self._solve_root()
                if not self._wants_restart(ROOT_RESTART):
                    self._grow_tree()
                lp = self._tightened()
                self.restarts += 1
        except _Finished as finished:
            self.bound = min(self.bound, self.incumbent.objective)
            self._report(finished.status.replace("_", " "))
            return finished.status

    def _exhausted(self) -> _Finished:
        """Nothing better than the incumbent is left."""
        self.bound = math.inf
        return _Finished(Status.optimal if self.incumbent.objective < math.inf else Status.infeasible)

    def _enough(self) -> float:
        """The bound that would close the gap."""
        best = self.incumbent.objective
        return best - self.options.gap * abs(best) if best < math.inf else best

    def _check(self) -> None:
        """Ends the search if the gap is closed or a limit is reached."""
        if self.bound >= self._enough():
            raise _Finished(Status.optimal)
        if status := self.effort.stop():
            raise _Finished(status)
        if self.effort.work > self.options.work_limit:
            raise _Finished(Status.node_limit)

    def _report(self, event: str = "", waiting: int = 0) -> None:
        best = self.incumbent.objective
        event = event or ("incumbent" if best < self.logged else "")
        self.logged = best
        self.log.progress(event, self.nodes, waiting, self.effort.iterations, best, min(self.bound, best))

    def _push(self, reduction: Reduction) -> None:
        self.reductions.append(reduction)
        literals = (2 * reduction.columns[:, None] + np.arange(2)).ravel()
        self.history = np.ascontiguousarray(self.history[:, np.append(literals, -1)])

    def _presolve(self, lp: General) -> Problem:
        self._check()
        implied = None
        if self.options.presolve and (presolve_integer := getattr(_presolve, "presolve_integer", None)):
            probing = 0.0 if self.options.nested else 0.3 if self.restarts else 1.0
            presolved = presolve_integer(lp, self.effort.settings, probing=probing)
            self.effort.work += 2e6 + 200 * lp.A.nnz
            if presolved.status is Status.infeasible:
                raise self._exhausted()
            if presolved.status is None:
                self._push(presolved)
                lp, implied = presolved.lp, presolved.implied_integer
        self.log.say(
            f"{'Restarting with' if self.restarts else 'Searching'} {len(lp.row_lb)} rows, {len(lp.c)} columns "
            f"({lp.integer.sum()} integer) and {lp.A.nnz} nonzeros"
        )
        if not len(lp.c):
            self.incumbent.take(self.incumbent.check(recover(self.reductions, np.zeros(0))))
            self.bound = lp.offset
            reached = self.incumbent.objective <= lp.offset + 1e-7 * max(abs(lp.offset), self.incumbent.unit)
            raise self._exhausted() if reached else _Finished(Status.numerical_error)
        return Problem(lp, implied)

    def _open_stage(self, problem: Problem) -> None:
        if problem.crossed:
            raise self._exhausted()
        self._check()
        if not self.options.node_limit:
            raise _Finished(Status.node_limit)
        self.stage = Stage(problem, self.reductions, self.incumbent, self.effort)
        self.relaxation = Relaxation(self.stage)
        self.rounder = Rounder(self.relaxation)
        self.brancher = Brancher(self.relaxation, self.history, self.random.random(problem.columns))
        self.diver = Diver(self.relaxation, self.brancher, self.rounder)

    def _resolve(self) -> None:
        """Solves the root again after any change, and fixes what its reduced costs allow."""
        relaxation, program = self.relaxation, self.stage.program
        relaxation.update_cutoff()
        result = relaxation.solve() if relaxation.domain.commit() else outcome.PRUNED
        if result in (outcome.FAILED, outcome.UNBOUNDED) and len(program.cuts):
            program.drop_cuts(np.ones(len(program.cuts), bool))
            result = relaxation.solve()
        if result == outcome.PRUNED:
            raise self._exhausted()
        if result == outcome.UNBOUNDED and self.bound == -math.inf:
            raise _Finished(Status.unbounded)
        if result != outcome.SOLVED:
            raise _Finished(self.effort.stop() or Status.numerical_error)
        self.nodes = max(self.nodes, 1)
        self.bound = max(self.bound, self.stage.rounded_bound(relaxation.objective))
        if not relaxation.fractionals:
            relaxation.offer(relaxation.x_array)
        elif self.options.heuristics:
            self.rounder.round_safely()
        if self.stage.is_closed(relaxation.objective):
            raise self._exhausted()
        self._report()
        self._check()
        relaxation.read_reduced_costs()
        self.root = relaxation.x_array.copy(), relaxation.reduced_array.copy(), relaxation.objective
        self._fix_globally()

    def _fix_globally(self) -> None:
        self.relaxation.fix_by_reduced_costs(*self.root)
        if not self.relaxation.domain.propagate():
            raise self._exhausted()

    def _solve_root(self) -> None:
        self._resolve()
        self._report("relaxation")
        heuristics = self.options.heuristics
        if heuristics and not self.restarts:
            self._round()
            self._dive(1)
        if self.options.cuts:
            self._cut()
        if not heuristics or self._wants_restart(ROOT_RESTART):
            return
        self._round()
        self._dive(2 if self.options.nested or self.restarts else 5)
        if self.options.nested or self._wants_restart(ROOT_RESTART):
            return
        self._search_near(self.root[0], None)
        self._resolve()
        if self.stage.guide is None:
            pump(self.relaxation, self.rounder, self.random, 2e7 + 0.5 * self._spent())
            self._resolve()
        if self.stage.guide is not None and not self._wants_restart(ROOT_RESTART):
            self._search_near(self.root[0], self.stage.guide)
            self._resolve()

    def _spent(self) -> float:
        return self.effort.work - self.started

    def _round(self) -> None:
        x, integers = self.root[0], self.stage.problem.integers
        lower = self.relaxation.domain.bounds()[0]
        self.rounder.round_and_solve(x, integers[np.argsort(-np.minimum(x - lower, 1.0)[integers], kind="stable")])
        self._resolve()

    def _dive(self, count: int) -> None:
        spent = self._spent()
        for _ in range(count):
            if self.diver.work < 2e7 + 0.5 * spent:
                self.diver.dive_next(spent)
                self._resolve()

    def _cut(self) -> None:
        """Adds rounds of cuts until the bound stalls."""
        relaxation = self.relaxation
        separator = Separator(relaxation)
        bounds = [relaxation.objective]
        work_limit = self.effort.work + 5e8 + 3 * self._spent()
        for _ in range(8 if self.options.nested else 100):
            if not relaxation.fractionals or self.effort.work > work_limit:
                break
            if not separator.probe():
                raise self._exhausted()
            added = separator.separate()
            self._resolve()
            bounds.append(relaxation.objective)
            gained = bounds[-1] - bounds[0]
            if not added or (len(bounds) > 3 and bounds[-1] - bounds[-4] <= 0.005 * gained + 1e-9 * abs(bounds[-1])):
                break
        separator.drop_slack_cuts()
        self._resolve()
        self._report(f"{len(self.stage.program.cuts)} cuts after {len(bounds) - 1} rounds")

    def _search_near(self, x: Floats, guide: Floats | None) -> None:
        before = self.effort.work
        order = -np.abs(self.root[1]) * (1 + self.random.random(len(x))) - 1e-9 * self.random.random(len(x))
        lp = neighbourhood(self.relaxation, x, guide, order)
        if lp is not None:
            found = Incumbent(lp, self.incumbent.objective)
            limit = self.effort.work + 5e7 + 0.2 * self._spent()
            options = dataclasses.replace(self.options, node_limit=500, work_limit=limit, nested=True, presolve=True)
            Search(found, self.effort, options, Log(False)).run()
            self.neighbourhoods += 1
            self.successes += found.x is not None and self.relaxation.offer(found.x)
        self.neighbourhood_work += self.effort.work - before + 1e6

    def _wants_restart(self, share: float) -> bool:
        if not self.options.presolve or self.restarts >= (1 if self.options.nested else MOST_RESTARTS):
            return False
        lower, upper = self.relaxation.domain.bounds()
        integers = self.stage.problem.integers
        return bool((lower == upper)[integers].sum() > share * len(integers))

    def _tightened(self) -> General:
        """The stage's problem with the bounds that it has proved."""
        lp = self.stage.problem.lp
        lower, upper = self.relaxation.domain.bounds()
        whole = self.stage.problem.whole
        program = self.stage.program
        return altered(
            lp,
            A=program.matrix,
            row_lb=program.row_lb,
            row_ub=program.row_ub,
            lb=np.where(whole, lower, lp.lb),
            ub=np.where(whole, upper, lp.ub),
        )

    def _grow_tree(self) -> None:
        """Searches to the end, unless a restart becomes worth the loss of the tree."""
        options, stage = self.options, self.stage
        tree = Tree(self.relaxation, self.brancher, self.rounder, self.diver, options.heuristics)
        # The root counts once, however often it is solved.
        earlier = self.nodes - 1
        begun = self.effort.work
        cutoff = self.relaxation.cutoff
        while True:
            tree.run(int(min(options.node_limit - earlier, 2**62)), self.effort.work + SLICE, self._enough())
            self.nodes = max(self.nodes, earlier + tree.solved)
            tree.return_to_root()
            self.bound = max(self.bound, stage.rounded_bound(tree.bound()))
            if tree.bound() == math.inf:
                raise self._exhausted()
            self._report(waiting=tree.nodes.waiting)
            self._check()
            if tree.nodes.least_bound() >= self._enough() or tree.lost > MOST_LOST:
                raise _Finished(Status.numerical_error)
            if self.nodes >= options.node_limit:
                raise _Finished(Status.node_limit)
            share = 0.03 + 0.4 * (self.successes + 0.5) / (self.neighbourhoods + 2)
            if options.heuristics and not options.nested and self.neighbourhood_work < share * self._spent():
                self._search_near(tree.sample, stage.guide)
            if self.relaxation.cutoff < cutoff:
                cutoff = self.relaxation.cutoff
                self._fix_globally()
                young = self.effort.work - begun < 5e8 + 3 * (begun - self.started)
                if young and self._wants_restart(TREE_RESTART):
                    return
