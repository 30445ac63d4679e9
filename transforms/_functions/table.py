"""Columns that are functions of earlier columns: their true values, and their bounds by interval arithmetic."""

from __future__ import annotations

import heapq
import math
from typing import Any

import numpy as np

from linform.transforms._functions import kinds
from linform.transforms._types import Codes, Floats, Indices

INFINITY = float("inf")
NOT_A_NUMBER = float("nan")
ABSOLUTE = kinds.ABSOLUTE
PIECEWISE = kinds.PIECEWISE
SUM = kinds.SUM
RATIO = kinds.RATIO
IMPLICATION = kinds.IMPLICATION
# A value is known to this share of its terms: a denominator within it is zero, and a condition within it of 1 holds.
NEGLIGIBLE = 1e-9
# A solver may leave the argument of a piecewise function this far outside its breakpoints, and it still has a value.
OVERHANG = 1e-6
# Times a larger coefficient, the slack that solvers allow an integer variable is no longer near a whole number.
LARGEST_WHOLE = 1e3
# What terms that cancel between partial sums would spoil: an argument's bounds, or also the needs of functions in it.
BOUNDS_CANCEL, NEEDS_CANCEL = 1, 2


class Table:
    """Function f defines column[f] from the arguments first[f] to first[f + 1], as kinds.py lists them.

    Argument a is constant[a] + Σ value·x[index] over start[a] to start[a + 1]. Every parameter is a memoryview.
    """

    def __init__(self, column: Any, kind: Any, first: Any, start: Any, index: Any, value: Any, constant: Any) -> None:
        self.column = column
        self.kind = kind
        self.first = first
        self.start = start
        self.index = index
        self.value = value
        self.constant = constant
        # The arguments that must be written out to be bounded, each with BOUNDS_CANCEL or NEEDS_CANCEL.
        self.cancelling: dict[int, int] = {}

    def sum_at(self, column: int) -> int:
        """The argument of the partial sum in this column; −1 if it is anything else."""
        low, high = 0, len(self.column)
        while low < high:
            middle = (low + high) >> 1
            if self.column[middle] < column:
                low = middle + 1
            else:
                high = middle
        if low < len(self.column) and self.column[low] == column and self.kind[low] == SUM:
            return self.first[low]  # type: ignore[no-any-return]
        return -1

    def expanded(self, columns: Indices, values: Floats) -> tuple[Indices, Floats]:
        """Canonical terms with each partial sum written out. Taking the last first visits each only once."""
        weights = dict(zip(columns.tolist(), values.tolist(), strict=True))
        waiting = [-each for each in reversed(weights) if self.sum_at(each) >= 0]
        heapq.heapify(waiting)
        while waiting:
            column = -heapq.heappop(waiting)
            weight, argument = weights.pop(column), self.sum_at(column)
            if weight == 0.0:
                continue
            for position in range(self.start[argument], self.start[argument + 1]):
                column = self.index[position]
                if column not in weights and self.sum_at(column) >= 0:
                    heapq.heappush(waiting, -column)
                weights[column] = weights.get(column, 0.0) + weight * self.value[position]
        columns, values = np.fromiter(weights, np.int32, len(weights)), np.fromiter(weights.values(), np.float64)
        order = np.argsort(columns, kind="stable")
        order = order[values[order] != 0]
        return columns[order], values[order]

    def expanded_argument(self, argument: int) -> tuple[Indices, Floats]:
        span = slice(self.start[argument], self.start[argument + 1])
        return self.expanded(np.asarray(self.index)[span], np.asarray(self.value)[span])

    def mark_integers(self, integer: Codes) -> None:
        """Sets the flag of each partial sum that is a whole number whenever the flagged columns are."""
        for function in range(len(self.column)):
            if self.kind[function] == SUM:
                argument = self.first[function]
                whole = self.start[argument] < self.start[argument + 1]
                for position in range(self.start[argument], self.start[argument + 1]):
                    value = abs(self.value[position])
                    if not integer[self.index[position]] or value > LARGEST_WHOLE or value != math.floor(value):
                        whole = False
                integer[self.column[function]] = whole

    def argument_value(self, argument: int, x: Floats) -> float:
        total: float = self.constant[argument]
        for position in range(self.start[argument], self.start[argument + 1]):
            total += self.value[position] * x[self.index[position]]
        return total

    def argument_size(self, argument: int, sizes: Floats) -> float:
        """The largest term, which is what the rounding error of the argument's value is relative to."""
        size: float = abs(self.constant[argument])
        for position in range(self.start[argument], self.start[argument + 1]):
            size = max(size, abs(self.value[position]) * sizes[self.index[position]])
        return size

    def argument_bound(self, argument: int, along: Floats, against: Floats) -> float:
        """The least value when given (lower, upper) bounds of the columns, the greatest when given (upper, lower)."""
        total: float = self.constant[argument]
        if self.cancelling and argument in self.cancelling:
            columns, values = self.expanded_argument(argument)
            ends = np.where(values > 0.0, np.asarray(along)[columns], np.asarray(against)[columns])
            return total + float(values @ ends)
        for position in range(self.start[argument], self.start[argument + 1]):
            value = self.value[position]
            total += value * (along[self.index[position]] if value > 0.0 else against[self.index[position]])
        return total

    def evaluate(self, x: Floats, sizes: Floats) -> None:
        """Fills in each function's value, NaN where it has none, and the size that its error is relative to."""
        for function in range(len(self.column)):
            first, end, kind = self.first[function], self.first[function + 1], self.kind[function]
            result = self.argument_value(first, x)
            size = self.argument_size(first, sizes)
            if kind == RATIO:
                denominator = self.argument_value(first + 1, x)
                is_zero = abs(denominator) <= NEGLIGIBLE * self.argument_size(first + 1, sizes)
                result = NOT_A_NUMBER if is_zero else result / denominator
            elif kind == IMPLICATION:
                activity = self.argument_value(first + 1, x)
                excess = max(self.constant[first + 2] - activity, activity - self.constant[first + 3])
                result = excess if result > 1.0 - NEGLIGIBLE else -INFINITY
                size = self.argument_size(first + 1, sizes)
            elif kind > IMPLICATION:
                result = size = 0.0
            elif kind == SUM:
                size = 0.0
                for position in range(self.start[first], self.start[first + 1]):
                    size += abs(self.value[position]) * sizes[self.index[position]]
            elif kind == PIECEWISE:
                result = self.interpolate(first + 1, (end - first) // 2, result, OVERHANG + NEGLIGIBLE * size)
                size = max(size, abs(result))
            else:
                for argument in range(first + 1, end):
                    other = self.argument_value(argument, x)
                    if other > result or math.isnan(other):
                        result = other
                    size = max(size, self.argument_size(argument, sizes))
            x[self.column[function]] = result
            sizes[self.column[function]] = size

    def interpolate(self, first: int, count: int, at: float, tolerance: float) -> float:
        if not self.constant[first] - tolerance <= at <= self.constant[first + count - 1] + tolerance:
            return NOT_A_NUMBER
        point = first
        while point < first + count - 2 and at > self.constant[point + 1]:
            point += 1
        share: float = (at - self.constant[point]) / (self.constant[point + 1] - self.constant[point])
        left: float = self.constant[point + count]
        right: float = self.constant[point + count + 1]
        return right if share == 1.0 else left + share * (right - left)

    def bound(self, lower: Floats, upper: Floats) -> None:
        """Fills in bounds on each function's true value from the bounds of the variables."""
        for function in range(len(self.column)):
            first, end, kind = self.first[function], self.first[function + 1], self.kind[function]
            if kind >= RATIO:
                continue
            least = greatest = -INFINITY
            if kind == PIECEWISE:
                least = INFINITY
                for argument in range(end - (end - first) // 2, end):
                    least = min(least, self.constant[argument])
                    greatest = max(greatest, self.constant[argument])
            else:
                for argument in range(first, end):
                    least = max(least, self.argument_bound(argument, lower, upper))
                    greatest = max(greatest, self.argument_bound(argument, upper, lower))
            lower[self.column[function]] = max(least, 0.0) if kind == ABSOLUTE else least
            upper[self.column[function]] = greatest
