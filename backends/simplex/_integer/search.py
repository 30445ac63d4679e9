"""Branch and cut from start to finish: presolve, the root, the tree, and restarts when many columns get fixed."""

import dataclasses
import math

import numpy as np

from linform.backends._contract import Status
from linform.backends._proof.divisibility import has_no_integer_solution
from linform.backends.simplex._integer import components, parameters
from linform.backends.simplex._integer.branching.reliability import Brancher
from linform.backends.simplex._integer.common import outcome
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.common.dual_bounds import strengthen_bounds
from linform.backends.simplex._integer.common.incumbent import Incumbent
from linform.backends.simplex._integer.common.options import Options
from linform.backends.simplex._integer.common.problem import Problem, has_extreme_numbers, is_small, rebounded
from linform.backends.simplex._integer.cuts.rounds import CutRounds
from linform.backends.simplex._integer.heuristics.portfolio import Portfolio
from linform.backends.simplex._integer.log import Log
from linform.backends.simplex._integer.relaxation.origin import move_origin
from linform.backends.simplex._integer.relaxation.relaxation import Relaxation
from linform.backends.simplex._integer.relaxation.run import Run
from linform.backends.simplex._integer.symmetry.breaking import Breaker
from linform.backends.simplex._integer.symmetry.group import Symmetry, looks_symmetric
from linform.backends.simplex._integer.symmetry.shrinking import shrink
from linform.backends.simplex._integer.tree.cut_purging import purge_cuts
from linform.backends.simplex._integer.tree.node_cuts import NodeCuts
from linform.backends.simplex._integer.tree.tree import Tree
from linform.backends.simplex._lp.presolve import find_implied_integers, presolve_integer
from linform.transforms._forms import General
from linform.transforms._rewrites.fix_columns import fix_columns
from linform.transforms._rewrites.join_integers import join_split_integers
from linform.transforms._step import Chain, Step


class _Finished(Exception):
    """Ends a search from any depth."""

    def __init__(self, status: Status) -> None:
        self.status = status


class Search:
    """Improves the incumbent and proves a bound. `bound` and `nodes` are true whenever `solve` returns."""

    def __init__(self, incumbent: Incumbent, budget: Budget, options: Options, log: Log) -> None:
        self.incumbent, self.budget, self.options, self.log = incumbent, budget, options, log
        self.random = np.random.default_rng(abs(budget.settings.seed or 0))
        self.bound = -math.inf
        self.nodes = 0
        self.restarts = 0
        self.way_back = Chain()
        # The conditions that are still open after so many steps of the way back.
        self.conditions, self.carried_steps = incumbent.conditions, 0
        # Five statistics of branching for each literal, and their totals.
        self.history = np.zeros((5, 2 * len(incumbent.lp.c) + 1))
        self.started = budget.work
        self.heuristics = Portfolio(self)
        self.cut_rounds = CutRounds(
            options.nested, self._resolve, self.heuristics.between_root_steps, self._wants_restart
        )
        self.may_abandon = options.presolve and not options.nested
        self.logged = incumbent.objective
        # The work of searches apart, and whether they have left several components unsolved.
        self.work_apart, self.has_hard_parts = 0.0, False
        # What a heuristic's search proves is never used.
        self.proves = options.refuting or not options.nested
        self.safe = self.proves and (is_small(incumbent.lp) or has_extreme_numbers(incumbent.lp))

    def solve(self) -> Status:
        # A free integer can arrive split in two, as when it was written in standard form and read again.
        lp = self.incumbent.lp if self.incumbent.conditions else join_split_integers(self.incumbent.lp)
        self._push(lp._way_back(self.incumbent.lp))
        try:
            self.heuristics.before_presolve(lp, self.way_back)
            if self.proves:
                lp = self._prepare_wide_integers(lp)
                if self.options.presolve and has_extreme_numbers(lp) and not self.incumbent.conditions:
                    lp = strengthen_bounds(lp)
            while True:
                self._begin_run(self._presolve(lp))
                self.heuristics.before_root()
                self._report()
                if self._may_search_apart(self.run.problem.lp) and not (self.restarts or self.options.apart):
                    self.raise_bound(shrink(self))
                self._solve_root()
                if not self._wants_restart(parameters.ROOT_RESTART):
                    for bound in components.search_in_turns(self) if self.has_hard_parts else ():
                        self.raise_bound(bound)
                    self._grow_tree()
                lp = self._tightened()
                self.restarts += 1
        except _Finished as finished:
            self.bound = min(self.bound, self.incumbent.objective)
            self._report(finished.status.replace("_", " "))
            return finished.status

    def checkpoint(self) -> None:
        self._report()
        self._check()

    def solve_nested(self, found: Incumbent, options: Options) -> tuple[Status, int]:
        search = Search(found, self.budget, options, Log(False))
        if search.history.shape == self.history.shape:
            search.history[:] = self.history
        outer = self.budget.limit_work(options.work_limit)
        self.budget.limit_work(min(outer, options.work_limit))
        status = search.solve()
        self.budget.limit_work(outer)
        return status, search.nodes

    def solve_apart(self, found: Incumbent, budget: Budget, gap: float, plain: bool = False) -> float:
        """The bound that a full search proves for another problem. What it spends counts as this search's."""
        node_limit = self.options.node_limit - self.nodes
        options = dataclasses.replace(self.options, gap=gap, node_limit=node_limit, apart=True)
        options = dataclasses.replace(options, cuts=False, heuristics=False) if plain else options
        search = self._new_search_apart(found, budget, options)
        status = search.solve()
        self.nodes += search.nodes
        self.work_apart += budget.work
        self.budget.work += budget.work
        self.budget.count(budget.iterations)
        return -math.inf if status in (Status.numerical_error, Status.unbounded) else search.bound

    def _new_search_apart(self, found: Incumbent, budget: Budget, options: Options) -> "Search":
        return Search(found, budget, options, Log(False))

    def _may_search_apart(self, lp: General) -> bool:
        """A small problem does not repay further searches, unless it is a batch of components."""
        options = self.options
        small = not len(lp.c) or (is_small(lp) and not options.apart)
        return options.presolve and not (options.nested or options.refuting or self.conditions or small)

    def raise_bound(self, bound: float) -> None:
        self.bound = max(self.bound, bound)
        if self.bound == math.inf or self.run.is_closed(self.bound):
            raise self._exhausted()
        self.checkpoint()

    def _without_easy_parts(self, lp: General) -> General:
        self._check()
        self.has_hard_parts = False
        if (rest := components.without_easy_parts(self, lp)) is None:
            raise self._exhausted()
        self._push(rest._way_back(lp))
        return rest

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
        if status := self.budget.stop():
            raise _Finished(status)
        if self.budget.work >= self.options.work_limit or (self.options.refuting and self.incumbent.x is not None):
            raise _Finished(Status.node_limit)

    def _report(self, event: str = "", waiting: int = 0) -> None:
        best = self.incumbent.objective
        event = event or ("incumbent" if best < self.logged else "")
        self.logged = best
        self.log.progress(event, self.nodes, waiting, self.budget.iterations, best, min(self.bound, best))

    def _push(self, step: Step) -> None:
        """Adds a step to the way back, and carries the branching history over to the columns that it leaves."""
        self.way_back = Chain((*self.way_back.steps, step))
        if (columns := step.source_columns()) is not None:
            literals = (2 * columns[:, None] + np.arange(2)).ravel()
            self.history = np.ascontiguousarray(self.history[:, np.append(literals, -1)])

    def _prepare_wide_integers(self, lp: General) -> General:
        self._check()
        # Branching on integers without bounds would never show that their equations have no whole solution.
        if (lp.ub - lp.lb)[lp.integer].max(initial=0.0) > parameters.WIDE_RANGE and has_no_integer_solution(lp):
            raise self._exhausted()
        if self.incumbent.conditions:
            return lp
        best = self.incumbent.guide() if self.options.second else None
        moved = move_origin(lp, self.budget, None if best is None else self.way_back.forward_point(best))
        self._push(moved._way_back(lp))
        return moved

    def _carry_conditions(self, lp: General) -> General:
        """Follows only the latest steps, since presolve may eliminate the columns of a choice that was made before."""
        if (carried := self.conditions.carried(lp, Chain(self.way_back.steps[self.carried_steps :]))) is None:
            raise self._exhausted()
        (lp, self.conditions), self.carried_steps = carried, len(self.way_back.steps)
        return lp

    def _presolve(self, lp: General) -> Problem:
        self._check()
        implied = None
        if self.options.presolve:
            # Slicing out the columns fixed at zero is far cheaper than presolve, and rounds no side.
            zero = (lp.lb == 0) & (lp.ub == 0)
            if parameters.MANY_FIXED < zero.sum() < len(zero):
                lp, before = fix_columns(lp, zero, lp.lb), lp
                self._push(lp._way_back(before))
            probing = 0.0 if self.options.nested else parameters.RESTART_PROBING if self.restarts else 1.0
            self.budget.work += parameters.PRESOLVE_CHARGE + parameters.PRESOLVE_CHARGE_PER_NONZERO * lp.A.nnz
            self._check()
            lp = self._carry_conditions(lp)
            protected = self.conditions.protected(len(lp.c))
            merges = not self.options.nested and (is_small(lp) or not looks_symmetric(lp))
            presolved = presolve_integer(
                lp, self.budget.settings, probing, self.budget.poll_presolve, protected, merges
            )
            if presolved.status is Status.infeasible:
                raise self._exhausted()
            if presolved.status is None:
                self._push(presolved)
                lp = self._without_easy_parts(presolved.lp) if self._may_search_apart(presolved.lp) else presolved.lp
                implied = None if self.conditions else find_implied_integers(lp)
        lp = self._carry_conditions(lp)
        self.log.say(
            f"{'Restarting with' if self.restarts else 'Searching'} {len(lp.row_lb)} rows, {len(lp.c)} columns "
            f"({lp.integer.sum()} integer) and {lp.A.nnz} nonzeros"
        )
        if not len(lp.c):
            point = self.incumbent.check(self.way_back.recover_point(np.zeros(0)))
            if not self.incumbent.take(point) and point is not None and self.conditions.lazy is not None:
                # Every column was protected, so there is no other point.
                raise self._exhausted()
            self.bound = lp.offset
            noise = parameters.BOUND_ACCURACY * max(abs(lp.offset), self.incumbent.unit)
            reached = self.incumbent.objective <= lp.offset + noise
            raise self._exhausted() if reached else _Finished(Status.numerical_error)
        return Problem(lp, implied)

    def _begin_run(self, problem: Problem) -> None:
        if problem.crossed:
            raise self._exhausted()
        self._check()
        if not self.options.node_limit:
            raise _Finished(Status.node_limit)
        self.run: Run = Run(problem, self.way_back, self.incumbent, self.budget, self.safe, self.conditions)
        self.relaxation = Relaxation(self.run)
        wanted = self.options.presolve and not self.options.nested and not self.conditions
        self.symmetry = Symmetry(problem, self.budget, wanted)
        self.brancher = Brancher(self.relaxation, self.history, self.random.random(problem.columns))
        self.heuristics.begin_run(self.relaxation, self.brancher)

    def _resolve(self) -> None:
        """Solves the root again after any change, and fixes what its reduced costs allow."""
        relaxation, program = self.relaxation, self.run.program
        relaxation.update_cutoff()
        result = relaxation.solve() if relaxation.domain.commit() else outcome.PRUNED
        if result in (outcome.FAILED, outcome.UNBOUNDED) and len(program.cuts):
            program.drop_cuts(np.ones(len(program.cuts), bool))
            result = relaxation.solve()
        while result == outcome.SOLVED and self._add_lazy_rows():
            self._check()
            result = relaxation.solve()
        if result == outcome.PRUNED:
            raise self._exhausted()
        if result == outcome.UNBOUNDED and self.run.conditions.choices is not None:
            # Branching may yet bound it.
            self.nodes = max(self.nodes, 1)
            self.root = relaxation.x_array.copy(), relaxation.reduced_array.copy(), -math.inf
            return
        if result == outcome.UNBOUNDED and self.bound == -math.inf:
            raise _Finished(Status.unbounded)
        if result != outcome.SOLVED:
            raise _Finished(self.budget.stop() or Status.numerical_error)
        self.nodes = max(self.nodes, 1)
        self.bound = max(self.bound, relaxation.rounded_bound(relaxation.objective))
        if not relaxation.fractionals:
            relaxation.offer(relaxation.x_array)
        elif self.options.heuristics:
            self.heuristics.rounder.round_safely()
        if self.run.is_closed(relaxation.objective):
            raise self._exhausted()
        self._report()
        self._check()
        relaxation.read_reduced_costs()
        self.root = relaxation.x_array.copy(), relaxation.reduced_array.copy(), relaxation.objective
        self._fix_globally()

    def _add_lazy_rows(self) -> bool:
        """True if the root's point violates lazy rows, old or new, which the relaxation now has."""
        relaxation, run = self.relaxation, self.run
        if run.add_lazy_rows(relaxation.x_array):
            return True
        if run.conditions.lazy is None or relaxation.fractionals:
            return False
        relaxation.offer(relaxation.x_array)
        return not run.is_closed(relaxation.objective) and run.add_lazy_rows(relaxation.x_array, rejected=True)

    def _fix_globally(self) -> None:
        self.relaxation.fix_by_reduced_costs(*self.root)
        if not self.relaxation.learner.settle():
            raise self._exhausted()

    def _solve_root(self) -> None:
        """Takes the root's steps in turn, until so many columns are fixed that a restart comes first."""
        options, heuristics = self.options, self.heuristics
        self.run.program.engine.prefer_primal = options.primal
        with heuristics.during_root():
            self.run.program.choose_method(self.run.cutoff())
            self._resolve()
        self.run.program.engine.prefer_primal = False
        self._report("relaxation")
        for step in (*heuristics.before_cuts(), *[self._cut] * options.cuts, *heuristics.after_cuts()):
            if self.root[2] > -math.inf and not self._wants_restart(parameters.ROOT_RESTART):
                step()
                heuristics.between_root_steps()
                self._resolve()
        # Even before a restart, after which the cuts are rows for good and presolve may have blurred their structure.
        if event := self.cut_rounds.resume(self.relaxation):
            self._report(event)
            self._resolve()

    def _spent(self) -> float:
        return self.budget.work - self.started

    def _cut(self) -> None:
        self._report(self.cut_rounds.run(self.relaxation, self._spent()))

    def _wants_restart(self, share: float) -> bool:
        if not self.options.presolve or self.restarts >= (1 if self.options.nested else parameters.MOST_RESTARTS):
            return False
        lower, upper = self.relaxation.domain.bounds()
        integers = self.run.problem.integers
        return bool((lower == upper)[integers].sum() > share * len(integers))

    def _tightened(self) -> General:
        """The run's problem with the bounds that it has proved."""
        lp, whole = self.run.relaxed(), self.run.problem.whole
        lower, upper = self.relaxation.domain.bounds()
        if (group := self.symmetry.find(self._spent())) is not None and group.is_large():
            # Cuts, and bounds on only part of an orbit, would hide the symmetry from the next run.
            lp, whole, (lower, upper) = self.run.problem.lp, lp.integer, group.shared_bounds(lower, upper)
            if (lower > upper).any():
                raise self._exhausted()
        return rebounded(lp, whole, lower, upper)

    def _plant_tree(self) -> Tree:
        return Tree(self.relaxation, self.brancher, self.heuristics.rounder, self.heuristics.diver, self.options)

    def _grow_tree(self) -> None:
        """Searches to the end, unless a restart becomes worth the loss of the tree."""
        options, run, relaxation = self.options, self.run, self.relaxation
        tree = self._plant_tree()
        # The root counts once, however often it is solved.
        earlier = self.nodes - 1
        root_work, root_bound = self._spent(), self.bound
        cutoff = relaxation.cutoff
        next_purge = parameters.FIRST_PURGE
        separator = None if options.nested else self.cut_rounds.separator
        node_cuts = NodeCuts(tree, separator, self.random) if separator and separator.relaxation is relaxation else None
        while True:
            self._use_symmetry(tree)
            node_limit = int(min(options.node_limit - earlier, parameters.MOST_NODES))
            before = self.budget.work
            tree.explore(node_limit, min(self.budget.work + self._slice(tree), options.work_limit), self._enough())
            self.nodes = max(self.nodes, earlier + tree.solved)
            self._update_bound(tree)
            if node_cuts:
                node_cuts.take_turn(self.budget.work - before)
            if tree.solved >= next_purge and len(run.program.cuts) and tree.nodes.waiting > parameters.PURGE_OPEN_NODES:
                next_purge = parameters.PURGE_GROWTH * tree.solved
                if dropped := purge_cuts(tree, run.program, self.random):
                    self._report(f"{dropped} cuts dropped", tree.nodes.waiting)
            self.heuristics.between_slices(tree.sample)
            closed = (self.bound - root_bound) / max(relaxation.cutoff - root_bound, parameters.LEAST_GAP)
            if relaxation.cutoff < cutoff:
                cutoff = relaxation.cutoff
                self._fix_globally()
            young = self._spent() < parameters.RESTART_WORK + parameters.RESTART_ROOTS * root_work
            if young and closed < parameters.RESTART_CLOSED and self._wants_restart(parameters.TREE_RESTART):
                return
            old = self._spent() > parameters.SLOW_TREE_WORK + parameters.SLOW_TREE_ROOTS * root_work
            if old and self.may_abandon and tree.solved > parameters.SLOW_TREE_NODES:
                self.may_abandon = False
                if closed < parameters.SLOW_TREE_CLOSED and cutoff < math.inf:
                    return

    def _use_symmetry(self, tree: Tree) -> None:
        if tree.breaker is None and (group := self.symmetry.find(self._spent())) is not None:
            tree.breaker = Breaker(group, self.relaxation.domain)
            self.may_abandon = False
            self._report(f"{group.generators} symmetries move {len(group.moved)} integers", tree.nodes.waiting)

    def _slice(self, tree: Tree) -> float:
        return parameters.SLICE

    def _least_open_bound(self, tree: Tree) -> float:
        return tree.nodes.least_bound()

    def _update_bound(self, tree: Tree) -> None:
        """Raises the bound, and ends the search if it is done or must stop."""
        if tree.unbounded:
            raise _Finished(Status.unbounded)
        tree.return_to_root()
        least = self._least_open_bound(tree)
        bound = min(least, tree.unresolved_bound)
        self.bound = max(self.bound, self.relaxation.rounded_bound(bound))
        if bound == math.inf:
            raise self._exhausted()
        self._report(waiting=tree.nodes.waiting)
        self._check()
        if least >= self._enough() or tree.unresolved > parameters.MOST_UNRESOLVED:
            raise _Finished(Status.numerical_error)
        if tree.trickle_flows > parameters.FAR_LEAVES and not self.options.second and self.run.is_far_from_origin():
            raise _Finished(Status.numerical_error)
        if self.nodes >= self.options.node_limit:
            raise _Finished(Status.node_limit)
