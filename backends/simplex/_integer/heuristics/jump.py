"""Feasibility jump (Luteberget and Sartor, 2023), which goes on as a local search for better points.

The search lowers a weighted sum of the sides' excesses and the objective, one column at a time. That sum is convex in
each column, and the column jumps to its minimum. Where no jump gains, the weights change instead: those of the violated
sides rise, and so does the objective's unless the point would be a new best. It solves no LP.
"""

import math
from math import inf
from typing import Any

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import compressed, floats, indices
from linform.backends.simplex._integer.common.budget import Budget
from linform.transforms._types import Floats

# Park and Miller's generator, whose products fit in 64 bits, so that compiled and interpreted runs agree.
MULTIPLIER = 48271
MODULUS = 2147483647


class Draws:
    """Random whole numbers."""

    def __init__(self, seed: int) -> None:
        self.state = 1 + seed % (MODULUS - 1)

    def below(self, count: int) -> int:
        self.state = self.state * MULTIPLIER % MODULUS
        return self.state % count

    def exponential(self) -> float:
        return -math.log(1.0 * self.below(MODULUS) / MODULUS)


class Subset:
    """A set of small numbers, of which `members[:size]` lists the present ones."""

    def __init__(self, capacity: int) -> None:
        self.members = indices(capacity)
        # One more than a member's place in the list, and zero for the others.
        self.place = indices(capacity)
        self.size = 0

    def add(self, number: int) -> None:
        if not self.place[number]:
            self.members[self.size] = number
            self.size += 1
            self.place[number] = self.size

    def discard(self, number: int) -> None:
        if self.place[number]:
            self.size -= 1
            last = self.members[self.size]
            self.members[self.place[number] - 1] = last
            self.place[last] = self.place[number]
            self.place[number] = 0


class Jumper:
    """Keeps its point and its weights from one `search` to the next.

    A binary has one move, whose gain is kept up to date. The jump of any other column is worked out when it is drawn.
    """

    def __init__(self, penalties: Any, budget: Budget, seed: int) -> None:
        matrix = penalties.matrix
        sides, columns = matrix.shape
        self.budget = budget
        self.draws = Draws(seed)
        self.sides, self.columns, self.hard = sides, columns, penalties.hard
        self.side_start, self.side_column, self.side_value = compressed(matrix)
        self.column_start, self.column_side, self.column_value = compressed(matrix.tocsc())
        self.limit = penalties.limits
        self.lower, self.upper = penalties.lower, penalties.upper
        self.whole = penalties.whole.astype(np.int8)
        self.cost, self.offset = penalties.cost.copy(), penalties.offset
        self.cost_unit = penalties.cost_unit
        self.weight = np.concatenate([floats(penalties.hard), penalties.prices])
        # For each side: its mean coefficient, and the most that one column can add to it.
        self.unit, self.reach = floats(sides), floats(sides)
        self.excess = floats(sides)
        self.x, self.best = floats(columns), floats(columns)
        # A binary's move, +1 or −1, and zero for other columns.
        self.flip = floats(columns)
        # What the move of column j takes off the hard sides is at 2j, and off the objective at 2j + 1.
        self.gain = floats(2 * columns)
        self.violated = Subset(sides)
        # Holds every column whose move gains, and others until they are drawn.
        self.candidates = Subset(columns)
        self.break_point, self.break_slope = floats(sides), floats(sides)
        self.objective = self.objective_weight = self.increment = self.step = 0.0
        # Of the local minima since the start, the one with the fewest violated sides, and their number.
        self.closest, self.fewest = floats(columns), sides
        self._measure_sides()

    def _measure_sides(self) -> None:
        for side in range(self.sides):
            total = 0.0
            for k in range(self.side_start[side], self.side_start[side + 1]):
                column, size = self.side_column[k], abs(self.side_value[k])
                total += size
                self.reach[side] = max(self.reach[side], size * (self.upper[column] - self.lower[column]))
            self.unit[side] = total / (self.side_start[side + 1] - self.side_start[side]) if total else 1.0

    def start_at(self, x: Any) -> None:
        """Moves to the nearest point within the bounds that is whole where it must be, and forgets the weights."""
        for column in range(self.columns):
            low, high = self.lower[column], self.upper[column]
            self.x[column] = min(max(math.floor(x[column] + 0.5) if self.whole[column] else x[column], low), high)
            if self.whole[column] and high - low == 1.0:
                self.flip[column] = 1.0 if self.x[column] == low else -1.0
        for side in range(self.hard):
            self.weight[side] = 1.0 / self.unit[side]
        self.objective_weight = parameters.FIRST_OBJECTIVE_WEIGHT / self.cost_unit
        self.increment = 1.0
        self.closest[:] = self.x
        self.fewest = self.sides
        self._refresh()

    def point(self) -> Floats:
        """Where the search stands, feasible or not."""
        return np.array(self.x)

    def search(self, cutoff: float, work: float, patience: float) -> Floats | None:
        """The best feasible point below the cutoff that this work finds. It ends `patience` after the last one."""
        budget = self.budget
        end = limit = budget.work + work
        found = False
        while budget.work < end and not budget.is_over():
            column = self._choose()
            # Each record copies the point, so a descent is recorded only at its end, unless it gives the first point.
            if not self.violated.size and self.objective < cutoff and (column < 0 or cutoff == inf):
                self.best[:] = self.x
                found = True
                cutoff = self.objective - parameters.JUMP_IMPROVEMENT * max(abs(self.objective), self.cost_unit)
                budget.work += self.columns
                end = min(limit, budget.work + patience)
            if column >= 0:
                self._move(column, self.step)
            else:
                self._reweigh(self.objective >= cutoff)
        if not self.violated.size and self.objective < cutoff:
            return self.point()
        return np.array(self.best) if found else None

    def _choose(self) -> int:
        """The best of a few columns that gain, with its move in `step`, or −1 if there is none."""
        chosen = -1
        largest = best_step = 0.0
        drawn = 0
        while drawn < min(parameters.JUMP_SAMPLE, self.candidates.size):
            column = self.candidates.members[self.draws.below(self.candidates.size)]
            self.budget.work += parameters.DRAW_CHARGE
            step = self.flip[column]
            if step:
                gain = self._flip_gain(column)
            else:
                step = self._jump(column)
                gain = self._gain(column, step) if step else 0.0
            if gain <= parameters.LEAST_JUMP_GAIN * self.increment:
                self.candidates.discard(column)
                continue
            drawn += 1
            if gain > largest:
                chosen, largest, best_step = column, gain, step
        self.step = best_step
        return chosen

    def _flip_gain(self, column: int) -> float:
        return self.gain[2 * column] + self.objective_weight * self.gain[2 * column + 1]  # type: ignore[no-any-return]

    def _weight(self, side: int) -> float:
        return self.weight[side] * (1.0 if side < self.hard else self.objective_weight)  # type: ignore[no-any-return]

    def _gain(self, column: int, step: float) -> float:
        gain = -self.objective_weight * self.cost[column] * step
        for k in range(self.column_start[column], self.column_start[column + 1]):
            side = self.column_side[k]
            gain += self._weight(side) * _relief(self.excess[side], self.column_value[k] * step)
        self.budget.work += parameters.TEST_CHARGE * (self.column_start[column + 1] - self.column_start[column])
        return gain  # type: ignore[no-any-return]

    def _jump(self, column: int) -> float:
        """The step to the column's best value."""
        step = self._descend(column, 1.0, min(self.upper[column], parameters.LARGEST_JUMP) - self.x[column])
        if not step:
            step = -self._descend(column, -1.0, self.x[column] - max(self.lower[column], -parameters.LARGEST_JUMP))
        if not self.whole[column] or step == math.floor(step):
            return step
        down = math.floor(step)
        return down if self._gain(column, down) > self._gain(column, down + 1.0) else down + 1.0

    def _descend(self, column: int, direction: float, room: float) -> float:
        """How far the weighted sum falls in one direction. Its slope rises wherever a side's excess passes zero."""
        if room <= 0.0:
            return 0.0
        slope = direction * self.objective_weight * self.cost[column]
        count = 0
        farthest = 0.0
        for k in range(self.column_start[column], self.column_start[column + 1]):
            side = self.column_side[k]
            rate, excess = direction * self.column_value[k], self.excess[side]
            if abs(excess) <= parameters.JUMP_FEASIBILITY:
                excess = 0.0
            if excess > 0.0 or (excess == 0.0 and rate > 0.0):
                slope += rate * self._weight(side)
            if excess * rate < 0.0 and abs(excess) < room * abs(rate):
                self.break_point[count] = -excess / rate
                self.break_slope[count] = abs(rate) * self._weight(side)
                farthest = max(farthest, self.break_point[count])
                count += 1
        self.budget.work += parameters.ENTRY_CHARGE * (1 + self.column_start[column + 1] - self.column_start[column])
        if slope >= 0.0:
            return 0.0
        # Where the objective outweighs every side, a distant bound is no place to go.
        return self._level_off(count, slope, room if room < parameters.FAR_JUMP else farthest)

    def _level_off(self, count: int, slope: float, distance: float) -> float:
        """The first break point at which the slope reaches zero, found by halving; `distance` if there is none."""
        while count:
            pivot = self.break_point[self.draws.below(count)]
            after = slope
            for k in range(count):
                if self.break_point[k] <= pivot:
                    after += self.break_slope[k]
            if after >= 0.0:
                distance = pivot
            else:
                slope = after
            kept = 0
            for k in range(count):
                if self.break_point[k] < pivot if after >= 0.0 else self.break_point[k] > pivot:
                    self.break_point[kept], self.break_slope[kept] = self.break_point[k], self.break_slope[k]
                    kept += 1
            self.budget.work += parameters.ENTRY_CHARGE * count
            count = kept
        return distance

    def _move(self, column: int, step: float) -> None:
        hard_gain, objective_gain = self.gain[2 * column], self.gain[2 * column + 1]
        self.x[column] += step
        self.objective += self.cost[column] * step
        for k in range(self.column_start[column], self.column_start[column + 1]):
            side = self.column_side[k]
            old = self.excess[side]
            now = old + self.column_value[k] * step
            self._set_excess(side, old, now)
            # Further from its limit than any move reaches, a side adds the same to every gain as before.
            if max(old, now) > -self.reach[side] and min(old, now) < self.reach[side]:
                self._spread(side, old, self.weight[side], now, self.weight[side])
        self.budget.work += parameters.ENTRY_CHARGE * (1 + self.column_start[column + 1] - self.column_start[column])
        self.flip[column] = -self.flip[column]
        self.gain[2 * column], self.gain[2 * column + 1] = -hard_gain, -objective_gain

    def _set_excess(self, side: int, old: float, now: float) -> None:
        self.excess[side] = now
        if side >= self.hard:
            self.objective += self.weight[side] * (max(now, 0.0) - max(old, 0.0))
        elif now > parameters.JUMP_FEASIBILITY:
            self.violated.add(side)
        else:
            self.violated.discard(side)

    def _spread(self, side: int, old: float, old_weight: float, now: float, new_weight: float) -> None:
        """Passes a change in a side's excess or weight on to its columns."""
        priced = 1 if side >= self.hard else 0
        for k in range(self.side_start[side], self.side_start[side + 1]):
            column = self.side_column[k]
            rise = self.side_value[k] * self.flip[column]
            if rise:
                change = new_weight * _relief(now, rise) - old_weight * _relief(old, rise)
                self.gain[2 * column + priced] += change
                if change > 0.0 and self._flip_gain(column) > 0.0:
                    self.candidates.add(column)
            elif self.lower[column] < self.upper[column]:
                self.candidates.add(column)
        self.budget.work += parameters.ROUNDING_CHARGE * (1 + self.side_start[side + 1] - self.side_start[side])

    def _reweigh(self, too_dear: bool) -> None:
        """Leaves a local minimum."""
        self.budget.work += parameters.DRAW_CHARGE
        if self.violated.size < self.fewest:
            self.closest[:] = self.x
            self.fewest = self.violated.size
            self.budget.work += self.columns
        self.increment *= parameters.INCREMENT_GROWTH
        if self.increment > parameters.LARGEST_INCREMENT:
            self._rescale()
        for k in range(self.violated.size):
            side = self.violated.members[k]
            excess, old = self.excess[side], self.weight[side]
            # A slight excess, as beside a big M, would otherwise take many rounds to be felt.
            scale = min(max(excess, parameters.SLIGHTEST_EXCESS * self.unit[side]), self.unit[side])
            self.weight[side] += self.increment / scale
            self._spread(side, excess, old, excess, self.weight[side])
        if too_dear or not self.violated.size:
            self.objective_weight *= parameters.OBJECTIVE_GROWTH if self.violated.size else parameters.FEASIBLE_GROWTH
            self.increment = max(self.increment, parameters.WEIGHT_STEP * self.objective_weight * self.cost_unit)
            self._list_candidates()

    def _rescale(self) -> None:
        for side in range(self.hard):
            self.weight[side] /= self.increment
        self.objective_weight /= self.increment
        self.increment = 1.0
        self._refresh()

    def _list_candidates(self) -> None:
        for column in range(self.columns):
            if self._flip_gain(column) > 0.0 if self.flip[column] else self.lower[column] < self.upper[column]:
                self.candidates.add(column)
        self.budget.work += 2 * self.columns

    def _refresh(self) -> None:
        """Sums the excesses and the gains afresh, which sheds their rounding errors."""
        self.objective = self.offset
        for column in range(self.columns):
            self.objective += self.cost[column] * self.x[column]
            self.gain[2 * column] = 0.0
            self.gain[2 * column + 1] = -self.cost[column] * self.flip[column]
        for side in range(self.sides):
            excess = -self.limit[side]
            for k in range(self.side_start[side], self.side_start[side + 1]):
                excess += self.side_value[k] * self.x[self.side_column[k]]
            self._set_excess(side, 0.0, excess)
            self._spread(side, 0.0, 0.0, excess, self.weight[side])
        self._list_candidates()


def _relief(excess: float, rise: float) -> float:
    """By how much a side's violation falls when its activity rises."""
    return max(excess, 0.0) - max(excess + rise, 0.0)
