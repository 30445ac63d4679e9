"""A run: one presolved version of the problem, with the way back to the original. Each restart begins another."""

import math

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.common.conditions import NO_CONDITIONS, Conditions
from linform.backends.simplex._integer.common.incumbent import Incumbent
from linform.backends.simplex._integer.common.objective import cutoff_bound
from linform.backends.simplex._integer.common.problem import Problem, has_extreme_numbers
from linform.backends.simplex._integer.relaxation.completion import complete
from linform.backends.simplex._integer.relaxation.program import Program
from linform.transforms._forms import General
from linform.transforms._names import Names
from linform.transforms._step import Step
from linform.transforms._types import Floats


class Run:
    """Holds the rows of the relaxation, and takes its points to the incumbent."""

    def __init__(
        self,
        problem: Problem,
        way_back: Step,
        incumbent: Incumbent,
        budget: Budget,
        safe: bool = False,
        conditions: Conditions = NO_CONDITIONS,
    ) -> None:
        # The incumbent's, in this run's columns.
        self.conditions = conditions
        # Whether the engine's conclusions stand only with a safe bound.
        self.safe = safe
        self.problem, self.way_back, self.incumbent, self.budget = problem, way_back, incumbent, budget
        # Scaling shrinks a big-M binary's cost to the engine's tolerance, and bounds would come out too high.
        careful = problem.spread > parameters.CAREFUL_SPREAD or (safe and has_extreme_numbers(problem.lp))
        self.program = Program(problem.lp, budget, careful)
        # The incumbent in this run's columns, where it need not be feasible.
        guide = incumbent.guide()
        self.guide = None if guide is None else np.array(way_back.forward_point(guide))

    def relaxed(self) -> General:
        """The problem with its short cuts as rows. Long ones would only slow down whoever takes it over."""
        program = self.program
        kept = np.append(np.ones(program.own_rows, bool), ~program.long_cuts())
        matrix, row_lb, row_ub = program.matrix[kept], program.row_lb[kept], program.row_ub[kept]
        return program.lp._replaced(A=matrix, row_lb=row_lb, row_ub=row_ub, _names=Names())

    def cutoff(self) -> float:
        """The largest objective that still counts as better than the incumbent's."""
        return cutoff_bound(self.incumbent.objective, self.problem.lp.offset, self.problem.step, self.incumbent.unit)

    def is_closed(self, bound: float) -> bool:
        """Whether the incumbent reaches this bound, as nearly as a relaxation can be solved."""
        best = self.incumbent.objective
        size = min(abs(best - self.problem.lp.offset), abs(best))
        noise = parameters.BOUND_ACCURACY * max(size, self.incumbent.unit) + self.incumbent.error
        return best < math.inf and (bound > self.cutoff() or best - bound <= noise)

    def is_far_from_origin(self) -> bool:
        """Whether the incumbent has an integer so large that the bounds around it have few decimals."""
        if self.guide is None:
            return False
        return bool((np.abs(self.guide[self.problem.integers]) > parameters.LARGE_VALUE).any())

    def offer(self, x: Floats) -> bool:
        """Rounds and checks a point. True if it is the new incumbent."""
        lp = self.problem.lp
        x = np.clip(np.where(lp.integer, np.rint(x), x), lp.lb, lp.ub)
        self.budget.work += parameters.CHECK_CHARGE + parameters.CHECK_CHARGE_PER_NONZERO * self.incumbent.lp.A.nnz
        if not self.incumbent.take(self.incumbent.check(self.way_back.recover_point(x))):
            return False
        self.guide = x
        return True

    def add_lazy_rows(self, x: Floats, rejected: bool = False) -> bool:
        """Gives the relaxation the lazy rows that its point violates. True if there are any.

        If the point was `rejected` once rounded, those that it only just meets are added as well.
        """
        if self.conditions.lazy is None:
            return False
        (matrix, limits), held = self.conditions.lazy.rows(), self.program.cuts
        self.budget.work += parameters.LAZY_CHARGE + matrix.nnz
        wanted = matrix @ x - limits > (-parameters.LAZY_VIOLATION if rejected else parameters.LAZY_VIOLATION)
        wanted[-1 - held[held < 0]] = False
        if not wanted.any():
            return False
        rows = np.flatnonzero(wanted).astype(np.int32)
        self.program.add_cuts(-1 - rows, matrix[rows], limits[rows])
        self.budget.work += parameters.ENGINE_CHARGE + parameters.ENGINE_CHARGE_PER_NONZERO * self.program.matrix.nnz
        return True

    def repair(self, x: Floats) -> float:
        """Offers the best point with the same rounded integers, and returns a lower bound on any such point."""
        point, bound = complete(self.problem.lp, self.conditions, x, self.budget, self.safe)
        if point is not None and not self.offer(point) and not self.is_closed(bound):
            point = self.way_back.recover_point(point)
            point, _ = complete(self.incumbent.lp, self.incumbent.conditions, point, self.budget)
            if point is not None:
                self.incumbent.take(self.incumbent.check(point))
        return bound
