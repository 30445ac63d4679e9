"""Discrete structure as choices: a binary column whose value, 0 or 1, imposes one of two lists of bounds.

No row ties the binary to those bounds, so there is no big-M. An indicator's binary is the model's own. Any other is a
helper that is in no row, and whose relaxed value only says which list is nearer to being met. To the branching rules,
the dives and the neighbourhoods, a choice that the relaxed point leaves unmade is then just a fractional column.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.problem import literal_bounds
from linform.transforms._forms import General
from linform.transforms._types import Floats, Indices, Integers, Mask


@dataclass(frozen=True)
class Choices:
    """If columns[k] has the value s, then literals[e] ≥ values[e] for each entry e in start[k, s]:end[k, s].

    Lists may overlap, so that all the ways to split a set share one entry for each bound.
    """

    columns: Integers
    is_helper: Mask
    start: Integers
    end: Integers
    literals: Integers
    values: Floats

    def imposed(self, x: Floats) -> Mask:
        """The entries that the binaries impose. NaN marks a binary that is still open."""
        made, size = np.rint(x[self.columns])[:, None] == np.arange(2), len(self.literals) + 1
        opened = np.bincount(self.start[made], minlength=size) - np.bincount(self.end[made], minlength=size)
        return np.cumsum(opened)[:-1] > 0

    def bounds(self, lp: General, x: Floats) -> tuple[Floats, Floats]:
        """The problem's lower and upper bounds, with those that the binaries impose. They may cross."""
        bounds, imposed = literal_bounds(lp), self.imposed(x)
        np.maximum.at(bounds, self.literals[imposed], self.values[imposed])
        return bounds[::2] + 0.0, 0.0 - bounds[1::2]

    def locks(self, columns: int) -> Indices:
        """For each literal, whether a choice may break when it grows."""
        locks = np.zeros(2 * columns, np.int32)
        locks[self.literals ^ 1] = 1
        locks[2 * self.columns[(self.end > self.start)[:, 1]]] = 1
        locks[2 * self.columns[(self.end > self.start)[:, 0]] + 1] = 1
        return locks

    def nearest(self, x: Floats) -> Floats:
        """The point with each helper at the value whose bounds it misses by less."""
        misses = np.maximum(self.values - _literal_values(x, self.literals), 0.0)
        total, point = np.append(0.0, np.cumsum(misses)), x.copy()
        distances = (total[self.end] - total[self.start])[self.is_helper]
        point[self.columns[self.is_helper]] = np.heaviside(distances[:, 0] - distances[:, 1], 0.0)
        return point

    def carried(self, lp: General, sources: Integers, fixed: Floats) -> tuple[General, Choices | None] | None:
        """The choices that are open in a reduced problem, and that problem with the bounds of the others.

        `sources` are the columns that it has kept, and `fixed` holds the values of the rest. None if no point is left.
        """
        places = np.full(len(fixed), -1)
        places[sources] = np.arange(len(sources))
        lower, upper = fixed.copy(), fixed.copy()
        lower[sources], upper[sources] = lp.lb, lp.ub
        bounds = np.column_stack([lower, -upper]).ravel()
        # Presolve leaves rounding error in a bound, which must not rule out a value that is just beyond it.
        highest = -bounds[self.literals ^ 1]
        within = self.values - highest <= parameters.CHOICE_ROUND_OFF * np.maximum(np.abs(self.values), 1.0)
        values = np.where(within, np.minimum(self.values, highest), self.values)
        imposed = self.imposed(np.where(lower == upper, lower, np.nan))
        np.maximum.at(bounds, self.literals[imposed], values[imposed])
        if (bounds[::2] > -bounds[1::2]).any():
            return None
        lp = lp._replaced(lb=bounds[::2][sources] + 0.0, ub=0.0 - bounds[1::2][sources])
        needed = values > bounds[self.literals]
        before = np.append(0, np.cumsum(needed))
        start, end = before[self.start], before[self.end]
        is_open = (lower < upper)[self.columns] & (end > start).any(axis=1)
        if not is_open.any():
            return lp, None
        columns, literals = places[self.columns[is_open]], self.literals[needed]
        # A bound that a removed column misses becomes one that no binary can meet.
        kept = places[literals >> 1] >= 0
        literals = np.where(kept, 2 * places[literals >> 1] + (literals & 1), 2 * columns[0])
        values = np.where(kept, values[needed], 2.0)
        return lp, Choices(columns, self.is_helper[is_open], start[is_open], end[is_open], literals, values)


def _literal_values(x: Floats, literals: Integers) -> Floats:
    values: Floats = np.where(literals & 1, -x[literals >> 1], x[literals >> 1])
    return values
