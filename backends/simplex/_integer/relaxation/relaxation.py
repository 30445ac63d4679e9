"""The linear relaxation of the current node: the simplex engine, kept in step with the domain."""

import math
from math import inf
from typing import Any

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common import objective
from linform.backends.simplex._integer.common.arrays import floats, indices
from linform.backends.simplex._integer.common.outcome import FAILED, PRUNED, SOLVED, UNBOUNDED, UNFINISHED
from linform.backends.simplex._integer.common.problem import is_small, literal_bounds
from linform.backends.simplex._integer.conflicts.learner import Learner
from linform.backends.simplex._integer.propagation.choices import ChoicePropagator
from linform.backends.simplex._integer.propagation.domain import Domain
from linform.backends.simplex._integer.relaxation.safe_bound import SafeBound


class Relaxation:
    """Solves within the domain's bounds, and passes integer points to the run. Objectives include the offset."""

    def __init__(self, run: Any) -> None:
        problem = run.problem
        self.run = run
        self.budget = run.budget
        self.program = run.program
        self.engine = run.program.engine
        self.domain = Domain(problem)
        self.safe = run.safe
        choices = run.conditions.choices
        self.choices = None if choices is None else ChoicePropagator(choices, problem, self.domain)
        self.learner = Learner(self.domain, self.budget, self.safe)
        self.check = SafeBound(run.program)
        self.check_work = parameters.SAFE_BOUND_CHARGE * problem.lp.A.nnz
        self.columns = problem.columns
        self.offset = problem.lp.offset
        self.step = problem.step
        self.integers = problem.integers
        self.locks = problem.locks if choices is None else problem.locks + choices.locks(problem.columns)
        self.cost = problem.lp.c.copy()
        # The engine fills the arrays; compiled code reads them through the views.
        self.x = self.x_array = floats(self.columns)
        self.reduced = self.reduced_array = floats(self.columns)
        self.objective = -inf
        self.fractional = indices(self.columns)
        self.fractionals = 0
        # Only points with an objective at or below the cutoff are still of interest.
        self.cutoff = inf
        self.update_cutoff()

    def update_cutoff(self) -> None:
        cutoff = self.run.cutoff()
        if cutoff < self.cutoff:
            self.cutoff = cutoff
            self.domain.limit_objective(cutoff - self.offset)

    def rounded_bound(self, bound: float) -> float:
        return objective.rounded_bound(bound, self.offset, self.step)

    def solve(self, iteration_limit: float = inf) -> int:
        """Propagates and solves. After SOLVED, `x` and the list of fractional columns are current."""
        domain = self.domain
        if not self.propagate():
            self.learner.learn_from_propagation()
            return PRUNED
        self._pass_bounds()
        self.budget.work += domain.work + parameters.SOLVE_CHARGE_PER_COLUMN * self.columns + parameters.SOLVE_CHARGE
        domain.work = 0.0
        cutoff = self.cutoff - self.offset
        result = self._conclude(self.budget.solve(self.engine, iteration_limit, cutoff), False)
        if result == FAILED and iteration_limit == inf:
            result = self.program.solve_afresh(*self._held_bounds(), inf if self.safe else cutoff)
            self.engine = self.program.engine
            result = self._conclude(result, not is_small(self.run.incumbent.lp))
        if result == PRUNED or (result == SOLVED and self.objective > self.cutoff):
            if self.learner.is_due():
                self._learn()
            return PRUNED
        if result == SOLVED:
            self._read_point()
        return result

    def _learn(self) -> None:
        """Draws a dual proof from the multipliers by which the engine has just pruned."""
        check = self.check
        priced = self.engine.objective() > -inf
        limit = -check.combine(self.engine, self.domain.base, priced)
        if priced:
            limit += self.cutoff - self.offset + parameters.SLACK_ROUND_OFF * (abs(self.cutoff) + abs(self.offset))
        self.budget.work += check.work
        self.learner.work += check.work
        self.learner.learn_from_proof(check.reduced, check.error, check.terms, limit, priced)

    def propagate(self) -> bool:
        """Propagates the rows and the choices. False if no point is left."""
        return self.domain.propagate() and (self.choices is None or self.choices.propagate())

    def blocking_choice(self) -> int:
        """After UNBOUNDED, with choices: reads the point, and gives a binary that can block the ray from it, or −1."""
        assert self.choices is not None
        ray = floats(self.columns)
        self.engine.get_ray(ray)
        self._read_point()
        return self.choices.blocking(ray)

    def _read_point(self) -> None:
        self.engine.get_x(self.x)
        if self.choices is not None:
            self.choices.measure(self.x)
        self._find_fractional()

    def _held_bounds(self) -> Any:
        """The lower and upper bounds for a new engine: the domain's on the integers, and those of the choices."""
        lp = self.program.lp
        own = literal_bounds(lp) if self.choices is None else np.asarray(self.choices.imposed)
        lower, upper = self.domain.bounds()
        return np.where(lp.integer, lower, own[::2]), np.where(lp.integer, upper, -own[1::2])

    def _conclude(self, result: int, tolerant: bool) -> int:
        """Reads the objective. Where bounds must be safe, an outcome that its multipliers do not prove has FAILED."""
        if result == SOLVED or result == UNFINISHED:
            self.objective = self.engine.objective() + self.offset
        elif result == UNBOUNDED:
            self.objective = -inf
        if not self.safe or not (result == SOLVED or result == PRUNED):
            return result
        self.budget.work += self.check_work
        bound = self.domain.bound
        if result == PRUNED and self.engine.objective() == -inf and self.check.proves_infeasible(self.engine, bound):
            return PRUNED
        least = self.check.objective(self.engine, bound) + self.offset
        if least == -inf and tolerant:
            least = self.check.tolerant_objective(self.engine, bound) + self.offset
        if least > self.cutoff:
            return PRUNED
        if result == PRUNED or least == -inf:
            self.engine.get_x(self.x)
            return FAILED
        self.objective = min(self.objective, least)
        self.check.get_reduced_costs(bound, self.reduced)
        return SOLVED

    def _pass_bounds(self) -> None:
        domain = self.domain
        for k in range(domain.changes):
            column = domain.changed[k]
            domain.is_changed[column] = 0
            self.engine.set_bounds(column, domain.lower(column), domain.upper(column))
        domain.changes = 0
        if self.choices is not None:
            for k in range(self.choices.continuous.shape[0]):
                column = self.choices.continuous[k]
                self.engine.set_bounds(column, self.choices.imposed[2 * column], -self.choices.imposed[2 * column + 1])

    def save(self) -> int:
        """Remembers the present bounds and basis, and returns the mark that `restore` takes."""
        self._pass_bounds()
        self.engine.save()
        return self.domain.size

    def restore(self, mark: int) -> None:
        self.domain.undo(mark)
        self.engine.restore()

    def _find_fractional(self) -> None:
        count = 0
        for k in range(self.integers.shape[0]):
            column = self.integers[k]
            value = self.x[column]
            if value > self.domain.bound[2 * column] and -value > self.domain.bound[2 * column + 1]:
                part = value - math.floor(value)
                if parameters.INTEGRALITY < part < 1.0 - parameters.INTEGRALITY:
                    self.fractional[count] = column
                    count += 1
        self.fractionals = count

    def offer(self, point: Any) -> bool:
        """Rounds and checks a point. True if it is the new incumbent."""
        improved: bool = self.run.offer(np.asarray(point))
        self.update_cutoff()
        return improved

    def read_reduced_costs(self) -> None:
        """A safe bound has left its own."""
        if not self.safe:
            self.engine.get_reduced_costs(self.reduced)

    def fix_by_reduced_costs(self, x: Any, reduced: Any, bound: float) -> None:
        """Bounds each integer column by how far it can leave its place in a solved relaxation within the cutoff."""
        room = self.cutoff - bound
        if room == inf:
            return
        room = max(room, 0.0) * (1.0 + parameters.FIXING_GAP_MARGIN) + parameters.FIXING_OBJECTIVE_MARGIN * abs(bound)
        domain = self.domain
        for k in range(self.integers.shape[0]):
            column = self.integers[k]
            price = abs(reduced[column]) - parameters.REDUCED_COST_ERROR
            if price > 0.0 and price * (domain.bound[2 * column] + domain.bound[2 * column + 1]) < -room:
                move = room / price
                if move < parameters.LARGEST_BOUND:
                    if reduced[column] > 0.0:
                        domain.tighten(2 * column + 1, -math.floor(x[column] + move + parameters.INTEGRALITY))
                    else:
                        domain.tighten(2 * column, math.ceil(x[column] - move - parameters.INTEGRALITY))
