"""One level of some labels as steps in order, for the operations that look at neighbours.

The steps are the level's distinct values. A series is the elements that agree on all other levels; it may start late
and end early. Numbers and times follow their natural order, and text the order in which it first appears.
"""

from __future__ import annotations

import functools
import warnings
from typing import Any, NamedTuple

import numpy as np

from linform._algebra import workarounds
from linform._algebra.layouts import periods
from linform._algebra.layouts.codes import grouped
from linform._algebra.layouts.labels import Labels
from linform._algebra.layouts.times import require_comparable
from linform._algebra.messages import listed
from linform.transforms._errors import InvalidTypeError, InvalidValueError, LinformWarning, UnknownNameError
from linform.transforms._types import Integers


class Windows(NamedTuple):
    """Result i takes the elements members[begin[i]:end[i]], and stands at the label places[i]. Both ends only rise."""

    members: Integers
    begin: Integers
    end: Integers
    places: Integers


def codes_in_order(labels: Labels, depth: int, owner: str) -> Integers:
    """The codes of one level, from its first step to its last."""
    level, codes = labels._levels[depth], labels._codes[depth]
    if level.times is not None:
        return np.argsort(level.times.ticks, kind="stable")
    order: list[int] = codes[grouped(codes, len(level.values))[1]].tolist()
    if not any(isinstance(value, str) for value in level.values):
        try:
            order.sort(key=level.values.__getitem__)
        except TypeError:
            for value in level.values:
                require_comparable(level.values[0], owner, value, "the same level")
            raise InvalidTypeError(
                f"The labels {listed(level.values)} of {owner} have no order. Use numbers, times or text for steps."
            ) from None
    return np.array(order, dtype=np.int64)


class Steps:
    """The elements, series by series and in the order of the steps. A position counts them in that order."""

    def __init__(self, labels: Labels, depth: int, owner: str) -> None:
        self.labels, self.depth, self.owner = labels, depth, owner
        self.level, self.name = labels._levels[depth], labels.names[depth] or depth
        self.codes = codes_in_order(labels, depth, owner)
        self.others = [each for each in range(len(labels.names)) if each != depth]
        ranks = _inverse(self.codes)[labels._codes[depth]]
        series = labels._keys(self.others)[0] if self.others and labels._size else np.zeros(labels._size, np.int32)
        keys = series.astype(np.int64) * len(self.codes) + ranks
        # For each position: the element's place, its step, and a number that rises with both its series and its step.
        self.places = np.argsort(keys, kind="stable")
        self.ranks, self.keys = ranks[self.places], keys[self.places]
        self.positions: Any = np.arange(labels._size)
        self.is_first = np.diff(series[self.places], prepend=-1) != 0

    @functools.cached_property
    def lengths(self) -> Integers:
        """Of each series."""
        return np.diff(np.flatnonzero(self.is_first), append=len(self.places))

    @functools.cached_property
    def first(self) -> Integers:
        """For each position, where its series begins."""
        return np.repeat(np.flatnonzero(self.is_first), self.lengths)

    def earlier(self, count: int) -> Integers:
        """For each element, the place of the one that is `count` steps earlier in its series; −1 if there is none."""
        count = min(max(count, -len(self.codes)), len(self.codes))
        found = np.clip(self.positions - count, 0, len(self.places) - 1)
        if len(self._gaps()):
            found = np.minimum(np.searchsorted(self.keys, self.keys - count), len(self.places) - 1)
        exists = (self.keys[found] == self.keys - count) & (self.ranks[found] == self.ranks - count)
        return self._by_place(np.where(exists, self.places[found], -1))

    def rolled(self, count: int) -> Integers:
        """The same, where the first step of each series follows its last."""
        self.require_no_gap("roll")
        lengths = np.repeat(self.lengths, self.lengths)
        return self._by_place(self.places[self.first + (self.positions - self.first - count) % lengths])

    def running(self) -> Windows:
        """From the beginning of its series up to each element."""
        return Windows(self.places, self.first, self.positions + 1, self.places)

    def windows(self, size: int, edge: str) -> Windows:
        """The last `size` steps up to each element."""
        self.require_no_gap("rolling")
        self._warn_if_uneven(size)
        if edge != "wrap":
            begin = self.positions + 1 - min(size, len(self.places) + 1)
            return self._cut(np.maximum(begin, self.first), begin >= self.first, edge)
        lengths = self.lengths
        if len(short := np.flatnonzero(lengths < size)):
            start = self.labels._key(int(self.places[self.is_first][short[0]]))
            raise InvalidValueError(
                f"A window of {size} steps cannot wrap round the {lengths[short[0]]} that {self.owner} has from "
                f'{start!r} on: it would count some twice. Shorten the window, or use edge="cut".'
            )
        # Each series is preceded by its own last size − 1 elements.
        lead, number = size - 1, np.arange(len(lengths))
        firsts, series = np.flatnonzero(self.is_first), np.repeat(number, lengths + lead)
        offsets: Any = np.arange(len(series)) - (firsts + lead * (number + 1))[series]
        begin = self.positions + lead * np.repeat(number, lengths)
        return Windows(self.places[firsts[series] + offsets % lengths[series]], begin, begin + size, self.places)

    def spans(self, duration: int, edge: str) -> Windows:
        """The elements less than `duration` ticks before each. The first step is taken to be as long as the second."""
        ticks = periods.times_of(self.level, self.name, self.owner, "A window of a duration").ticks[self.codes]
        if edge == "wrap":
            raise InvalidValueError('A window of a duration cannot wrap. Give edge="wrap" a number of steps.')
        earliest = np.searchsorted(ticks, ticks - duration, side="right")
        begin = np.searchsorted(self.keys, self.keys - self.ranks + earliest[self.ranks])
        before = np.append(2 * ticks[0] - ticks[1] if len(ticks) > 1 else ticks[0], ticks[:-1])
        return self._cut(begin, ticks[self.ranks] - duration >= before[self.ranks[self.first]], edge)

    def _cut(self, begin: Integers, whole: Any, edge: str) -> Windows:
        if edge == "cut":
            return Windows(self.places, begin, self.positions + 1, self.places)
        if len(whole) and not whole.any():
            _warn(
                f'{self.owner} is too short for any whole window, so the result is empty. edge="cut" keeps short ones.'
            )
        return Windows(self.places, begin[whole], np.flatnonzero(whole) + 1, self.places[whole])

    def _by_place(self, by_position: Integers) -> Integers:
        result = np.empty_like(by_position)
        result[self.places] = by_position
        return result

    def _gaps(self) -> Integers:
        """The positions after which a series skips a step."""
        return np.flatnonzero((np.diff(self.ranks) > 1) & ~self.is_first[1:])

    def require_no_gap(self, caller: str) -> None:
        def absent(position: int) -> str:
            label = list(self.labels._key(int(self.places[position])))
            label[self.depth] = self.level.values[self.codes[self.ranks[position] + 1]]
            return repr(tuple(label))

        if len(gaps := self._gaps()):
            raise UnknownNameError(
                f"{caller} needs every step of {self.name!r} between a series' first and its last, but {self.owner} "
                f"has no element for {listed(gaps.tolist(), absent)}. Say what stands there, with "
                ".reindex(labels, fill=0)."
            )

    def warn_if_nested(self, caller: str) -> None:
        """With labels such as (day, time), each day is a series of its own, which is seldom what was meant."""
        own = self.labels._codes[self.depth]
        for depth in self.others:
            codes, outer = self.labels._codes[depth], np.zeros(len(self.codes), dtype=np.int32)
            if 1 < len(self.labels._levels[depth].values) < len(self.codes):
                outer[own] = codes
                if np.array_equal(outer[own], codes):
                    name = self.labels.names[depth] or depth
                    kept = [each or place for place, each in enumerate(self.labels.names) if place != depth]
                    _warn(
                        f"Each {self.name!r} of {self.owner} belongs to one {name!r}, and {caller} acts within each "
                        f"{name!r}, so it starts afresh in mid-series. To run on, first drop that level with "
                        f".sum(by={kept!r})."
                    )
                    return

    def _warn_if_uneven(self, size: int) -> None:
        times = self.level.times
        if size > 1 and times is not None and (odd := periods.uneven_step(times, self.codes)) is not None:
            _warn(
                f"The window counts {size} steps, and those of {self.owner} differ in length, as from "
                f"{times[self.codes[odd]]} to {times[self.codes[odd + 1]]}. Add the missing times, or give the window "
                f'as a duration, as in rolling({self.labels.names[self.depth] or "time"}="24h").'
            )


def _inverse(order: Integers) -> Integers:
    inverse = np.empty_like(order)
    inverse[order] = np.arange(len(order))
    return inverse


def _warn(message: str) -> None:
    warnings.warn(message, LinformWarning, stacklevel=workarounds.users_stack_level())
