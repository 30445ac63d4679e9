"""A search for a point in the manner of a SAT solver: decide, propagate, learn from each conflict, and jump back.

It decides the integer that took part in a conflict last, at the value that it had last. Only when the narrow ones are
all fixed does a relaxation give the other columns. Thousands of conflicts cost as much as one dive, which
pays where the rows are logical or big-M ones and the relaxation says little.
"""

import math
from math import inf
from typing import Any

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import floats, indices
from linform.backends.simplex._integer.common.outcome import PRUNED, SOLVED, UNFINISHED
from linform.backends.simplex._integer.relaxation.relaxation import Relaxation
from linform.transforms._types import Floats


class Backjumper:
    """Has a relaxation of its own, and keeps its nogoods, its order and its values from one `search` to the next."""

    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation = relaxation
        self.domain = self.relaxation.domain
        self.budget = self.relaxation.budget
        self.analysis = self.relaxation.learner.analysis
        self.analysis.longest = 2 * self.relaxation.columns
        self.analysis.work_limit = inf
        columns = self.relaxation.columns
        self.value = floats(columns)
        self.target = floats(columns)
        # The narrow integers form a list from `first`, in which stamps fall. All before the cursor are fixed.
        self.later, self.earlier = indices(columns), indices(columns)
        self.stamp = floats(columns)
        lower, upper = self.domain.bounds()
        narrow = relaxation.run.problem.lp.integer & (upper - lower <= parameters.WIDEST_DECIDED)
        self.narrow = narrow.astype(np.int32)
        self.mixed = not narrow.all()
        self.first = self.cursor = -1
        self.stamps = 0.0
        self.conflicts = 0
        # Knuth's pair of numbers, of which the second runs through Luby's sequence.
        self.round = self.luby = 1
        self.prefer(self.relaxation.integers)

    def prefer(self, order: Any) -> None:
        """Decides these columns first, until conflicts bring up others."""
        for place in range(order.shape[0] - 1, -1, -1):
            self._move_up(order[place])
        self.cursor = self.first

    def aim_at(self, x: Any) -> None:
        for column in range(self.relaxation.columns):
            self.value[column] = self.target[column] = math.floor(x[column] + 0.5)

    def search(self, work: float, loyal: bool) -> Floats | None:
        """A point within the relaxation's cutoff, if this work finds one. The domain is refuted if there is none.

        If `loyal`, each restart goes back to the values that were aimed at.
        """
        domain, budget = self.domain, self.budget
        end = budget.work + work
        point = None
        self.relaxation.update_cutoff()
        domain.commit()
        while point is None and not domain.refuted and budget.work < end and not budget.is_over():
            budget.work += parameters.PROPAGATION_CHARGE * domain.work + parameters.DECISION_CHARGE
            domain.work = 0.0
            if not domain.propagate():
                self._resolve_conflict()
            elif self.conflicts >= parameters.RESTART_CONFLICTS * self.luby:
                self._restart()
                if loyal:
                    self.value[:] = self.target
            elif not self._decide():
                point = self._complete()
                if point is None and self.first < 0 and domain.size == 0:
                    break
        self._restart()
        return point

    def _decide(self) -> bool:
        """Moves a bound of the first open integer to its value. False if all are fixed."""
        domain = self.domain
        while self.cursor >= 0 and domain.width(self.cursor) == 0.0:
            self.cursor = self.later[self.cursor]
            self.budget.work += parameters.TEST_CHARGE
        column = self.cursor
        if column < 0:
            return False
        if self.value[column] <= domain.lower(column):
            domain.tighten(2 * column + 1, -domain.lower(column))
        else:
            domain.tighten(2 * column, min(self.value[column], domain.upper(column)))
        return True

    def _complete(self) -> Floats | None:
        """The point with these integers, or a step towards it. A failure undoes one decision, or with no nogood all."""
        relaxation, domain = self.relaxation, self.domain
        if not self.mixed:
            return domain.bounds()[0]
        known = domain.nogoods.count
        # The learner then finds it worth learning from every failure.
        relaxation.learner.earned = relaxation.learner.failures = 1.0
        result = relaxation.solve(parameters.LEAF_ITERATIONS)
        if result == UNFINISHED:
            return None
        if result == SOLVED and relaxation.fractionals == 0:
            return np.array(relaxation.x)
        if result == SOLVED:
            column = relaxation.fractional[0]
            domain.tighten(2 * column, math.ceil(relaxation.x[column]))
            return None
        self.conflicts += 1
        learnt = result == PRUNED and domain.nogoods.count > known and domain.size > 0
        self._undo(max(domain.trail_level[domain.size - 1], 0) if learnt else 0)
        return None

    def _resolve_conflict(self) -> None:
        domain, analysis = self.domain, self.analysis
        self.conflicts += 1
        size = analysis.learn()
        for place in range(min(domain.size, analysis.marked.shape[0])):
            if analysis.marked[place] == analysis.number:
                self._move_up(domain.trail_literal[place] >> 1)
        self.budget.work += domain.size
        self._undo(max(size, 0))

    def _move_up(self, column: int) -> None:
        if column == self.first or not self.narrow[column]:
            return
        if self.stamp[column]:
            self.later[self.earlier[column]] = self.later[column]
            if self.later[column] >= 0:
                self.earlier[self.later[column]] = self.earlier[column]
        if self.first >= 0:
            self.earlier[self.first] = column
        self.later[column] = self.first
        self.first = column
        self.stamps += 1.0
        self.stamp[column] = self.stamps

    def _undo(self, size: int) -> None:
        """Keeps the values that it undoes."""
        domain = self.domain
        for place in range(size, domain.size):
            column = domain.trail_literal[place] >> 1
            if domain.width(column) == 0.0:
                self.value[column] = domain.lower(column)
        self.budget.work += parameters.DECISION_CHARGE * (domain.size - size)
        domain.undo(size)
        self.cursor = self.first

    def _restart(self) -> None:
        domain = self.domain
        # What comes before the first decision is global, and stays.
        size = 0
        while size < domain.size and domain.trail_level[size] < 0:
            size += 1
        self._undo(size)
        self.relaxation.learner.settle()
        self.conflicts = 0
        if self.round & -self.round == self.luby:
            self.round, self.luby = self.round + 1, 1
        else:
            self.luby *= 2
