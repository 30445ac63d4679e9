"""The bounds of the current node, and their propagation through the rows.

For a side Σ w·z ≤ limit over literals z, the slack is the limit less Σ w·bound(z). No literal can rise above its bound
by more than slack / w. Slacks are kept up to date as bounds change, but only to decide which sides deserve a look: a
side is summed afresh before anything is deduced from it, so rounding errors never build up into a wrong deduction.

This is the one propagator of the tree, the heuristics and the cuts. Presolve has another, on linked lists, because its
matrix changes with every reduction: building these arrays again takes as long as 1,300 probes (the median of 14 MIPLIB
models).
"""

import math
from math import inf

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import compressed, doubled, floats, indices
from linform.backends.simplex._integer.common.problem import Problem, literal_bounds
from linform.transforms._types import Floats


class Domain:
    """A lower bound for each literal, with a trail of changes that can be undone."""

    def __init__(self, problem: Problem) -> None:
        sides, columns = len(problem.limits), problem.columns
        self.sides = sides
        self.side_start, self.side_literal, self.side_weight = compressed(problem.sides)
        self.literal_start, self.literal_side, self.literal_weight = compressed(problem.sides.tocsc())
        self.limit = problem.limits.copy()
        self.whole = problem.whole.astype(np.int8)
        self.bound = literal_bounds(problem.lp)
        self.slack = floats(sides)
        # For each side: how many of its literals have no bound, and the most that any one of them can add.
        self.unbounded = indices(sides)
        self.reach = floats(sides)
        self.queue = indices(sides + 1)
        self.queued = indices(sides)
        self.head = 0
        self.tail = 0
        self.trail_literal = indices(parameters.FIRST_CAPACITY)
        self.trail_bound = floats(parameters.FIRST_CAPACITY)
        self.size = 0
        # The whole columns whose bounds the relaxation has not yet seen.
        self.changed = indices(columns)
        self.is_changed = indices(columns)
        self.changes = 0
        self.infeasible = problem.crossed
        self.work = 0.0
        self.commit()

    def lower(self, column: int) -> float:
        return self.bound[2 * column]  # type: ignore[no-any-return]

    def upper(self, column: int) -> float:
        return -self.bound[2 * column + 1]  # type: ignore[no-any-return]

    def width(self, column: int) -> float:
        return self.upper(column) - self.lower(column)

    def bounds(self) -> tuple[Floats, Floats]:
        """Copies of the columns' lower and upper bounds."""
        both = np.asarray(self.bound)
        return both[::2].copy(), 0.0 - both[1::2]

    def commit(self) -> bool:
        """Propagates every side and makes the result permanent. False if no point is left."""
        for side in range(self.sides):
            self._measure(side)
            reach = 0.0
            for k in range(self.side_start[side], self.side_start[side + 1]):
                reach = max(reach, self.side_weight[k] * self.width(self.side_literal[k] >> 1))
            self.reach[side] = reach
            self._enqueue(side)
        feasible = self.propagate()
        self.size = 0
        return feasible

    def limit_objective(self, limit: float) -> None:
        self.limit[self.sides - 1] = limit
        self._measure(self.sides - 1)

    def tighten(self, literal: int, value: float) -> None:
        """Raises a literal's bound. `propagate` draws the consequences."""
        old = self.bound[literal]
        if value <= old or self.infeasible:
            return
        if value > -self.bound[literal ^ 1]:
            self.infeasible = True
            return
        if self.size == self.trail_literal.shape[0]:
            self._grow()
        self.trail_literal[self.size] = literal
        self.trail_bound[self.size] = old
        self.size += 1
        self._set(literal, value)
        opened = 0
        if old == -inf:
            opened, old = 1, 0.0
        for k in range(self.literal_start[literal], self.literal_start[literal + 1]):
            side = self.literal_side[k]
            self.unbounded[side] -= opened
            self.slack[side] -= self.literal_weight[k] * (value - old)
            self._enqueue(side)

    def fix(self, column: int, value: float) -> None:
        self.tighten(2 * column, value)
        self.tighten(2 * column + 1, -value)

    def undo(self, size: int) -> None:
        """Goes back to the feasible state in which the trail had this size."""
        while self.size > size:
            self.size -= 1
            literal = self.trail_literal[self.size]
            old = self.trail_bound[self.size]
            value = self.bound[literal]
            self._set(literal, old)
            opened = 0
            if old == -inf:
                opened, old = 1, 0.0
            for k in range(self.literal_start[literal], self.literal_start[literal + 1]):
                side = self.literal_side[k]
                self.unbounded[side] += opened
                self.slack[side] += self.literal_weight[k] * (value - old)
        while self.head != self.tail:
            self._dequeue()
        self.infeasible = False

    def propagate(self) -> bool:
        """Tightens bounds until nothing more follows. False if no point is left."""
        while self.head != self.tail and not self.infeasible:
            side = self._dequeue()
            self._deduce(side)
        return not self.infeasible

    def _grow(self) -> None:
        self.trail_literal = doubled(self.trail_literal)
        self.trail_bound = doubled(self.trail_bound)

    def _set(self, literal: int, value: float) -> None:
        self.bound[literal] = value
        self.work += parameters.TEST_CHARGE + self.literal_start[literal + 1] - self.literal_start[literal]
        column = literal >> 1
        if self.whole[column] and not self.is_changed[column]:
            self.is_changed[column] = 1
            self.changed[self.changes] = column
            self.changes += 1

    def _enqueue(self, side: int) -> None:
        if self.slack[side] < self.reach[side] and not self.queued[side] and self.unbounded[side] <= 1:
            self.queued[side] = 1
            self.queue[self.tail] = side
            self.tail = self.tail + 1 if self.tail < self.sides else 0

    def _dequeue(self) -> int:
        side = self.queue[self.head]
        self.head = self.head + 1 if self.head < self.sides else 0
        self.queued[side] = 0
        return side  # type: ignore[no-any-return]

    def _measure(self, side: int) -> float:
        """Sums a side's slack afresh, and returns a bound on the rounding error."""
        slack = self.limit[side]
        magnitude = abs(slack)
        unbounded = 0
        for k in range(self.side_start[side], self.side_start[side + 1]):
            term = self.side_weight[k] * self.bound[self.side_literal[k]]
            if term == -inf:
                unbounded += 1
            else:
                slack -= term
                magnitude += abs(term)
        self.slack[side] = slack
        self.unbounded[side] = unbounded
        self.work += 2 * (self.side_start[side + 1] - self.side_start[side])
        return parameters.SLACK_ROUND_OFF * magnitude  # type: ignore[no-any-return]

    def _deduce(self, side: int) -> None:
        error = self._measure(side)
        slack = self.slack[side] + error
        unbounded = self.unbounded[side]
        if unbounded > 1 or slack > parameters.HUGE:
            return
        if unbounded == 0:
            if slack < -parameters.FEASIBILITY:
                self.infeasible = True
                return
            slack = max(slack, 0.0)
        for k in range(self.side_start[side], self.side_start[side + 1]):
            literal = self.side_literal[k]
            weight = self.side_weight[k]
            low = self.bound[literal]
            high = -self.bound[literal ^ 1]
            if unbounded == 0:
                if weight * (high - low) <= slack:
                    continue
                cap = low + slack / weight
            elif low == -inf:
                cap = slack / weight
            else:
                continue
            if abs(cap) > parameters.LARGEST_BOUND:
                continue
            span = high - low if low > -inf else max(1.0, abs(high))
            if self.whole[literal >> 1]:
                # The tolerance belongs to the row, not the column, so that x ≤ 1e9·b with x ≥ 5 gives b ≥ 1.
                cap = math.floor(cap + parameters.FEASIBILITY / weight + parameters.BOUND_ROUND_OFF * abs(cap))
                least = parameters.LEAST_SHRINK * span if span > parameters.WIDE_DOMAIN else 0.5
            else:
                least = max(parameters.LEAST_SHRINK * span, parameters.LEAST_CONTINUOUS_SHRINK)
            if high == inf or high - cap >= least:
                self.tighten(literal ^ 1, -cap)
