"""Collects the rows and columns that stand in for functions, and works out what each function needs.

A function's column h need not equal the function f. Where the solver could gain only by understating it, h ≥ f is
enough (NOT_UNDER); where only by overstating it, h ≤ f (NOT_OVER). Each row that is closed marks the needs of the
columns in it, so taking functions from the last to the first carries the needs through any nesting.
"""

from __future__ import annotations

from array import array
from typing import Any

from linform.transforms._functions import kinds
from linform.transforms._functions.table import NEEDS_CANCEL, Table

INFINITY = float("inf")
SUM = kinds.SUM
USED, NOT_UNDER, NOT_OVER = 1, 2, 4


class Emitter:
    def __init__(self, table: Table, needs: Any, lower: Any, upper: Any) -> None:
        self.table = table
        self.needs = needs
        # Bounds on the true value of every variable; and of every function, once a first bound is asked for.
        self.lower = lower
        self.upper = upper
        self.bounded = False
        self.start = array("q", [0])
        self.index = array("i")
        self.value = array("d")
        self.row_lower = array("d")
        self.row_upper = array("d")
        # New columns all lie in [0, 1].
        self.integer = array("b")
        self.constant = 0.0
        self.sides = 0

    def bound(self) -> None:
        if not self.bounded:
            self.table.bound(self.lower, self.upper)
            self.bounded = True

    def least(self, argument: int) -> float:
        self.bound()
        return self.table.argument_bound(argument, self.lower, self.upper)

    def greatest(self, argument: int) -> float:
        self.bound()
        return self.table.argument_bound(argument, self.upper, self.lower)

    def new_column(self, integer: bool) -> int:
        self.integer.append(integer)
        return len(self.needs) + len(self.integer) - 1

    def open(self, lower: float, upper: float) -> None:
        """Begins the row lower ≤ … ≤ upper."""
        self.row_lower.append(lower)
        self.row_upper.append(upper)
        self.constant = 0.0
        self.sides = (NOT_UNDER if upper < INFINITY else 0) | (NOT_OVER if lower > -INFINITY else 0)

    def term(self, column: int, coefficient: float) -> None:
        self.index.append(column)
        self.value.append(coefficient)
        if column < len(self.needs):
            self.mark(column, coefficient, self.sides)

    def argument(self, argument: int, factor: float) -> None:
        table, sides = self.table, self.sides
        self.constant += factor * table.constant[argument]
        if self.needs_cancel(argument):
            self.require(argument, factor, sides)
            self.sides = 0
        for position in range(table.start[argument], table.start[argument + 1]):
            self.term(table.index[position], factor * table.value[position])
        self.sides = sides

    def close(self) -> None:
        if self.constant:
            self.row_lower[len(self.row_lower) - 1] -= self.constant
            self.row_upper[len(self.row_upper) - 1] -= self.constant
        self.start.append(len(self.index))

    def require(self, argument: int, factor: float, needs: int) -> None:
        """Marks the columns of factor·argument, which has these needs, without adding a row."""
        table = self.table
        if needs and self.needs_cancel(argument):
            for column, value in zip(*table.expanded_argument(argument), strict=True):
                self.mark(column, factor * value, needs)
            needs = 0
        for position in range(table.start[argument], table.start[argument + 1]):
            self.mark(table.index[position], factor * table.value[position], needs)

    def skip_sums(self, function: int) -> int:
        """Passes on the needs of the partial sums from this function backwards. Returns the first that is none."""
        table = self.table
        while function >= 0 and table.kind[function] == SUM:
            needs = self.needs[table.column[function]]
            if needs:
                self.require(table.first[function], 1.0, needs & (NOT_UNDER | NOT_OVER))
            function -= 1
        return function

    def needs_cancel(self, argument: int) -> bool:
        return bool(self.table.cancelling) and self.table.cancelling.get(argument) == NEEDS_CANCEL

    def mark(self, column: int, coefficient: float, needs: int) -> None:
        if coefficient == 0.0:
            needs = 0
        elif coefficient < 0.0 and (needs == NOT_UNDER or needs == NOT_OVER):
            needs = NOT_UNDER + NOT_OVER - needs
        self.needs[column] |= USED | needs
