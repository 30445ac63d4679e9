"""What `lp._discrete` holds, and how it is put on a problem and read off again.

The problem's own arrays are a relaxation, and the structure restricts it further. A semicontinuous column has bounds
that hold both zero and its range. An indicator and a set each own a row without sides, which gives them a name and a
place among the constraints: an indicator's holds its terms, and a set's is empty.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from linform.transforms._errors import InvalidValueError
from linform.transforms._forms import General
from linform.transforms._types import Floats, Integers, Mask

# The kinds of structure, as `Capabilities.discrete` lists them.
SEMICONTINUOUS, SOS1, SOS2, INDICATOR = KINDS = ("semicontinuous", "sos1", "sos2", "indicator")
_NO_NUMBERS, _NO_FLOATS = np.empty(0, dtype=np.int64), np.empty(0)


class Semis(NamedTuple):
    """Each column is zero, or lies in [lower, upper]. That range may be empty, endless, negative or hold zero."""

    columns: Integers = _NO_NUMBERS
    lower: Floats = _NO_FLOATS
    upper: Floats = _NO_FLOATS

    def only(self, kept: Mask) -> Semis:
        return Semis(self.columns[kept], self.lower[kept], self.upper[kept])


class Sets(NamedTuple):
    """Set s has members[start[s]:start[s + 1]], by increasing weight. At most order[s] neighbours are not zero."""

    rows: Integers = _NO_NUMBERS
    order: Integers = _NO_NUMBERS
    start: Integers = np.zeros(1, dtype=np.int64)
    members: Integers = _NO_NUMBERS
    weights: Floats = _NO_FLOATS

    @classmethod
    def of(cls, sets: Iterable[tuple[int, int, ArrayLike, ArrayLike]]) -> Self:
        """From the row, the order, the members and the weights of each set. The members may come in any order."""
        if not (listed := list(sets)):
            return cls()
        rows, orders, members, weights = zip(*listed, strict=True)
        sizes = list(map(len, members))
        columns, keys = np.concatenate(members).astype(np.int64), np.concatenate(weights).astype(np.float64)
        ranked = np.lexsort((keys, np.repeat(np.arange(len(sizes)), sizes)))
        return cls(np.array(rows), np.array(orders), np.cumsum([0, *sizes]), columns[ranked], keys[ranked])

    def owners(self) -> Integers:
        """For each entry of `members`, its set."""
        return np.repeat(np.arange(len(self.rows)), np.diff(self.start))

    def only(self, kept: Mask) -> Sets:
        entries, start = kept[self.owners()], np.append(0, np.cumsum(np.diff(self.start)[kept]))
        return Sets(self.rows[kept], self.order[kept], start, self.members[entries], self.weights[entries])


class Indicators(NamedTuple):
    """If the binary column has the value, 0 or 1, then the row lies in [lower, upper]."""

    rows: Integers = _NO_NUMBERS
    columns: Integers = _NO_NUMBERS
    values: Integers = _NO_NUMBERS
    lower: Floats = _NO_FLOATS
    upper: Floats = _NO_FLOATS
    # A range that the row may be held to in any case, without the loss of a solution. It is known where the row has
    # helpers of functions such as abs, whose own bounds do not tell it.
    least: Floats = _NO_FLOATS
    greatest: Floats = _NO_FLOATS

    def only(self, kept: Mask) -> Indicators:
        parts: list[Any] = [part[kept] for part in self]
        return Indicators(*parts)


@dataclass(frozen=True)
class Discrete:
    semis: Semis = field(default_factory=Semis)
    sets: Sets = field(default_factory=Sets)
    indicators: Indicators = field(default_factory=Indicators)
    # For an indicator that stands for a function, by its row and whether the side is the upper one: what needs the
    # big-M, and the variable and the side ("lb" or "ub") that it waits for.
    causes: Mapping[tuple[int, bool], tuple[str, str, str]] = field(default_factory=dict)

    def counts(self) -> dict[str, int]:
        """How many there are of each kind that occurs."""
        second = int(np.count_nonzero(self.sets.order == 2))
        numbers = len(self.semis.columns), len(self.sets.rows) - second, second, len(self.indicators.rows)
        return {kind: number for kind, number in zip(KINDS, numbers, strict=True) if number}

    def only(
        self, semis: Mask | None = None, sets: Mask | None = None, indicators: Mask | None = None
    ) -> Discrete | None:
        """The marked ones; None if there are none."""
        part = Discrete(
            Semis() if semis is None else self.semis.only(semis),
            Sets() if sets is None else self.sets.only(sets),
            Indicators() if indicators is None else self.indicators.only(indicators),
            self.causes,
        )
        return part if part.counts() else None


def hull(lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
    """The least bounds that hold both zero and each range."""
    empty = lower > upper
    return np.where(empty, 0.0, np.minimum(lower, 0.0)), np.where(empty, 0.0, np.maximum(upper, 0.0))


def with_discrete(
    lp: General,
    semicontinuous: ArrayLike = (),
    sets: Sets | None = None,
    indicators: tuple[ArrayLike, ArrayLike, ArrayLike] = ((), (), ()),
) -> General:
    """Puts structure on a plain problem that is stated as in a file, and checks it. The class and the names are kept.

    The bounds of the `semicontinuous` columns are their ranges. `indicators` holds rows, columns and values, and the
    sides of those rows hold only on that condition.
    """
    lp._require_plain("A second structure")
    semi = np.unique(np.asarray(semicontinuous, dtype=np.int64))
    rows, columns, values = (np.asarray(part, dtype=np.int64) for part in indicators)
    unknown = np.full(len(rows), np.inf)
    discrete = Discrete(
        Semis(semi, lp.lb[semi], lp.ub[semi]),
        sets or Sets(),
        Indicators(rows, columns, values, lp.row_lb[rows], lp.row_ub[rows], -unknown, unknown),
    )
    if not discrete.counts():
        return lp
    lb, ub, row_lb, row_ub = lp.lb.copy(), lp.ub.copy(), lp.row_lb.copy(), lp.row_ub.copy()
    lb[semi], ub[semi] = hull(lb[semi], ub[semi])
    row_lb[rows], row_ub[rows] = -np.inf, np.inf
    result = lp._replaced(lb=lb, ub=ub, row_lb=row_lb, row_ub=row_ub, _discrete=discrete)
    _check(result, discrete)
    return type(lp)._of(vars(result))


def _check(lp: General, discrete: Discrete) -> None:
    names, sets, (rows, columns, values, *_) = lp._names, discrete.sets, discrete.indicators
    owned = np.sort(np.append(rows, sets.rows))
    for row in owned[1:][np.diff(owned) == 0][:1].tolist():
        raise InvalidValueError(f"{names.row(row)} has two conditions. State the row once for each.")
    binary = lp.integer[columns] & (lp.lb[columns] >= 0) & (lp.ub[columns] <= 1)
    for place in np.flatnonzero(~binary | ((values != 0) & (values != 1)))[:1].tolist():
        raise InvalidValueError(
            f"The condition of {names.row(rows[place])} is {names.column(columns[place])} = {values[place]}, but it "
            "must set a binary variable to 0 or 1."
        )
    owners = sets.owners()
    by_column = sets.members[np.lexsort((sets.members, owners))]
    for entry in np.flatnonzero((np.diff(owners) == 0) & (np.diff(by_column) == 0))[:1].tolist():
        name, member = names.row(sets.rows[owners[entry]]), names.column(by_column[entry])
        raise InvalidValueError(f"The set {name} holds {member} twice. List each member once.")
    tied = np.append((np.diff(owners) == 0) & (sets.weights[1:] == sets.weights[:-1]), False)[: len(owners)]
    for entry in np.flatnonzero(tied | ~np.isfinite(sets.weights))[:1].tolist():
        name, member = names.row(sets.rows[owners[entry]]), names.column(sets.members[entry])
        raise InvalidValueError(
            f"In the set {name}, {member} has the weight {sets.weights[entry]:g}. The weights put the members in "
            "order, so give each a finite one of its own."
        )


def stated(lp: General) -> tuple[General, Discrete]:
    """The inverse of `with_discrete`, for a writer or a solver that takes the structure: the arrays, and the rest.

    The bounds of a semicontinuous column are its range, and the row of an indicator has its sides.
    """
    if (discrete := lp._discrete) is None:
        return lp, Discrete()
    (columns, lower, upper), indicators = discrete.semis, discrete.indicators
    lb, ub, row_lb, row_ub = lp.lb.copy(), lp.ub.copy(), lp.row_lb.copy(), lp.row_ub.copy()
    if np.isfinite(row_lb[indicators.rows]).any() or np.isfinite(row_ub[indicators.rows]).any():
        raise InvalidValueError("The row of an indicator has sides of its own. State those in another row.")
    # The bounds may have been tightened since, even so far that zero is gone.
    least, most = hull(lower, upper)
    lower = np.where(lb[columns] > least, np.maximum(lower, lb[columns]), lower)
    upper = np.where(ub[columns] < most, np.minimum(upper, ub[columns]), upper)
    semis = Semis(columns, lower, upper).only((lb[columns] <= 0) & (ub[columns] >= 0))
    lb[columns], ub[columns] = lower, upper
    row_lb[indicators.rows], row_ub[indicators.rows] = indicators.lower, indicators.upper
    return lp._replaced(lb=lb, ub=ub, row_lb=row_lb, row_ub=row_ub, _discrete=None), replace(discrete, semis=semis)
