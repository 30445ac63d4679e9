"""Finds the variable whose missing bound leaves an argument unbounded."""

from __future__ import annotations

import bisect

from linform.transforms._functions.emitter import Emitter
from linform.transforms._names import Names


def cause(out: Emitter, names: Names, user: int, argument: int, upper: bool, reason: str = "") -> tuple[str, str, str]:
    """Why the function in column `user` has no big-M for a side of an argument, as `missing_bound` takes it."""
    column, upper = _culprit(out, argument, upper)
    return f"{names.column(user)} needs a big-M{reason}", names.column(column), "ub" if upper else "lb"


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
