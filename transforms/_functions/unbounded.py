"""Finds the variable whose missing bound leaves an argument unbounded."""

from __future__ import annotations

import bisect
import math

from linform.transforms._errors import InvalidValueError
from linform.transforms._functions.emitter import Emitter
from linform.transforms._names import Names


def finite_bound(out: Emitter, names: Names, user: int, argument: int, upper: bool, reason: str = "") -> float:
    """The greatest or least value of an argument, for a big-M of the function in column `user`."""
    bound = out.greatest(argument) if upper else out.least(argument)
    if math.isfinite(bound):
        return bound
    column, upper = _culprit(out, argument, upper)
    raise InvalidValueError(
        f"{names.column(user)} needs a big-M{reason}. That comes from bounds and is never guessed, and the variable "
        f"{names.column(column)} has no {'upper' if upper else 'lower'} bound: give it one with "
        f"{'ub' if upper else 'lb'}=, as tight as you know it."
    )


def _culprit(out: Emitter, argument: int, upper: bool) -> tuple[int, bool]:
    table = out.table
    while True:
        columns, values = table.expanded_argument(argument)
        terms = zip(columns.tolist(), ((values > 0) == upper).tolist(), strict=True)
        column, upper = max(terms, key=lambda term: abs((out.upper if term[1] else out.lower)[term[0]]))
        function = bisect.bisect_left(table.column, column)
        if function == len(table.column) or table.column[function] != column:
            return column, upper
        arguments = range(table.first[function], table.first[function + 1])
        argument = max(arguments, key=out.greatest) if upper else arguments[0]
