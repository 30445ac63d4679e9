"""What `sel` takes beyond labels: a slice of them, and a date that stands for all of its times."""

from __future__ import annotations

from typing import Any

import numpy as np

from linform._algebra import messages
from linform._algebra.layouts import periods
from linform._algebra.layouts.codes import Level, plain
from linform._algebra.layouts.labels import EVERYTHING, Codes, Labels
from linform._algebra.layouts.steps import codes_in_order
from linform._algebra.layouts.times import PERIOD, Times, kind_of, require_comparable, ticks_of
from linform.transforms._errors import InvalidTypeError, InvalidValueError, UnknownNameError


def resolved(labels: Labels, depth: int, choice: Any, owner: str) -> Any:
    """The codes that a range or a date selects on one level; any other choice as it is."""
    level = labels._levels[depth]
    if isinstance(choice, slice):
        return choice if choice == EVERYTHING else _between(labels, depth, choice, owner)
    if periods.is_span(choice) and (times := _times(level)) is not None:
        return _during(times, choice, owner)
    if isinstance(choice, list) and any(map(periods.is_span, choice)) and _times(level) is not None:
        parts = [resolved(labels, depth, each, owner) for each in choice]
        parts = [part if isinstance(part, Codes) else labels._codes_for(depth, [part], lambda: owner) for part in parts]
        return Codes([code for part in parts for code in getattr(part, "codes", part)])
    return choice


def _times(level: Level) -> Times | None:
    """A period counts as its beginning."""
    if not level.values:
        return None
    if level.times is None and all(kind_of(value) == PERIOD for value in level.values):
        return Times.of([value.start_time for value in level.values])
    return level.times


def _during(times: Times, given: Any, owner: str) -> Codes:
    clock, begin, end = periods.span_of(given, times, owner)
    codes = np.flatnonzero((clock >= begin) & (clock < end)).tolist()
    if not codes:
        raise UnknownNameError(
            f"{owner} has no time in {str(given)!r}; its times run from {times[times.ticks.argmin()]} to "
            f"{times[times.ticks.argmax()]}. Choose among those, or use a slice, which may be empty."
        )
    # As in pandas, text that is as precise as the labels names one of them.
    is_label = end - begin <= periods.resolution(times)
    if is_label and len(codes) > 1:
        raise InvalidValueError(
            f"The clock shows {given!r} twice in {owner}: at {times[codes[0]]} and at {times[codes[1]]}. "
            "Add the offset of the one that is meant."
        )
    return Codes(codes, single=is_label)


def _between(labels: Labels, depth: int, ends: slice, owner: str) -> Codes:
    if ends.step is not None:
        raise InvalidTypeError(f"A range of labels of {owner} takes no step. List the labels that are wanted.")
    order = codes_in_order(labels, depth, owner)
    if not len(order):
        return Codes([])
    inside = np.ones(len(order), dtype=bool)
    limits = []
    for end, is_last in ((ends.start, False), (ends.stop, True)):
        if end is None:
            continue
        try:
            scale, limit = _limit(labels, depth, order, plain(end), is_last, owner)
            inside &= scale <= limit if is_last else scale >= limit
        except TypeError:
            raise InvalidTypeError(
                f"The labels of {owner}, such as {labels._levels[depth].values[0]!r}, cannot be compared with "
                f"{messages.brief(end)}. Give the ends of the range as labels."
            ) from None
        limits.append((scale, limit))
    if len(limits) == 2 and np.array_equal(limits[0][0], limits[1][0]) and limits[0][1] > limits[1][1]:
        raise InvalidValueError(
            f"The range from {ends.start} to {ends.stop} of {owner} runs backwards. Give its earlier end first."
        )
    return Codes(np.flatnonzero(inside).tolist())


def _limit(labels: Labels, depth: int, order: Any, end: Any, is_last: bool, owner: str) -> tuple[Any, Any]:
    """One end of a range, on a scale that has an entry for each code."""
    level = labels._levels[depth]
    if periods.is_span(end) and (times := _times(level)) is not None:
        clock, begin, after = periods.span_of(end, times, owner)
        return clock, after - 1 if is_last else begin
    require_comparable(end, "the selection", level.values[0], owner)
    if level.times is not None:
        if kind_of(end) is None:
            raise TypeError(end)
        return level.times.ticks, ticks_of(end)
    if any(isinstance(value, str | tuple) for value in level.values):
        ranks = np.argsort(order)
        return ranks, ranks[labels._codes_for(depth, [end], lambda: owner)[0]]
    if end != end:
        raise TypeError(end)
    return np.array(level.values, dtype=object), end
