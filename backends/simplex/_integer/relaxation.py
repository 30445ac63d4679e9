"""The linear relaxation of the current node: the simplex engine, kept in step with the domain."""

import math
from typing import Any

import numpy as np

from linform.backends.simplex._integer import outcome
from linform.backends.simplex._integer.arrays import floats, indices
from linform.backends.simplex._integer.domain import Domain
from linform.backends.simplex._integer.effort import UNLIMITED

INTEGRALITY = 1e-6


class Relaxation:
    """Solves within the domain's bounds, and passes integer points to the stage. Objectives include the offset."""

    def __init__(self, stage: Any) -> None:
        problem = stage.problem
        self.stage = stage
        self.effort = stage.effort
        self.program = stage.program
        self.domain = Domain(problem)
        self.columns = problem.columns
        self.offset = problem.lp.offset
        self.integers = problem.integers
        self.locks = problem.locks
        self.cost = problem.lp.c.copy()
        # The engine fills the arrays; compiled code reads them through the views.
        self.x = self.x_array = floats(self.columns)
        self.reduced = self.reduced_array = floats(self.columns)
        self.objective = -math.inf
        self.fractional = indices(self.columns)
        self.fractionals = 0
        # Only points with an objective at or below the cutoff are still of interest.
        self.cutoff = math.inf
        self.update_cutoff()

    def update_cutoff(self) -> None:
        cutoff = self.stage.cutoff()
        if cutoff < self.cutoff:
            self.cutoff = cutoff
            self.domain.limit_objective(cutoff - self.offset)

    def solve(self, iteration_limit: int = -1) -> int:
        """Propagates and solves. After SOLVED, `x` and the list of fractional columns are current."""
        domain = self.domain
        if not domain.propagate():
            return outcome.PRUNED
        engine = self.program.engine
        for k in range(domain.changes):
            column = domain.changed[k]
            domain.is_changed[column] = 0
            engine.set_bounds(column, domain.lower(column), domain.upper(column))
        domain.changes = 0
        self.effort.work += domain.work + 4.0 * self.columns + 2000.0
        domain.work = 0.0
        limit = UNLIMITED if iteration_limit < 0 else iteration_limit
        result: int = self.program.solve(limit, self.cutoff - self.offset, domain)
        if result == outcome.SOLVED or result == outcome.UNFINISHED:
            self.objective = self.program.engine.objective() + self.offset
        if result == outcome.SOLVED:
            if self.objective > self.cutoff:
                return outcome.PRUNED
            self.program.engine.get_x(self.x_array)
            self._find_fractional()
        return result

    def _find_fractional(self) -> None:
        count = 0
        for k in range(self.integers.shape[0]):
            column = self.integers[k]
            value = self.x[column]
            if value > self.domain.bound[2 * column] and -value > self.domain.bound[2 * column + 1]:
                part = value - math.floor(value)
                if INTEGRALITY < part < 1.0 - INTEGRALITY:
                    self.fractional[count] = column
                    count += 1
        self.fractionals = count

    def offer(self, point: Any) -> bool:
        """Rounds and checks a point. True if it is the new incumbent."""
        improved: bool = self.stage.offer(np.asarray(point))
        self.update_cutoff()
        return improved

    def read_reduced_costs(self) -> None:
        self.program.engine.get_reduced_costs(self.reduced_array)

    def fix_by_reduced_costs(self, x: Any, reduced: Any, objective: float) -> None:
        """Bounds each integer column by how far it can leave its place in a solved relaxation within the cutoff."""
        room = self.cutoff - objective
        if room == math.inf:
            return
        room = max(room, 0.0) * (1.0 + 1e-6) + 1e-10 * abs(objective)
        domain = self.domain
        for k in range(self.integers.shape[0]):
            column = self.integers[k]
            price = abs(reduced[column]) - 1e-7
            if price > 0.0 and price * (domain.bound[2 * column] + domain.bound[2 * column + 1]) < -room:
                move = room / price
                if move < 1e9:
                    if reduced[column] > 0.0:
                        domain.tighten(2 * column + 1, -math.floor(x[column] + move + INTEGRALITY))
                    else:
                        domain.tighten(2 * column, math.ceil(x[column] - move - INTEGRALITY))
