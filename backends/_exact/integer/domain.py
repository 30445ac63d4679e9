"""Bounds in floats that hold in rational arithmetic: on the columns, by propagation, and on the objective.

Nothing here needs a rounding mode. Each coefficient is the float nearest to the true one and each operation rounds to
nearest, so a sum of k products is off by at most (k + 2)·2⁻⁵³ times the sum of their sizes, to first order. Every
result is moved to the safe side by twice that. Sides and bounds come already rounded outwards.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

INFINITY = float("inf")
EPSILON = 2.0**-52
# Coefficients and multipliers lie between these sizes, so that their products neither overflow nor underflow.
SMALLEST = 1e-100
LARGEST = 1e100
# This covers the products with a tiny bound that do underflow.
UNDERFLOW = 1e-190
# Whole numbers below this, and the sum of two, are exact as floats.
LARGEST_WHOLE = 2.0**51
# A bound of a column with a wide range is worth changing only by this share, or propagation would creep on for ever.
PROGRESS = 0.05
# A change of this share of a bound, or of 1, is rounding error.
NOISE = 1e-12
# One propagation visits each row at most this often on average.
MOST_VISITS = 8


class Domain:
    """The last row is the objective, and its upper side the cutoff. Changes are undone in reverse order."""

    def __init__(self, matrix: Any, row_lower: Any, row_upper: Any, lower: Any, upper: Any, integer: Any) -> None:
        self.rows, self.columns = matrix.shape[0] - 1, matrix.shape[1]
        by_column = matrix.tocsc()
        self.start, self.index, self.value = (
            matrix.indptr.astype(np.int32),
            matrix.indices.astype(np.int32),
            matrix.data,
        )
        self.column_start, self.column_rows = by_column.indptr.astype(np.int32), by_column.indices.astype(np.int32)
        self.row_lower, self.row_upper = np.append(row_lower, -INFINITY), np.append(row_upper, INFINITY)
        self.lower = self.lower_array = np.array(lower)
        self.upper = self.upper_array = np.array(upper)
        self.integer = integer.astype(np.int8)
        # For each change: the column, and the bounds that it had.
        self.trail = np.empty(3 * (self.columns + 1))
        self.size = 0
        # A ring of the rows that wait to be propagated.
        self.queue = np.arange(self.rows + 1, dtype=np.int32)
        self.queued = np.ones(self.rows + 1, dtype=np.int8)
        self.head = 0
        self.waiting = self.rows + 1
        # From the last `dual_bound`: each reduced cost, and how far off it may be.
        self.reduced, self.error = np.zeros(self.columns), np.zeros(self.columns)
        self.work = 0.0

    def limit_objective(self, cutoff: float) -> None:
        self.row_upper[self.rows] = cutoff
        self.enqueue(self.rows)

    def restrict(self, j: int, lower: float, upper: float) -> bool:
        """Narrows a column's bounds. False, with no change, if nothing would be left."""
        lower, upper = max(lower, self.lower[j]), min(upper, self.upper[j])
        if lower > upper:
            return False
        if lower > self.lower[j] or upper < self.upper[j]:
            if self.size == self.trail.shape[0]:
                self.trail = np.tile(self.trail, 2)
            self.trail[self.size] = j
            self.trail[self.size + 1] = self.lower[j]
            self.trail[self.size + 2] = self.upper[j]
            self.size += 3
            self.lower[j], self.upper[j] = lower, upper
            for k in range(self.column_start[j], self.column_start[j + 1]):
                self.enqueue(self.column_rows[k])
        return True

    def undo(self, size: int) -> None:
        while self.size > size:
            self.size -= 3
            j = int(self.trail[self.size])
            self.lower[j], self.upper[j] = self.trail[self.size + 1], self.trail[self.size + 2]

    def enqueue(self, i: int) -> None:
        if not self.queued[i]:
            self.queued[i] = 1
            self.queue[(self.head + self.waiting) % (self.rows + 1)] = i
            self.waiting += 1

    def propagate(self) -> bool:
        """False if no point of interest lies within the bounds."""
        possible = True
        visits = MOST_VISITS * (self.rows + 1)
        while self.waiting:
            i = self.queue[self.head]
            self.head = (self.head + 1) % (self.rows + 1)
            self.waiting -= 1
            self.queued[i] = 0
            visits -= 1
            if possible and visits >= 0:
                possible = self.propagate_side(i, 1.0, self.row_upper[i]) and self.propagate_side(
                    i, -1.0, -self.row_lower[i]
                )
        return possible

    def propagate_side(self, i: int, sign: float, side: float) -> bool:
        """Draws the consequences of sign·aᵢᵀx ≤ side."""
        if side == INFINITY:
            return True
        first, end = self.start[i], self.start[i + 1]
        self.work += end - first
        least, size, widest = 0.0, abs(side), 0.0
        # The one entry whose term has no least value.
        unlimited = -1
        for k in range(first, end):
            j, a = self.index[k], sign * self.value[k]
            bound = self.lower[j] if a > 0.0 else self.upper[j]
            if abs(bound) < INFINITY:
                least += a * bound
                size += abs(a * bound)
                widest = max(widest, abs(a) * (self.upper[j] - self.lower[j]))
            elif unlimited >= 0:
                return True
            else:
                unlimited = k
        room = side - least + (end - first + 4) * EPSILON * size + UNDERFLOW
        if not abs(room) < LARGEST:
            return True
        if unlimited >= 0:
            return self.limit_term(self.index[unlimited], sign * self.value[unlimited], 0.0, room)
        if room < 0.0:
            return False
        if widest > room:
            for k in range(first, end):
                j, a = self.index[k], sign * self.value[k]
                if abs(a) * (self.upper[j] - self.lower[j]) > room:
                    if not self.limit_term(j, a, self.lower[j] if a > 0.0 else self.upper[j], room):
                        return False
        return True

    def limit_term(self, j: int, a: float, origin: float, room: float) -> bool:
        """Applies a·(xⱼ − origin) ≤ room."""
        sign = 1.0 if a > 0.0 else -1.0
        move = room / abs(a)
        # An upper bound on sign·xⱼ, beside the old one and the opposite one.
        new = sign * origin + move + 2.0 * EPSILON * (abs(origin) + abs(move)) + UNDERFLOW
        old = self.upper[j] if a > 0.0 else -self.lower[j]
        opposite = self.lower[j] if a > 0.0 else -self.upper[j]
        if not abs(new) < LARGEST_WHOLE:
            return True
        if self.integer[j]:
            new = math.floor(new)
        if new >= opposite and old < INFINITY:
            if old - new <= PROGRESS * min(old - opposite, max(abs(old), 1.0)) + NOISE * max(abs(old), 1.0):
                return True
        return self.restrict(j, -INFINITY, new) if a > 0.0 else self.restrict(j, -new, INFINITY)

    def dual_bound(self, y: Any, cost_weight: float) -> float:
        """A lower bound on cost_weight·cᵀx, which is 1 or 0, from any multipliers (Neumaier and Shcherbina)."""
        for j in range(self.columns):
            self.reduced[j] = 0.0
            self.error[j] = 0.0
        total, size, lost = 0.0, 0.0, 0.0
        terms = 4
        for i in range(self.rows + 1):
            multiplier = -cost_weight
            if i < self.rows:
                multiplier = y[i]
                side = self.row_lower[i] if multiplier > 0.0 else self.row_upper[i]
                if not (SMALLEST < abs(multiplier) < LARGEST and abs(side) < INFINITY):
                    continue
                total += multiplier * side
                size += abs(multiplier * side)
                terms += 1
            self.work += self.start[i + 1] - self.start[i]
            for k in range(self.start[i], self.start[i + 1]):
                product = multiplier * self.value[k]
                self.reduced[self.index[k]] -= product
                self.error[self.index[k]] += abs(product)
        for j in range(self.columns):
            if self.error[j] == 0.0:
                continue
            self.error[j] *= (self.column_start[j + 1] - self.column_start[j] + 2) * EPSILON
            reduced = self.reduced[j]
            bound = self.lower[j] if reduced > 0.0 else self.upper[j]
            # Where the sign of the reduced cost is in doubt, either bound may be the one that counts.
            reach = abs(bound) if abs(reduced) > self.error[j] else max(abs(self.lower[j]), abs(self.upper[j]))
            if reach == INFINITY:
                return -INFINITY
            if reach > 0.0:
                total += reduced * bound
                size += abs(reduced * bound)
                lost += self.error[j] * reach
                terms += 1
        total -= lost + terms * EPSILON * (size + lost) + UNDERFLOW
        return total if abs(total) < INFINITY else -INFINITY

    def fix_by_reduced_costs(self, bound: float) -> None:
        """After `dual_bound` gave a bound within the cutoff: limits how far each integer can leave its best end."""
        room = (self.row_upper[self.rows] - bound) * (1.0 + 4.0 * EPSILON)
        if not room < LARGEST:
            return
        for j in range(self.columns):
            price = abs(self.reduced[j]) - self.error[j]
            if self.integer[j] and price > 0.0 and price * (self.upper[j] - self.lower[j]) > room:
                self.limit_term(
                    j,
                    price if self.reduced[j] > 0.0 else -price,
                    self.lower[j] if self.reduced[j] > 0.0 else self.upper[j],
                    room,
                )
