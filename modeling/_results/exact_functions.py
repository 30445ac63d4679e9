"""The columns that are functions of earlier columns, in rational arithmetic: their values and their bounds."""

from __future__ import annotations

import bisect
import heapq
import math

import numpy as np

from linform.backends._proof.rational import Number, Numbers, rationals
from linform.transforms._functions import kinds
from linform.transforms._functions.table import Table


class RationalTable:
    """A Table with exact numbers. A function that has no value has None."""

    def __init__(self, table: Table) -> None:
        self.column, self.kind, self.first = table.column, table.kind, table.first
        self.start, self.index = table.start, table.index
        self.value, self.constant = rationals(np.asarray(table.value)), rationals(np.asarray(table.constant))
        self.cancelling = table.cancelling
        # The argument of each column that is a partial sum.
        self.sums = {column: arguments[0] for column, kind, arguments in self.functions() if kind == kinds.SUM}

    def terms(self, argument: int) -> list[tuple[int, Number]]:
        """Where terms may cancel between partial sums, those are written out."""
        terms = [(self.index[k], self.value[k]) for k in range(self.start[argument], self.start[argument + 1])]
        return self.expanded(dict(terms)) if argument in self.cancelling else terms

    def expanded(self, weights: dict[int, Number]) -> list[tuple[int, Number]]:
        waiting = sorted(-column for column in weights if column in self.sums)
        while waiting:
            column = -heapq.heappop(waiting)
            weight = weights.pop(column)
            for inner, value in self.terms(self.sums[column]) if weight else ():
                if inner not in weights and inner in self.sums:
                    heapq.heappush(waiting, -inner)
                weights[inner] = weights.get(inner, 0) + weight * value
        return [(column, weight) for column, weight in weights.items() if weight]

    def argument_value(self, argument: int, x: Numbers) -> Number | None:
        terms = self.terms(argument)
        # The constant is NaN if a parameter in the argument has no value.
        if self.constant[argument] != self.constant[argument] or any(x[column] is None for column, _ in terms):
            return None
        return sum((value * x[column] for column, value in terms), self.constant[argument])

    def argument_bound(self, argument: int, along: Numbers, against: Numbers) -> Number:
        """The least value when given (lower, upper) bounds of the columns, the greatest when given (upper, lower)."""
        total = self.constant[argument]
        for column, value in self.terms(argument):
            bound = along[column] if value > 0 else against[column]
            if not isinstance(bound, float):
                total += value * bound
            elif value:
                return bound if value > 0 else -bound
        return total

    def functions(self) -> list[tuple[int, int, range]]:
        """The column, the kind and the arguments of each."""
        return [
            (self.column[f], self.kind[f], range(self.first[f], self.first[f + 1])) for f in range(len(self.column))
        ]

    def evaluate(self, x: Numbers) -> None:
        for column, kind, arguments in self.functions():
            if kind >= kinds.IMPLICATION:
                continue
            values = [self.argument_value(argument, x) for argument in arguments]
            x[column] = None if any(value is None for value in values) else _value(kind, values)

    def bound(self, lower: Numbers, upper: Numbers) -> None:
        for column, kind, arguments in self.functions():
            if kind == kinds.PIECEWISE:
                ordinates = self.constant[arguments.stop - len(arguments) // 2 : arguments.stop]
                lower[column], upper[column] = min(ordinates), max(ordinates)
            elif kind < kinds.RATIO:
                least = max(self.argument_bound(argument, lower, upper) for argument in arguments)
                lower[column] = max(least, 0 if kind == kinds.ABSOLUTE else -math.inf)
                upper[column] = max(self.argument_bound(argument, upper, lower) for argument in arguments)


def _value(kind: int, values: list[Number]) -> Number | None:
    if kind == kinds.RATIO:
        return values[0] / values[1] if values[1] else None
    if kind != kinds.PIECEWISE:
        return max(values)
    at, count = values[0], len(values) // 2
    xs, ys = values[1 : 1 + count], values[1 + count :]
    if not xs[0] <= at <= xs[-1]:
        return None
    k = bisect.bisect_left(xs, at, lo=1)
    return ys[k - 1] + (at - xs[k - 1]) * (ys[k] - ys[k - 1]) / (xs[k] - xs[k - 1])
