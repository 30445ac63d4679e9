"""Labels that are times, which match by the instant that they stand for.

Python's own comparison will not do. In the hour that a clock change repeats, two datetimes of one zone are equal though
an hour apart, and neither equals any time of another zone. A date stands for its midnight, with no zone.
"""

from __future__ import annotations

import functools
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from typing import Any

import numpy as np

from linform._algebra import libraries
from linform.transforms._errors import UnknownNameError
from linform.transforms._types import Integers

# Times are counted in ticks: microseconds since 1970.
TICK = timedelta(microseconds=1)
EPOCH, UTC_EPOCH = datetime(1970, 1, 1), datetime(1970, 1, 1, tzinfo=UTC)
SECOND = 1_000_000
MINUTE, HOUR, DAY = 60 * SECOND, 3600 * SECOND, 86400 * SECOND
AWARE, NAIVE, PERIOD = "a time with a time zone", "a time without a time zone", "a period"


class AmbiguousTime(datetime):
    """A time at a clock change. It is equal to the same instant only, so a dict of results keeps both 02:00s."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, datetime) and bool(key_of(self) == key_of(other))

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = datetime.__hash__

    def __repr__(self) -> str:
        return super().__repr__().replace(type(self).__name__, "datetime.datetime")


def unambiguous(value: Any) -> Any:
    """The same label, in a form that Python's dicts and lists tell apart from every other."""
    if type(value) is tuple:
        return tuple(map(unambiguous, value))
    if type(value) is datetime and value.tzinfo is not None:
        if value.utcoffset() != value.replace(fold=1 - value.fold).utcoffset():
            return AmbiguousTime(*value.timetuple()[:6], value.microsecond, value.tzinfo, fold=value.fold)
    return value


def key_of(value: Any) -> Any:
    """What a label is matched by. For a time, that is a plain datetime: in UTC if it has a zone."""
    if isinstance(value, tuple):
        return tuple(map(key_of, value))
    if not isinstance(value, date | np.datetime64) or _is_blank(value):
        return value
    ticks, nanoseconds, aware = _instant(value)
    key = (UTC_EPOCH if aware else EPOCH) + ticks * TICK
    return (datetime, key, nanoseconds) if nanoseconds else key


def ticks_of(value: Any) -> int:
    return _instant(value)[0]


def _instant(value: Any) -> tuple[int, int, bool]:
    """The ticks, the nanoseconds beyond those, and whether there is a zone."""
    if isinstance(value, np.datetime64):
        whole = value.astype("M8[us]")
        return int(whole.astype(np.int64)), int((value - whole).astype("m8[ns]").astype(np.int64)), False
    if not isinstance(value, datetime):
        return (value - EPOCH.date()) // TICK, 0, False
    offset = value.utcoffset()
    wall = datetime.combine(value.date(), value.time()) - EPOCH
    return (wall - offset if offset else wall) // TICK, getattr(value, "nanosecond", 0), offset is not None


def _is_blank(value: Any) -> bool:
    return not isinstance(value, AmbiguousTime) and bool(value != value)


def holds_times(values: Iterable[Any], types: set[type] | None = None) -> bool:
    """Whether any of the values, whose types may be given, is a time or a tuple with one in it."""
    types = set(map(type, values)) if types is None else types
    if any(issubclass(kind, date | np.datetime64) for kind in types):
        return True
    if not any(issubclass(kind, tuple) for kind in types):
        return False
    return holds_times([part for value in values if isinstance(value, tuple) for part in value])


def kind_of(value: Any) -> str | None:
    """AWARE, NAIVE or PERIOD; None for any other label."""
    if isinstance(value, date | np.datetime64) and not _is_blank(value):
        return AWARE if _instant(value)[2] else NAIVE
    return PERIOD if hasattr(value, "start_time") and hasattr(value, "freqstr") else None


def require_comparable(first: Any, first_owner: str, second: Any, second_owner: str) -> None:
    """Explains why two labels can never match, if they are different kinds of time."""
    if isinstance(first, tuple) and isinstance(second, tuple):
        for one, other in zip(first, second, strict=False):
            require_comparable(one, first_owner, other, second_owner)
    kinds = kind_of(first), kind_of(second)
    if None in kinds or kinds[0] == kinds[1]:
        return
    if PERIOD in kinds:
        repair = "A period is no instant. Convert one side, with pandas' to_timestamp or to_period."
    else:
        repair = (
            "An aware time never matches a naive one, which could be any instant. Give both a zone, with tzinfo= or "
            "pandas' tz_localize."
        )
    raise UnknownNameError(
        f"{first} in {first_owner} is {kinds[0]}, but {second} in {second_owner} is {kinds[1]}. {repair}"
    )


class Times(Sequence[Any]):
    """Distinct times, held as ticks: in UTC if they are aware. An object is made for one only when it is read."""

    def __init__(self, ticks: Integers, zone: tzinfo | None, dates: bool = False, unit: str | None = None) -> None:
        self.ticks = ticks
        # The zone is None for aware times too, if each has its own.
        self.zone, self.aware = zone, zone is not None
        self.dates = dates
        # With a unit, they are read as pandas' Timestamps.
        self.unit = unit
        self.given: Sequence[Any] | None = None

    @classmethod
    def of(cls, values: Sequence[Any]) -> Times | None:
        """None unless all are times in whole ticks, and either all aware or all naive."""
        if not values or not all(isinstance(value, date) and not _is_blank(value) for value in values):
            return None
        ticks, nanoseconds, aware = zip(*map(_instant, values), strict=True)
        if any(nanoseconds) or len(set(aware)) > 1:
            return None
        zone = values[0].tzinfo if aware[0] else None
        # pytz, which pandas 2 uses, has an object for each offset of a zone. They share its name.
        name = getattr(zone, "zone", zone)
        if zone is not None and any(getattr(value.tzinfo, "zone", value.tzinfo) != name for value in values):
            zone = None
        dates = not any(isinstance(value, datetime) for value in values)
        times = cls(np.array(ticks, dtype=np.int64), zone, dates, getattr(values[0], "unit", None))
        times.aware, times.given = aware[0], values
        return times

    def __len__(self) -> int:
        return len(self.ticks)

    def __getitem__(self, place: Any) -> Any:
        if self.given is not None or "objects" in self.__dict__:
            return self.objects[place]
        return self.taken(place).objects if isinstance(place, slice) else self.taken([place]).objects[0]

    def __iter__(self) -> Iterator[Any]:
        return iter(self.objects)

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("ticks", "zone", "aware", "dates", "unit", "given")}

    @functools.cached_property
    def objects(self) -> Sequence[Any]:
        if self.given is not None:
            return self.given
        if self.unit is not None:
            return self.to_pandas().tolist()  # type: ignore[no-any-return]
        if self.zone is None:
            return self.to_numpy().astype("M8[D]" if self.dates else "M8[us]").tolist()  # type: ignore[no-any-return]
        return [unambiguous(key.astimezone(self.zone)) for key in self.keys()]

    def keys(self) -> list[datetime]:
        """`key_of` each."""
        naive: list[datetime] = self.to_numpy().tolist()
        return [key.replace(tzinfo=UTC) for key in naive] if self.aware else naive

    def taken(self, places: Any) -> Times:
        part = Times(self.ticks[places], self.zone, self.dates, self.unit)
        if self.given is not None:
            part.aware, part.given = self.aware, [self.given[place] for place in places]
        return part

    def to_numpy(self) -> Any:
        return self.ticks.view("M8[us]")

    def to_pandas(self) -> Any:
        pandas = libraries.imported_pandas()
        if self.dates or (self.aware and self.zone is None):
            return pandas.Index(list(self))
        index = pandas.DatetimeIndex(self.to_numpy())
        index = index if self.zone is None else index.tz_localize("UTC").tz_convert(self.zone)
        # Times that were not all of one unit may be finer than the first.
        exact = self.unit == "ns" or (self.unit is not None and not (self.ticks % SECOND).any())
        return index.as_unit(self.unit) if exact else index

    @functools.cached_property
    def local(self) -> Integers:
        """What the local clock shows at each, in ticks."""
        if not self.aware:
            return self.ticks
        if self.unit is not None and self.zone is not None:
            return self.to_pandas().tz_localize(None).as_unit("us").asi8  # type: ignore[no-any-return]
        return self.ticks + np.array([value.utcoffset() // TICK for value in self], dtype=np.int64)

    def when_clock_shows(self, local: int) -> int:
        """The first instant at which the local clock shows this, or jumps over it."""
        if not self.aware:
            return local
        if self.zone is None:
            # With no zone to ask, the offset is that of the next label.
            place = np.where(self.local >= local, self.ticks, self.ticks.max() + (self.local < local)).argmin()
            return local - int(self.local[place] - self.ticks[place])
        before, after = self._offset(local - DAY), self._offset(local + DAY)
        changed = self._offset(local - before) != before and self._offset(local - after) == after
        return local - (after if changed else before)

    def _offset(self, ticks: int) -> int:
        return ((UTC_EPOCH + ticks * TICK).astimezone(self.zone).utcoffset() or timedelta()) // TICK

    def like(self, ticks: Integers) -> Times:
        """Other instants, of the same type and in the same zone."""
        times = Times(ticks, self.zone, self.dates and not (ticks % DAY).any(), self.unit)
        if self.aware and self.zone is None:
            order = np.argsort(self.ticks)
            nearest = order[np.minimum(np.searchsorted(self.ticks[order], ticks), len(order) - 1)]
            offsets = (self.local - self.ticks)[nearest].tolist()
            times.aware = True
            times.given = [
                key.astimezone(timezone(each * TICK)) for key, each in zip(times.keys(), offsets, strict=True)
            ]
        return times
