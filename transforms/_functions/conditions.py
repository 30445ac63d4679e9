"""Collects the sets and the indicators among the rows that the rules emit, and puts them on the lowered problem."""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from linform.transforms._discrete.propagation import implied_bounds, rounded_up
from linform.transforms._discrete.structure import Discrete, Indicators, Semis, Sets
from linform.transforms._forms import General
from linform.transforms._functions import kinds
from linform.transforms._functions.emitter import Emitter
from linform.transforms._functions.table import Table
from linform.transforms._functions.unbounded import cause
from linform.transforms._names import Names
from linform.transforms._types import Floats, Integers, Mask

# The share of its largest term that interval arithmetic through nested functions may lose.
INTERVAL_ERROR = 1e-12
# An error names one missing bound, and finding each takes time.
MOST_CAUSES = 4
NOT_CONVEX = ", because it is not used convexly"


class Indicator(NamedTuple):
    """The emitter's row holds if the switch has the value."""

    row: int
    switch: int
    value: int
    # The function that it belongs to. The row has the terms of the argument; for a maximum, the function less those.
    function: int
    argument: int
    of_maximum: bool
    # The range of the row's terms within the variables' own bounds.
    least: float = -math.inf
    greatest: float = math.inf


@dataclass
class Conditions:
    table: Table
    names: Names
    # For each of the problem's columns, whether it is a variable, and whether it is integer.
    live: Mask
    integer: Mask
    indicators: list[Indicator] = field(default_factory=list)
    sets: list[tuple[int, int, Integers, Floats]] = field(default_factory=list)
    # Whether the variables' own bounds give every indicator its big-M. `attached` finds that out.
    from_bounds: bool = True

    def add_set(self, out: Emitter, kind: int, arguments: range) -> None:
        """A variable that was removed has left the set, so those beside it are neighbours."""
        table = self.table
        members = np.asarray(table.index[table.start[arguments.start] : table.start[arguments.stop]])
        weights = np.array(table.constant[arguments.start : arguments.stop], dtype=np.float64)
        kept = self.live[members]
        self.sets.append((len(out.row_lower), 1 if kind == kinds.SOS1 else 2, members[kept], weights[kept]))
        out.open(-math.inf, math.inf)
        out.close()

    def attached(self, lp: General, semis: Semis, columns: Integers, rows: Integers) -> General:
        """`columns` says which column each of lp's was, and `rows` where each of the emitter's rows is in lp."""
        if not (len(semis.columns) or self.sets or self.indicators):
            return lp
        places = np.full(max(len(self.live), columns.max(initial=-1) + 1), -1)
        places[columns] = np.arange(len(columns))
        sets = Sets.of(self.sets)
        sets = sets._replace(rows=rows[sets.rows], members=places[sets.members])
        semis = semis._replace(columns=places[semis.columns])
        if not self.indicators:
            return lp._replaced(_discrete=Discrete(semis, sets))
        emitted, switches, values, *_, least, greatest = map(np.array, zip(*self.indicators, strict=True))
        own = rows[emitted]
        indicators = Indicators(own, places[switches], values, lp.row_lb[own], lp.row_ub[own], least, greatest)
        row_lb, row_ub = lp.row_lb.copy(), lp.row_ub.copy()
        row_lb[own], row_ub[own] = -np.inf, np.inf
        lp = lp._replaced(row_lb=row_lb, row_ub=row_ub)
        self.from_bounds = not _lacking(indicators).any()
        causes = {} if self.from_bounds else self._bound_by_rows(lp, indicators)
        return lp._replaced(_discrete=Discrete(semis, sets, indicators, causes))

    def _bound_by_rows(self, lp: General, indicators: Indicators) -> dict[tuple[int, bool], tuple[str, str, str]]:
        """Fills in the ranges that are missing from the bounds that lp's rows imply. Returns why any is still so."""
        table, names, count = self.table, self.names, np.count_nonzero(self.live)
        lower, upper = np.zeros((2, len(self.live)))
        lower[self.live], upper[self.live] = (bounds[:count] for bounds in implied_bounds(lp))
        tight = Emitter(table, np.zeros(len(lower), dtype=np.int8), lower, upper)
        table.bound(lower, upper)
        sizes = np.abs(np.concatenate([lower, upper, table.constant]))
        error = INTERVAL_ERROR * sizes[np.isfinite(sizes)].max() * np.abs(table.value).max(initial=1.0)
        for place in np.flatnonzero(_lacking(indicators).any(axis=0)).tolist():
            each = self.indicators[place]
            constant = table.constant[each.argument]
            least, greatest = tight.least(each.argument) - constant, tight.greatest(each.argument) - constant
            if each.of_maximum:
                least, greatest = -math.inf, upper[each.function] - least
            below, above = rounded_up(np.array([error - least, error + greatest]))
            indicators.least[place], indicators.greatest[place] = max(each.least, -below), min(each.greatest, above)
        causes = {}
        for is_upper, place in itertools.islice(np.argwhere(_lacking(indicators)).tolist(), MOST_CAUSES):
            each = self.indicators[place]
            argument, side = each.argument, bool(is_upper)
            if each.of_maximum and math.isinf(upper[each.function]):
                function = int(np.searchsorted(table.column, each.function))
                argument = max(range(table.first[function], table.first[function + 1]), key=tight.greatest)
            elif each.of_maximum:
                side = False
            reason = NOT_CONVEX if each.of_maximum else ""
            causes[int(indicators.rows[place]), bool(is_upper)] = cause(
                tight, names, each.function, argument, side, reason
            )
        return causes


def _lacking(indicators: Indicators) -> Mask:
    """Which lower sides, and which upper ones, have no big-M."""
    return np.isfinite([indicators.lower, indicators.upper]) & np.isinf([indicators.least, indicators.greatest])
