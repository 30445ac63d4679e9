"""One presolved version of the problem, with the way back to the original. A restart begins a new stage."""

import math
from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np

from linform.backends.simplex._integer import outcome
from linform.backends.simplex._integer.arrays import altered
from linform.backends.simplex._integer.budget import Effort
from linform.backends.simplex._integer.incumbent import Incumbent
from linform.backends.simplex._integer.problem import Problem
from linform.backends.simplex._integer.program import Program
from linform.transforms._forms import General
from linform.transforms._types import Floats


class Reduction(Protocol):
    """A rewrite that keeps an optimal point and every objective value."""

    @property
    def columns(self) -> Any:
        """For each column of the result, the column that it came from."""

    def recover(self, x: Floats, /) -> Floats: ...

    def restrict(self, x: Floats, /) -> Floats: ...


def recover(reductions: Sequence[Reduction], x: Floats) -> Floats:
    for reduction in reversed(reductions):
        x = reduction.recover(x)
    return x


class Stage:
    def __init__(self, problem: Problem, reductions: Sequence[Reduction], incumbent: Incumbent, effort: Effort) -> None:
        self.problem, self.reductions, self.incumbent, self.effort = problem, reductions, incumbent, effort
        # Scaling shrinks a big-M binary's cost to the engine's tolerance, and bounds would come out too high.
        self.program = Program(problem.lp, effort, careful=problem.spread > 1e7)
        # The incumbent in this stage's columns, where it need not be feasible.
        self.guide = incumbent.x
        for reduction in reductions:
            self.guide = None if self.guide is None else np.array(reduction.restrict(self.guide))

    def relaxed(self) -> General:
        """The problem with its short cuts as rows. Long ones would only slow down whoever takes it over."""
        program = self.program
        kept = np.append(np.ones(program.own_rows, bool), ~program.long_cuts())
        return altered(program.lp, A=program.matrix[kept], row_lb=program.row_lb[kept], row_ub=program.row_ub[kept])

    def cutoff(self) -> float:
        """The largest objective that still counts as better than the incumbent's."""
        best, offset, step = self.incumbent.objective, self.problem.lp.offset, self.problem.step
        if best == math.inf:
            return best
        cutoff = best - 1e-9 * abs(best - offset) - 1e-15 * abs(best) - 1e-8 * self.incumbent.unit
        if step:
            steps = (best - offset) / step
            margin = 1e-4 + 1e-9 * abs(steps) + 1e-15 * abs(offset / step)
            cutoff = min(cutoff, offset + step * (math.ceil(steps - min(margin, 0.1)) - 1 + margin))
        return cutoff

    def is_closed(self, bound: float) -> bool:
        """Whether the incumbent reaches this bound, as nearly as a relaxation can be solved."""
        best = self.incumbent.objective
        noise = 1e-7 * max(abs(best - self.problem.lp.offset), self.incumbent.unit)
        return best < math.inf and (bound > self.cutoff() or best - bound <= noise)

    def offer(self, x: Floats) -> bool:
        """Rounds and checks a point. True if it is the new incumbent."""
        lp = self.problem.lp
        x = np.clip(np.where(lp.integer, np.rint(x), x), lp.lb, lp.ub)
        self.effort.work += 1e5 + 4 * self.incumbent.lp.A.nnz
        if not self.incumbent.take(self.incumbent.check(recover(self.reductions, x))):
            return False
        self.guide = x
        return True

    def repair(self, x: Floats) -> float:
        """Offers the best point with the same rounded integers, and returns a lower bound on any such point."""
        point, bound = complete(self.problem.lp, x, self.effort)
        if point is not None and not self.offer(point) and not self.is_closed(bound):
            point, _ = complete(self.incumbent.lp, recover(self.reductions, point), self.effort)
            if point is not None:
                self.incumbent.take(self.incumbent.check(point))
        return bound


def polish(incumbent: Incumbent, effort: Effort) -> None:
    """Solves for the incumbent's continuous columns without the cuts, which leave it off a vertex by a tolerance."""
    if incumbent.x is not None and not incumbent.lp.integer.all():
        x, _ = complete(incumbent.lp, incumbent.x, effort)
        point = None if x is None else incumbent.check(x)
        if point is not None and point.objective <= incumbent.objective + 1e-8 * abs(incumbent.objective):
            incumbent.x, incumbent.objective = point.x, point.objective


def complete(lp: General, x: Floats, effort: Effort) -> tuple[Floats | None, float]:
    """Solves for the continuous columns with the integers moved into the sides, where no tolerance can leak.

    Returns the point, if there is one, and its objective: infinite if there is none, minus infinite if unknown.
    """
    point = np.where(lp.integer, np.clip(np.rint(x), lp.lb, lp.ub), 0.0)
    activity, free = lp.A @ point, ~lp.integer
    matrix = lp.A[:, free]
    kept = np.diff(matrix.indptr) > 0
    excess = np.maximum(lp.row_lb - activity, activity - lp.row_ub)
    allowed = 1e-6 * np.minimum(abs(lp.A).max(axis=1).toarray().ravel(), 1.0) + 1e-13 * (abs(lp.A) @ np.abs(point))
    if (excess > allowed)[~kept].any():
        return None, math.inf
    if free.any():
        rest = altered(
            lp,
            A=matrix[kept],
            row_lb=(lp.row_lb - activity)[kept],
            row_ub=(lp.row_ub - activity)[kept],
            **{name: getattr(lp, name)[free] for name in ("c", "lb", "ub", "integer")},
        )
        program = Program(rest, effort, careful=True)
        result = effort.solve(program.engine, math.inf, math.inf)
        if result != outcome.SOLVED:
            return None, math.inf if result == outcome.PRUNED else -math.inf
        values = np.empty(len(rest.c))
        program.engine.get_x(values)
        point[free] = values
    return point, float(lp.c @ point) + lp.offset
