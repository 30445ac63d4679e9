"""Branch and cut from start to finish: presolve, the root, the tree, and restarts when many columns get fixed."""

import dataclasses
import math

import numpy as np

from linform.backends._contract import Status
from linform.backends.simplex._integer import outcome
from linform.backends.simplex._integer.arrays import rebounded
from linform.backends.simplex._integer.branching import Brancher
from linform.backends.simplex._integer.budget import Effort
from linform.backends.simplex._integer.cuts.review import review_cuts
from linform.backends.simplex._integer.cuts.separator import Separator
from linform.backends.simplex._integer.fixed import drop_fixed
from linform.backends.simplex._integer.heuristics.diving import Diver
from linform.backends.simplex._integer.heuristics.neighbourhood import Neighbourhoods
from linform.backends.simplex._integer.heuristics.pump import pump
from linform.backends.simplex._integer.heuristics.rounding import Rounder
from linform.backends.simplex._integer.heuristics.schedule import Schedule
from linform.backends.simplex._integer.incumbent import Incumbent
from linform.backends.simplex._integer.log import Log
from linform.backends.simplex._integer.options import Options
from linform.backends.simplex._integer.problem import Problem
from linform.backends.simplex._integer.relaxation import Relaxation
from linform.backends.simplex._integer.split_integers import join_halves
from linform.backends.simplex._integer.stage import Reduction, Stage, recover
from linform.backends.simplex._integer.symmetry import find_symmetries
from linform.backends.simplex._integer.tree import Tree
from linform.backends.simplex._lp.presolve import presolve_integer
from linform.transforms._forms import General
from linform.transforms._types import Floats

MOST_RESTARTS = 6
# The share of the integers that must be fixed for a restart, at the root and in the tree.
ROOT_RESTART, TREE_RESTART = 0.15, 0.4
# The tree hands back control after this much work, for the log and the heuristics.
SLICE = 2e7
# The work that cuts may spend before they are held to a share of the rest.
CUT_WORK = 1.2e8
# Beside a row whose coefficients differ by more than this factor, cuts cannot be trusted.
WIDEST_SPREAD = 2e10
# The cuts are reviewed after this many nodes, and then after ten times as many each time.
FIRST_REVIEW = 150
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
        self.dives = Schedule(0.1)
        self.neighbourhoods = Neighbourhoods(self.random)
        self.next_pump = self.cut_work = 0.0
        self.may_abandon = options.presolve and not options.nested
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
        if self.options.presolve:
            if unfixed := drop_fixed(lp):
                self._push(unfixed)
                lp = unfixed.lp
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
        self.diver = Diver(self.relaxation, self.brancher, self.rounder, self.dives)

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
        self.bound = max(self.bound, relaxation.rounded_bound(relaxation.objective))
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
        """Takes the root's steps in turn, until so many columns are fixed that a restart comes first."""
        self._resolve()
        self._report("relaxation")
        options, problem = self.options, self.stage.problem
        first = options.heuristics and not self.restarts
        thorough = options.heuristics and not options.nested
        wide = len(problem.integers) > 1000 + 10 * problem.rows
        steps = (
            (first, self._round),
            (first, self._dive),
            (first and thorough and wide, self._round_by_search),
            (options.cuts and problem.spread <= WIDEST_SPREAD, self._cut),
            (options.heuristics, self._round),
            *[(options.heuristics, self._dive)] * (3 if first and thorough else 1),
            (first and thorough, self._round_by_search),
            (thorough, self._pump),
            (thorough, self._improve_by_search),
        )
        for wanted, step in steps:
            if wanted and not self._wants_restart(ROOT_RESTART):
                step()
                self._resolve()

    def _spent(self) -> float:
        return self.effort.work - self.started

    def _round(self) -> None:
        x, integers = self.root[0], self.stage.problem.integers
        lower = self.relaxation.domain.bounds()[0]
        self.rounder.round_and_solve(x, integers[np.argsort(-np.minimum(x - lower, 1.0)[integers], kind="stable")])

    def _dive(self) -> None:
        if self.dives.work < 2e7 + 0.3 * self._spent():
            self.diver.dive_next(self._spent())

    def _pump(self) -> None:
        if self.stage.guide is None:
            pump(self.relaxation, self.rounder, self.random, 2e7 + 0.3 * self._spent())
            self.next_pump = 2.5 * self._spent()

    def _round_by_search(self) -> None:
        self._search_near(self.root[0], None)

    def _improve_by_search(self) -> None:
        if self.stage.guide is not None and self.neighbourhoods.schedule.work < 5e7 + 0.3 * self._spent():
            self._search_near(self.root[0], self.stage.guide)

    def _cut(self) -> None:
        """Adds rounds of cuts until the bound stalls."""
        relaxation = self.relaxation
        separator = Separator(relaxation)
        bounds = [relaxation.objective]
        start = self.effort.work
        allowance = max(CUT_WORK + 0.5 * self._spent() - 1.5 * self.cut_work, 2e7)
        for _ in range(3 if self.options.nested else 100):
            # Rounds that still close a good part of the gap may overdraw.
            gap = min(relaxation.cutoff - bounds[-1], 0.1 * abs(bounds[-1]))
            paying = bounds[-1] - bounds[-3:][0] > 0.04 * gap
            if self.effort.work - start > allowance * (10 if paying else 1):
                break
            if not separator.probe():
                raise self._exhausted()
            added = separator.separate()
            self._resolve()
            bounds.append(relaxation.objective)
            least = min(0.01 * (bounds[-1] - bounds[0]), 0.04 * gap) + 1e-9 * abs(bounds[-1])
            if not added or (len(bounds) > 3 and bounds[-1] - bounds[-4] <= least) or self._wants_restart(TREE_RESTART):
                break
        separator.drop_slack_cuts()
        self.cut_work += self.effort.work - start
        self._report(f"{len(self.stage.program.cuts)} cuts after {len(bounds) - 1} rounds")

    def _search_near(self, x: Floats, guide: Floats | None) -> None:
        start, improved, finished = self.effort.work, False, True
        lp = self.neighbourhoods.build(self.relaxation, self.rounder, x, guide, self.root[1])
        if lp is not None:
            found = Incumbent(lp, self.incumbent.objective)
            limit = self.effort.work + 2.5e7 + 0.1 * self._spent()
            options = dataclasses.replace(self.options, node_limit=1000, work_limit=limit, nested=True, presolve=True)
            search = Search(found, self.effort, options, Log(False))
            search.history[:] = self.history
            finished = search.run() is not Status.node_limit
            improved = found.x is not None and self.relaxation.offer(found.x)
        self.effort.work += 2e6
        self.neighbourhoods.adapt(finished, improved)
        self.neighbourhoods.schedule.record(start, self.effort.work, improved, self.stage.guide is None)

    def _wants_restart(self, share: float) -> bool:
        if not self.options.presolve or self.restarts >= (1 if self.options.nested else MOST_RESTARTS):
            return False
        lower, upper = self.relaxation.domain.bounds()
        integers = self.stage.problem.integers
        return bool((lower == upper)[integers].sum() > share * len(integers))

    def _tightened(self) -> General:
        """The stage's problem with the bounds that it has proved."""
        lp, whole = self.stage.relaxed(), self.stage.problem.whole
        lower, upper = self.relaxation.domain.bounds()
        return rebounded(lp, whole, lower, upper)

    def _grow_tree(self) -> None:
        """Searches to the end, unless a restart becomes worth the loss of the tree."""
        options, stage, relaxation = self.options, self.stage, self.relaxation
        tree = Tree(relaxation, self.brancher, self.rounder, self.diver, options)
        # The root counts once, however often it is solved.
        earlier = self.nodes - 1
        root_work, root_bound = self._spent(), self.bound
        cutoff = relaxation.cutoff
        review = FIRST_REVIEW
        seeks_symmetry = options.presolve and not options.nested
        while True:
            tree.run(int(min(options.node_limit - earlier, 2**62)), self.effort.work + SLICE, self._enough())
            self.nodes = max(self.nodes, earlier + tree.solved)
            self._take_stock(tree)
            if seeks_symmetry and self._spent() > root_work + SLICE:
                seeks_symmetry = False
                self._use_symmetry(tree)
            if tree.solved >= review and len(stage.program.cuts) and tree.nodes.waiting > 10:
                review = 10 * tree.solved
                if dropped := review_cuts(tree, stage.program, self.random):
                    self._report(f"{dropped} cuts dropped", tree.nodes.waiting)
            if options.heuristics and not options.nested and self.effort.work >= self.neighbourhoods.schedule.due:
                self._search_near(tree.sample, stage.guide)
            if options.heuristics and not options.nested and stage.guide is None and self._spent() > self.next_pump:
                self._resolve()
                self._pump()
            closed = (self.bound - root_bound) / max(relaxation.cutoff - root_bound, 1e-12)
            if relaxation.cutoff < cutoff:
                cutoff = relaxation.cutoff
                self._fix_globally()
            if closed < 0.6 and self._spent() < 2e9 + 10 * root_work and self._wants_restart(TREE_RESTART):
                return
            if self.may_abandon and tree.solved > 500 and self._spent() > 5e8 + 3 * root_work:
                self.may_abandon = False
                if closed < 0.4 and cutoff < math.inf:
                    return

    def _use_symmetry(self, tree: Tree) -> None:
        tree.symmetries = find_symmetries(self.stage.problem, self.effort, 1e8 + 0.3 * self._spent())
        if len(tree.symmetries):
            # A restart would take over the cuts, which are not symmetric.
            self.may_abandon = False
            self._report(f"{len(tree.symmetries)} symmetries", tree.nodes.waiting)

    def _take_stock(self, tree: Tree) -> None:
        """Raises the bound, and ends the search if it is done or must stop."""
        tree.return_to_root()
        self.bound = max(self.bound, self.relaxation.rounded_bound(tree.bound()))
        if tree.bound() == math.inf:
            raise self._exhausted()
        self._report(waiting=tree.nodes.waiting)
        self._check()
        if tree.nodes.least_bound() >= self._enough() or tree.lost > MOST_LOST:
            raise _Finished(Status.numerical_error)
        if self.nodes >= self.options.node_limit:
            raise _Finished(Status.node_limit)
