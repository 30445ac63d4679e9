"""Simulated annealing among feasible points, whose moves are ejection chains (Glover, 1996).

A chain moves one integer by 1. Each side that this breaks is mended by the best of a few other columns, which may break
more. Then the columns that the chain has given room move to where they cost less. So a chain exchanges two items of an
assignment, and takes with it the helpers of a product or a maximum, without knowing any of them.
"""

import math
from math import inf
from typing import Any

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import compressed, floats, indices
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.heuristics.jump import Draws, Subset
from linform.transforms._types import Floats


class Annealer:
    """The temperature follows a falling share of accepted chains, so it needs no scale of the costs."""

    def __init__(self, penalties: Any, budget: Budget, seed: int) -> None:
        matrix = penalties.matrix
        sides, columns = matrix.shape
        self.budget = budget
        self.draws = Draws(seed)
        self.sides, self.hard = sides, penalties.hard
        self.side_start, self.side_column, self.side_value = compressed(matrix)
        self.column_start, self.column_side, self.column_value = compressed(matrix.tocsc())
        self.lift_start, self.lift_column, _ = compressed(penalties.blocked())
        self.limit, self.lower, self.upper = penalties.limits, penalties.lower, penalties.upper
        self.whole = penalties.whole.astype(np.int8)
        self.integers = np.flatnonzero(penalties.whole & (penalties.lower < penalties.upper)).astype(np.int32)
        self.cost, self.offset = penalties.cost.copy(), penalties.offset
        self.price = np.concatenate([floats(penalties.hard), penalties.prices])
        self.excess = floats(sides)
        self.violated = Subset(sides)
        self.x, self.best = floats(columns), floats(columns)
        # The present chain: its columns, their old values, and a mark on each.
        self.moved, self.old = indices(parameters.CHAIN_MOVES + 1), floats(parameters.CHAIN_MOVES + 1)
        self.is_moved = indices(columns)
        self.moves = 0
        self.objective = self.work = 0.0
        self.temperature = self.cost_unit = penalties.cost_unit
        # The priced side for which the chain has paid most, that amount, and what it counts for a broken side.
        self.costly = -1
        self.costliest = self.penalty = 0.0

    def search(self, x: Any, cutoff: float, work: float, acceptance: float) -> Floats | None:
        """The best point below the cutoff in one run from `x`, which first takes this share of the chains uphill."""
        budget = self.budget
        start = budget.work
        found = unsaved = False
        if not self._start_at(x):
            return None
        while budget.work < start + work and not budget.is_over():
            before = self.objective
            allowed = self.temperature * self.draws.exponential()
            mended = self._build_chain(before + allowed)
            rise = self.objective - before
            taken = mended
            if mended and rise > parameters.CHAIN_TOLERANCE * self.cost_unit:
                taken = rise < allowed
                wanted = acceptance * (parameters.LAST_ACCEPTANCE / acceptance) ** ((budget.work - start) / work)
                self.temperature *= (
                    1.0 - parameters.TEMPERATURE_STEP if taken else 1.0 + parameters.TEMPERATURE_STEP * wanted
                )
                if taken and unsaved:
                    self._save_start_of_chain()
                    unsaved = False
            self._end_chain(taken)
            if not taken:
                self.objective = before
            elif self.objective < cutoff:
                found = unsaved = True
                cutoff = self.objective - parameters.CHAIN_TOLERANCE * max(abs(self.objective), self.cost_unit)
            budget.work += parameters.CHAIN_CHARGE + parameters.CHAIN_ENTRY_CHARGE * self.work
            self.work = 0.0
        return np.array(self.x if unsaved else self.best) if found else None

    def _save_start_of_chain(self) -> None:
        """A record is copied only when the search leaves it uphill."""
        self.best[:] = self.x
        for k in range(self.moves):
            self.best[self.moved[k]] = self.old[k]
        self.budget.work += self.x.shape[0]

    def _start_at(self, x: Any) -> bool:
        """False if there is no move, or the point breaks a side."""
        self.objective = self.offset
        for column in range(self.x.shape[0]):
            value = math.floor(x[column] + 0.5) if self.whole[column] else x[column]
            self.x[column] = min(max(value, self.lower[column]), self.upper[column])
            self.objective += self.cost[column] * self.x[column]
        feasible = self.integers.shape[0] > 0
        for side in range(self.sides):
            excess = -self.limit[side]
            for k in range(self.side_start[side], self.side_start[side + 1]):
                excess += self.side_value[k] * self.x[self.side_column[k]]
            if side < self.hard and excess > 0.0:
                feasible = feasible and excess < parameters.START_TOLERANCE
                excess = 0.0
            self.excess[side] = excess
            self.objective += self.price[side] * max(excess, 0.0)
        self.work += self.side_column.shape[0]
        return feasible

    def _build_chain(self, ceiling: float) -> bool:
        """True if it ends at a feasible point. It mends priced sides too while the objective is above the ceiling."""
        column = self.integers[self.draws.below(self.integers.shape[0])]
        for _ in range(self.draws.below(2) * parameters.RAISED_DRAWS):
            if self.x[column] > self.lower[column]:
                break
            column = self.integers[self.draws.below(self.integers.shape[0])]
        up = self.x[column] == self.lower[column] or (self.x[column] < self.upper[column] and self.draws.below(2) == 0)
        self.costly, self.costliest = -1, 0.0
        self.penalty = self.cost_unit * (1 << self.draws.below(parameters.PENALTY_DOUBLINGS))
        self._append(column, 1.0 if up else -1.0)
        choices = 0
        while self.violated.size or (self.objective > ceiling and self._is_worth_mending()):
            if choices > parameters.CHAIN_CHOICES or self.moves >= parameters.CHAIN_MOVES:
                return False
            if self.violated.size:
                candidates = self._mend(self.violated.members[self.draws.below(self.violated.size)])
                if candidates == 0:
                    return False
            else:
                side, self.costly, self.costliest = self.costly, -1, 0.0
                candidates = self._mend(side)
            choices += candidates > 1
        place = 0
        while place < self.moves:
            column = self.moved[place]
            for k in range(self.column_start[column], self.column_start[column + 1]):
                if self.column_value[k] * (self.x[column] - self.old[place]) < 0.0:
                    self._lift(self.column_side[k])
            place += 1
        return True

    def _is_worth_mending(self) -> bool:
        """Whether the chain has paid more for a priced side than it counts for a broken one."""
        return self.costliest > self.penalty and self.excess[self.costly] > parameters.CHAIN_TOLERANCE

    def _mend(self, side: int) -> int:
        """Moves the column that breaks and costs least. Returns how many it had to choose from."""
        first, length = self.side_start[side], self.side_start[side + 1] - self.side_start[side]
        k = first + self.draws.below(length)
        chosen, candidates = -1, 0
        least, best_step = inf, 0.0
        for _ in range(length):
            k = k + 1 if k + 1 < first + length else first
            column = self.side_column[k]
            self.work += 1.0
            room = (self.lower[column] if self.side_value[k] > 0.0 else self.upper[column]) - self.x[column]
            if room == 0.0 or self.is_moved[column]:
                continue
            size = self.excess[side] / abs(self.side_value[k])
            size = min(math.ceil(size - parameters.CHAIN_TOLERANCE) if self.whole[column] else size, abs(room))
            step = size if room > 0.0 else -size
            score = self._score(column, step)
            if score < least:
                chosen, least, best_step = column, score, step
            candidates += 1
            if candidates == parameters.REPAIR_SAMPLE:
                break
        if chosen < 0:
            return 0
        self._append(chosen, best_step)
        return candidates

    def _score(self, column: int, step: float) -> float:
        """The rise in cost, with the penalty for each further broken side."""
        broken = 0.0
        rise = self.cost[column] * step
        for k in range(self.column_start[column], self.column_start[column + 1]):
            side = self.column_side[k]
            old = self.excess[side]
            now = old + self.column_value[k] * step
            if side >= self.hard:
                rise += self.price[side] * (max(now, 0.0) - max(old, 0.0))
            elif old > parameters.CHAIN_TOLERANCE:
                broken += min(max(now, 0.0) / old - 1.0, 1.0)
            elif now > parameters.CHAIN_TOLERANCE:
                broken += 1.0
        self.work += self.column_start[column + 1] - self.column_start[column] + parameters.TEST_CHARGE
        return self.penalty * broken + rise  # type: ignore[no-any-return]

    def _lift(self, side: int) -> None:
        """Moves the columns that this side may have held back as far as they gain and no side breaks."""
        first, length = self.lift_start[side], self.lift_start[side + 1] - self.lift_start[side]
        if length == 0 or self.excess[side] >= 0.0:
            return
        k = first + (self.draws.below(length) if length > parameters.LIFT_SAMPLE else 0)
        tried = 0
        for _ in range(length):
            k = k + 1 if k + 1 < first + length else first
            column = self.lift_column[k]
            direction = -1.0 if self.cost[column] > 0.0 else 1.0
            room = self.x[column] - self.lower[column] if direction < 0.0 else self.upper[column] - self.x[column]
            self.work += 1.0
            if room > 0.0 and not self.is_moved[column] and self.moves < parameters.CHAIN_MOVES:
                room = self._room(column, direction, room)
                if parameters.CHAIN_TOLERANCE < room < inf:
                    self._append(column, direction * room)
                tried += 1
                if tried == parameters.LIFT_SAMPLE:
                    return

    def _room(self, column: int, direction: float, room: float) -> float:
        """How far a column can move before any side's excess rises above zero."""
        least = 1.0 - parameters.CHAIN_TOLERANCE if self.whole[column] else parameters.CHAIN_TOLERANCE
        for k in range(self.column_start[column], self.column_start[column + 1]):
            rate = direction * self.column_value[k]
            self.work += 1.0
            if rate > 0.0 and rate * room > -self.excess[self.column_side[k]]:
                room = -self.excess[self.column_side[k]] / rate
                if room < least:
                    return 0.0
        return math.floor(room + parameters.CHAIN_TOLERANCE) if self.whole[column] and room < inf else room

    def _append(self, column: int, step: float) -> None:
        self.moved[self.moves], self.old[self.moves] = column, self.x[column]
        self.is_moved[column] = 1
        self.moves += 1
        self._move(column, step)

    def _end_chain(self, taken: bool) -> None:
        while self.moves:
            self.moves -= 1
            column = self.moved[self.moves]
            self.is_moved[column] = 0
            if not taken:
                self._move(column, self.old[self.moves] - self.x[column])
                self.x[column] = self.old[self.moves]

    def _move(self, column: int, step: float) -> None:
        self.x[column] += step
        self.objective += self.cost[column] * step
        for k in range(self.column_start[column], self.column_start[column + 1]):
            side = self.column_side[k]
            old = self.excess[side]
            now = old + self.column_value[k] * step
            self.excess[side] = now
            if side >= self.hard:
                rise = self.price[side] * (max(now, 0.0) - max(old, 0.0))
                self.objective += rise
                if rise > self.costliest:
                    self.costly, self.costliest = side, rise
            elif now > parameters.CHAIN_TOLERANCE:
                self.violated.add(side)
            elif old > parameters.CHAIN_TOLERANCE:
                self.violated.discard(side)
        self.work += 2 * (self.column_start[column + 1] - self.column_start[column]) + parameters.TEST_CHARGE
