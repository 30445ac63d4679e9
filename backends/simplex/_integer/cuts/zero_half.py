"""Zero-half cuts: half the sum of some rows, rounded. Odd cycles are a case.

Measure every variable, the rows' activities too, from its nearest bound, and read the rows modulo 2. A sum of rows with
an odd constant needs one of its odd variables to be at least 1, so it gives a cut if their distances add up to less.
Gaussian elimination seeks such sums by cancelling the furthest variables first. It only proposes the rows: the cut is
derived from their true sum, like any other rounding.
"""

import math
from typing import Any

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import doubled, floats, indices, ranked
from linform.backends.simplex._integer.cuts.rounding import RoundingCuts


class ZeroHalf:
    """Holds for one relaxed point. A *sum* is a parity and the ranks of its odd variables, in rising order."""

    def __init__(self, rounding: RoundingCuts) -> None:
        self.rounding = rounding
        self.knapsack = self.rounding.knapsack
        size = self.knapsack.columns + self.knapsack.rows
        distance = np.minimum(self.knapsack.distance[::2], self.knapsack.distance[1::2])
        # The variables from the furthest down, each one's rank among them, and the distance at each rank.
        self.variable = ranked(distance, size)
        self.rank = indices(size)
        np.asarray(self.rank)[np.asarray(self.variable)] = np.arange(size)
        self.distance = distance[np.asarray(self.variable)]
        # For each rank, the stored sum that begins with it, if its length is not zero.
        self.start = indices(size)
        self.length = indices(size)
        self.parity = indices(size)
        self.entries = indices(2 * parameters.LONGEST_PARITY)
        self.used = 0
        self.sum = indices(2 * parameters.LONGEST_PARITY)
        self.merged = indices(2 * parameters.LONGEST_PARITY)
        self.terms = 0
        self.odd = 0

    def separate(self, noise: Any, work: float) -> None:
        """Takes the rows by their slack, and then by their length times their noise."""
        knapsack = self.knapsack
        work += knapsack.work
        promise = floats(knapsack.rows)
        for row in range(knapsack.rows):
            slack = knapsack.slack(knapsack.columns + row)
            if slack < parameters.PARITY_DISTANCE and self._read(row) and (self.terms > 1 or self.odd):
                promise[row] = 1.0 / (slack + parameters.OFF_BOUND * self.terms * noise[row])
        order = ranked(promise, knapsack.rows)
        for place in range(knapsack.rows):
            if promise[order[place]] == 0.0 or knapsack.work > work:
                break
            self._read(order[place])
            self._reduce()

    def _read(self, row: int) -> bool:
        """Makes the row the current sum. False if it is not whole, apart from the variables on their bounds."""
        knapsack = self.knapsack
        own = knapsack.columns + row
        constant = knapsack.nearest_bound(own)
        self.sum[0] = self.rank[own]
        self.terms = 1
        for k in range(knapsack.row_start[row], knapsack.row_start[row + 1]):
            knapsack.work += parameters.ROUNDING_CHARGE
            column, value = knapsack.row_index[k], knapsack.row_value[k]
            bound = knapsack.nearest_bound(column)
            if abs(bound) > parameters.HUGE:
                return False
            constant -= value * bound
            if abs(knapsack.x[column] - bound) <= parameters.OFF_BOUND:
                continue
            if not knapsack.whole[column] or value != math.floor(value) or self.terms == parameters.LONGEST_PARITY:
                return False
            if 0.5 * value != math.floor(0.5 * value):
                place = self.terms
                while place and self.sum[place - 1] > self.rank[column]:
                    self.sum[place] = self.sum[place - 1]
                    place -= 1
                self.sum[place] = self.rank[column]
                knapsack.work += self.terms - place
                self.terms += 1
        if not abs(constant) < parameters.LARGEST_DIVIDED_MAGNITUDE or constant != math.floor(constant):
            return False
        self.odd = 0.5 * constant != math.floor(0.5 * constant)
        return True

    def _reduce(self) -> None:
        """Cancels the first variable of the sum, again and again, until it gives a cut or no stored sum can."""
        while 0 < self.terms <= parameters.LONGEST_PARITY:
            if self.odd and self._is_near():
                self._emit()
                return
            first = self.sum[0]
            if self.distance[first] <= parameters.OFF_BOUND:
                return
            start, length, parity = self.start[first], self.length[first], self.parity[first]
            # Keeping the shorter of the two makes later sums short, and their cuts sparse.
            if length == 0 or self.terms < length:
                self._store()
            if length == 0:
                return
            self._add(start, start + length)
            self.odd ^= parity

    def _is_near(self) -> bool:
        total = 0.0
        for k in range(self.terms):
            total += self.distance[self.sum[k]]
            if total >= parameters.PARITY_DISTANCE:
                return False
        return True

    def _store(self) -> None:
        if self.used + self.terms > self.entries.shape[0]:
            self.entries = doubled(self.entries)
        first = self.sum[0]
        self.start[first], self.length[first], self.parity[first] = self.used, self.terms, self.odd
        for k in range(self.terms):
            self.entries[self.used + k] = self.sum[k]
        self.used += self.terms

    def _add(self, entry: int, end: int) -> None:
        """Adds stored entries to the sum, where two of a kind cancel."""
        self.knapsack.work += parameters.TEST_CHARGE * (self.terms + end - entry)
        k = 0
        count = 0
        while k < self.terms or entry < end:
            if entry == end or (k < self.terms and self.sum[k] < self.entries[entry]):
                self.merged[count] = self.sum[k]
                count += 1
                k += 1
            elif k == self.terms or self.entries[entry] < self.sum[k]:
                self.merged[count] = self.entries[entry]
                count += 1
                entry += 1
            else:
                k += 1
                entry += 1
        for k in range(count):
            self.sum[k] = self.merged[k]
        self.terms = count

    def _emit(self) -> None:
        knapsack = self.knapsack
        knapsack.clear()
        for k in range(self.terms):
            variable = self.variable[self.sum[k]]
            if variable >= knapsack.columns:
                knapsack.add_row(variable - knapsack.columns, knapsack.tight_side(variable))
        if knapsack.rewrite(1.0, False):
            self.rounding.emit(2.0)
