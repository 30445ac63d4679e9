"""The structure as choices between bounds: zero or the range, which members of a set to zero, a row on or off.

`restricted` makes every choice as a point does, and `branches` splits one that a point leaves unmade.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from linform.transforms._discrete.structure import Discrete, Semis, Sets
from linform.transforms._forms import General
from linform.transforms._types import Floats, Integers, Mask


class Violations(NamedTuple):
    """How far a point is from meeting each semicontinuous column, each set and each indicator."""

    semis: Floats
    sets: Floats
    indicators: Floats


def violations(lp: General, x: Floats) -> Violations:
    discrete = lp._discrete or Discrete()
    semis, sets, indicators = discrete.semis, discrete.sets, discrete.indicators
    activity, on = lp.A[indicators.rows] @ x, np.rint(x[indicators.columns]) == indicators.values
    excess = np.maximum(np.maximum(indicators.lower - activity, activity - indicators.upper), 0.0)
    off_range = np.minimum(np.abs(x[semis.columns]), _distances(semis, x))
    return Violations(off_range, _strays(sets, np.abs(x)), np.where(on, excess, 0.0))


def restricted(lp: General, x: Floats, ray: Floats | None = None) -> General:
    """The plain problem, of the same shape, in which each choice is the one nearest to x, or to a ray from it."""
    if (discrete := lp._discrete) is None:
        return lp
    semis, sets, indicators = discrete.semis, discrete.sets, discrete.indicators
    sizes = np.abs(x) if ray is None else np.abs(x) + np.abs(ray)
    in_range = _distances(semis, x) <= sizes[semis.columns]
    switches = np.rint(x[indicators.columns])
    on = switches == indicators.values
    zero = np.append(semis.columns[~in_range], sets.members[~_heaviest_windows(sets, sizes)])
    lp = _within(_within(lp._replaced(_discrete=None), zero, 0.0, 0.0), *semis.only(in_range))
    lp = _within(lp, indicators.columns, switches, switches)
    return _rows_within(lp, indicators.rows[on], indicators.lower[on], indicators.upper[on])


def branches(lp: General, x: Floats, ray: Floats | None = None) -> list[General]:
    """Two problems that hold all of lp's points but not x, or not the ray from it. None if all choices allow those."""
    discrete, x = lp._discrete or Discrete(), np.clip(x, lp.lb, lp.ub)
    semis, sets, indicators = discrete.semis, discrete.sets, discrete.indicators
    found, sizes = violations(lp, x), np.abs(x)
    if ray is not None:
        sizes += np.abs(ray)
        rates, on = lp.A[indicators.rows] @ ray, np.rint(x[indicators.columns]) == indicators.values
        blocked = on & np.isfinite(np.where(rates > 0, indicators.upper, indicators.lower))
        leaving = np.minimum(sizes[semis.columns], _distances(semis, x))
        found = Violations(leaving, _strays(sets, sizes), found.indicators + blocked * np.abs(rates))
    # What a row misses once it is switched on is its solver's tolerance.
    imposed = (lp.row_lb[indicators.rows] >= indicators.lower) & (lp.row_ub[indicators.rows] <= indicators.upper)
    found.indicators[imposed] = 0.0
    worst = [part.max(initial=0.0) for part in found]
    if not max(worst) > 0:
        return []
    kind = int(np.argmax(worst))
    place = int(found[kind].argmax())
    one = slice(place, place + 1)
    if found[kind] is found.semis:
        column = semis.columns[one]
        return [_within(lp, column, 0.0, 0.0), _within(lp, column, semis.lower[one], semis.upper[one])]
    if found[kind] is found.sets:
        members, order = sets.members[sets.start[place] : sets.start[place + 1]], sets.order[place]
        first, last = np.flatnonzero(sizes[members])[[0, -1]]
        # The two halves of a set of order 2 share a member.
        middle = (first + last) // 2 + 1
        return [_within(lp, part, 0.0, 0.0) for part in (members[middle:], members[: middle + 1 - order])]
    column, value = indicators.columns[one], float(indicators.values[place])
    held = _rows_within(lp, indicators.rows[one], indicators.lower[one], indicators.upper[one])
    return [_within(lp, column, 1 - value, 1 - value), _within(held, column, value, value)]


def _distances(semis: Semis, x: Floats) -> Floats:
    """From each column to its range."""
    values = x[semis.columns]
    distances = np.maximum(np.maximum(semis.lower - values, values - semis.upper), 0.0)
    return np.where(semis.lower > semis.upper, np.inf, distances)


def _heaviest_windows(sets: Sets, sizes: Floats) -> Mask:
    """Marks the members that each set keeps: its largest, and in a set of order 2 the larger neighbour of that."""
    owners, masses = sets.owners(), sizes[sets.members]
    filled = np.diff(sets.start) > 0
    begins, ends = sets.start[:-1][filled], sets.start[1:][filled]
    largest = np.lexsort((-masses, owners))[begins]
    padded = np.append(masses, 0.0)
    before = np.where(largest > begins, padded[largest - 1], -1.0)
    after = np.where(largest + 1 < ends, padded[largest + 1], -1.0)
    paired = (sets.order[filled] == 2) & (ends - begins > 1)
    kept = np.zeros(len(masses), dtype=np.bool_)
    kept[largest] = kept[np.where(before > after, largest - 1, largest + 1)[paired]] = True
    return kept


def _strays(sets: Sets, sizes: Floats) -> Floats:
    """The largest size in each set outside its heaviest window."""
    strays, outside = np.zeros(len(sets.rows)), ~_heaviest_windows(sets, sizes)
    np.maximum.at(strays, sets.owners()[outside], sizes[sets.members[outside]])
    return strays


def _within(lp: General, columns: Integers, lower: Floats | float, upper: Floats | float) -> General:
    lb, ub = lp.lb.copy(), lp.ub.copy()
    lb[columns], ub[columns] = np.maximum(lb[columns], lower), np.minimum(ub[columns], upper)
    return lp._replaced(lb=lb, ub=ub)


def _rows_within(lp: General, rows: Integers, lower: Floats, upper: Floats) -> General:
    row_lb, row_ub = lp.row_lb.copy(), lp.row_ub.copy()
    row_lb[rows], row_ub[rows] = np.maximum(row_lb[rows], lower), np.minimum(row_ub[rows], upper)
    return lp._replaced(row_lb=row_lb, row_ub=row_ub)
