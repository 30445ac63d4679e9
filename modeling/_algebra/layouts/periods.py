"""The calendar: periods to resample by, durations, and dates written as text. Rules are spelled as in pandas."""

from __future__ import annotations

import re
from datetime import date, datetime, timedelta
from typing import Any

import numpy as np

from linform._algebra import messages
from linform._algebra.layouts.codes import Level, plain
from linform._algebra.layouts.times import DAY, HOUR, MINUTE, PERIOD, SECOND, TICK, Times, kind_of, ticks_of
from linform.transforms._errors import InvalidTypeError, InvalidValueError
from linform.transforms._types import Indices, Integers

RULE = re.compile(r"([1-9]\d{0,5})?([A-Za-z-]+)")
ELAPSED = {"s": SECOND, "min": MINUTE, "h": HOUR}
# Each unit of the calendar: whether it counts days or months, how many, which day or month since 1970 begins one, and
# whether it is labelled by its last day. 1970 began on a Thursday.
WEEKDAYS = ("THU", "FRI", "SAT", "SUN", "MON", "TUE", "WED")
CALENDAR = {
    "D": ("D", 1, 0, False),
    "W": ("D", 7, 4, True),
    **{f"W-{day}": ("D", 7, number + 1, True) for number, day in enumerate(WEEKDAYS)},
    **{f"{unit}{end}": ("M", size, 0, end == "E") for unit, size in (("M", 1), ("Q", 3), ("Y", 12)) for end in "SE"},
}
# A year, then as much of the rest as is wanted, and perhaps an offset from UTC.
TEXT = re.compile(r"\d{4}(-\d\d(-\d\d([T ]\d\d(:\d\d(:\d\d(\.\d{1,6})?)?)?(?P<offset>Z|[+-]\d\d:?\d\d)?)?)?)?")


def times_of(level: Level, name: Any, owner: str, caller: str) -> Times:
    if level.times is None:
        repair = "Convert them to datetimes, all with a time zone or all without, and no finer than microseconds"
        if level.values and kind_of(level.values[0]) == PERIOD:
            repair = "Convert periods with pandas' to_timestamp"
        raise InvalidTypeError(
            f"{caller} needs dates or times, but the level {name!r} of {owner} has "
            f"{messages.listed(level.values[:3])}. {repair}; or, to group any labels, use .groupby."
        )
    return level.times


def duration_of(given: Any) -> int | None:
    """The ticks in a timedelta or in text such as "24h", where a day is 24 hours; None for anything else."""
    if isinstance(given, str):
        match = RULE.fullmatch(given)
        unit = (ELAPSED | {"D": DAY}).get(match[2]) if match else None
        return int(match[1] or 1) * unit if match and unit else None
    given = plain(given)
    return given // TICK if isinstance(given, timedelta) and given >= TICK else None


def resampled(times: Times, rule: Any) -> tuple[Level, Indices]:
    """The periods that hold any of the times, and the code of each time's period."""
    match = RULE.fullmatch(rule) if isinstance(rule, str) else None
    if match and match[2] in CALENDAR:
        unit, size, origin, by_last_day = CALENDAR[match[2]]
        numbers = (times.local.view("M8[us]").astype(f"M8[{unit}]").view(np.int64) - origin) // size
        # Multiples are counted from the first period, which begins the first of them or ends it.
        surplus = (numbers - numbers.min()) * (-1 if by_last_day else 1) % int(match[1] or 1)
        numbers, codes = np.unique(numbers + surplus + 1 if by_last_day else numbers - surplus, return_inverse=True)
        midnights = (numbers * size + origin).view(f"M8[{unit}]").astype("M8[us]").view(np.int64) - by_last_day * DAY
        ticks = np.array([times.when_clock_shows(midnight) for midnight in midnights.tolist()], dtype=np.int64)
    elif (duration := duration_of(rule)) is not None:
        origin = times.when_clock_shows(int(times.local.min()) // DAY * DAY)
        ticks, codes = np.unique(times.ticks - (times.ticks - origin) % duration, return_inverse=True)
    else:
        raise InvalidValueError(
            f'resample has no rule {messages.brief(rule)}. Give "min", "h", "D" or "W"; or "MS", "QS" or "YS" for '
            'months, quarters or years labelled by their start, and "ME", "QE" or "YE" by their end; or a multiple, '
            'such as "4h".'
        )
    return Level(times.like(ticks)), codes.astype(np.int32)


def uneven_step(times: Times, order: Integers) -> int | None:
    """Where the times, in this order, take an unusual step; None if they go evenly by any clock or calendar."""
    elapsed = np.diff(times.ticks[order])
    if _is_even(elapsed):
        return None
    local = times.local[order]
    if _is_even(np.diff(local)):
        return None
    if _is_even(local % DAY):
        days = local.view("M8[us]").astype("M8[D]")
        months = days.astype("M8[M]")
        if _is_even(np.diff(months)) and (_is_even(days - months) or _is_even(months + 1 - days)):
            return None
        if np.is_busday(days).all() and _is_even(np.busday_count(days[:-1], days[1:])):
            return None
    lengths, counts = np.unique(elapsed, return_counts=True)
    return int(np.argmax(elapsed != lengths[counts.argmax()]))


def _is_even(numbers: Any) -> bool:
    return bool((numbers == numbers[:1]).all())


def is_span(given: Any) -> bool:
    """Whether it can stand for a stretch of time, as "2026-01" and a date do."""
    return isinstance(given, str | date) and not isinstance(given, datetime)


def span_of(given: str | date, times: Times, owner: str) -> tuple[Integers, int, int]:
    """The clock that a date or a text is read by, as its ticks at each of the times; and its beginning and its end."""
    text = str(given)
    try:
        if not (match := TEXT.fullmatch(text)):
            raise ValueError(text)
        if not match["offset"]:
            first = np.datetime64(text)
            return times.local, ticks_of(first), ticks_of(first + 1)
        instant = ticks_of(datetime.fromisoformat(text))
    except ValueError:
        raise InvalidValueError(
            f'{owner} has times as labels, and {text!r} is no date. Write it as in "2026", "2026-01", "2026-01-31" or '
            '"2026-01-31 08:00", or give a datetime.'
        ) from None
    if not times.aware:
        raise InvalidValueError(
            f"{text!r} has a time zone, but the times of {owner} have none, and an aware time never matches a naive "
            "one. Leave the offset out."
        )
    return times.ticks, instant, instant + 1


def resolution(times: Times) -> int:
    """The largest of a day, an hour, a minute and a second that all the times are whole multiples of, in ticks."""
    return next(unit for unit in (DAY, HOUR, MINUTE, SECOND, 1) if not (times.local % unit).any())
