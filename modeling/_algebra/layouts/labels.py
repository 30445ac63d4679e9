"""One sparse axis with named levels, and selection from it."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from linform._algebra import messages
from linform._algebra.layouts.codes import Level, combined, compacted, grouped, plain
from linform._algebra.layouts.layout import Layout
from linform._algebra.layouts.times import key_of, kind_of, require_comparable
from linform._algebra.libraries import imported_pandas
from linform._algebra.messages import listed
from linform._display import printing
from linform.transforms._errors import InvalidTypeError, InvalidValueError, UnknownNameError
from linform.transforms._types import Floats, Indices

EVERYTHING = slice(None)


@dataclass
class Codes:
    """A choice on one level that is already looked up. A `single` one drops the level."""

    codes: list[int]
    single: bool = False


class Labels(Layout, Sequence[Any]):
    """The labels of an array: distinct values in order, or distinct tuples with one value for each level."""

    def __init__(
        self,
        names: Sequence[Any],
        levels: Sequence[Level],
        codes: Sequence[Indices],
        summed: frozenset[Any] = frozenset(),
    ) -> None:
        # Every value of a level is in use.
        self._names, self._levels, self._codes = tuple(names), tuple(levels), tuple(codes)
        self._size = len(codes[0])
        # The names of the levels that were summed over on the way here.
        self._summed = summed
        self._members: dict[int, tuple[Any, Any]] = {}

    @property
    def names(self) -> tuple[Any, ...]:
        """The name of each level; None where it has none."""
        return self._names

    def to_pandas(self) -> Any:
        """The labels as a pandas Index or MultiIndex."""
        pandas = imported_pandas()
        levels = [
            pandas.Index(level.values, tupleize_cols=False) if level.times is None else level.times.to_pandas()
            for level in self._levels
        ]
        if len(levels) == 1:
            return levels[0].take(self._codes[0]).rename(self._names[0])
        # Built from columns, the levels come out sorted, as pandas' own slicing and unstacking expect.
        columns = [level.take(codes) for level, codes in zip(levels, self._codes, strict=True)]
        return pandas.MultiIndex.from_arrays(columns, names=self._names)

    def __len__(self) -> int:
        return self._size

    def __iter__(self) -> Iterator[Any]:
        return self._zipped([level.values for level in self._levels])

    def __getitem__(self, place: Any) -> Any:
        if isinstance(place, slice):
            return self._taken(np.arange(self._size)[place])
        return self._key(range(self._size)[place])

    def __contains__(self, label: object) -> bool:
        return self._find(label) is not None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Labels | list | tuple) and list(map(key_of, self)) == list(map(key_of, other))

    def __repr__(self) -> str:
        return f"Labels([{self._listed(range(self._size))}], names={self._names})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Labels, (self._names, self._levels, self._codes, self._summed)

    def _columns(self, values: Sequence[Sequence[Any]]) -> list[Iterator[Any]]:
        return [map(list(each).__getitem__, codes.tolist()) for each, codes in zip(values, self._codes, strict=True)]

    def _zipped(self, values: Sequence[Sequence[Any]]) -> Iterator[Any]:
        columns = self._columns(values)
        return columns[0] if len(columns) == 1 else zip(*columns, strict=True)

    def _key(self, place: int) -> Any:
        key = tuple(level.values[codes[place]] for level, codes in zip(self._levels, self._codes, strict=True))
        return key if len(key) > 1 else key[0]

    def _text(self, place: int) -> str:
        key = self._key(place)
        return ",".join(map(_spelled, key if len(self._levels) > 1 else [key]))

    def _parts(self) -> Iterator[Iterable[str]]:
        return zip(*self._columns([list(map(_spelled, level.values)) for level in self._levels]), strict=True)

    def _shaped(self, values: Floats) -> Any:
        return self._array("values", values)

    def _summary(self) -> str:
        count = f"with {printing.counted(self._size, 'label')}"
        named = any(name is not None for name in self._names)
        return f"{count} by {', '.join(map(str, self._names))}" if named else count

    def _is_arranged_as(self, other: Any) -> bool:
        return isinstance(other, Labels) and self._levels is other._levels and self._codes is other._codes

    def _as_shape(self) -> tuple[int, ...] | None:
        """The shape whose positions these labels are, in order, if there is one."""
        shape = tuple(len(level.values) for level in self._levels)
        if math.prod(shape) != self._size:
            return None
        for level, codes, positions in zip(self._levels, self._codes, np.indices(shape, sparse=True), strict=True):
            if any(type(value) is not int for value in level.values):
                return None
            if (np.array(level.values)[codes].reshape(shape) != positions).any():
                return None
        return shape

    def _renamed(self, names: Sequence[Any]) -> Labels:
        return self if tuple(names) == self._names else Labels(names, self._levels, self._codes, self._summed)

    def _taken(self, places: Any, depths: Sequence[int] | None = None) -> Labels:
        """The labels at these places, with only some of their levels."""
        depths = range(len(self._levels)) if depths is None else depths
        levels, codes = zip(*(compacted(self._levels[each], self._codes[each][places]) for each in depths), strict=True)
        names = [self._names[each] for each in depths]
        return Labels(names, levels, codes, self._summed | (set(self._names) - set(names)))

    def _keys(self, depths: Sequence[int]) -> tuple[Any, int]:
        return combined([self._codes[each] for each in depths], [len(self._levels[each].values) for each in depths])

    def _groups(self, depths: Sequence[int]) -> tuple[Labels, Indices]:
        """The distinct labels on some levels, in order of appearance, and each element's place among them."""
        groups, firsts = grouped(*self._keys(depths))
        return self._taken(firsts, depths), groups

    def _depths(self, levels: Any, owner: str) -> list[int]:
        """The positions of one level or several, given by name or by position."""
        depths = []
        for level in levels if isinstance(levels, list | tuple) else [levels]:
            if isinstance(level, str | int) and level in self._names:
                depths.append(self._names.index(level))
            elif type(level) is int and -len(self._names) <= level < len(self._names):
                depths.append(level % len(self._names))
            else:
                raise UnknownNameError(
                    f"{owner} has no level {messages.brief(level)}; its levels are named {self._names}. "
                    "Give a level's name or position, and name levels with names= or .rename."
                )
        if len(set(depths)) < len(depths):
            raise InvalidValueError(f"{levels!r} names a level of {owner} twice. Give each once.")
        return depths

    @functools.cached_property
    def _place_of(self) -> dict[Any, int]:
        return dict(zip(self._zipped([level.keys for level in self._levels]), range(self._size), strict=True))

    def _find(self, label: Any) -> int | None:
        try:
            place = self._place_of.get(label)
            return self._place_of.get(key_of(label)) if place is None else place
        except TypeError:
            return None

    def _select(self, key: Any, owner: Callable[[], str]) -> tuple[Labels | None, Any]:
        """What `array[key]` means: labels and their places, or None and the place of one element."""
        depth = len(self._levels)
        parts = key if isinstance(key, tuple) else (key,)
        if len(parts) >= depth and (depth == 1 or not any(map(_is_many, parts))):
            if (place := self._find(key)) is not None:
                return None, place
        if isinstance(key, list | Labels | range) and (depth == 1 or (len(key) and self._find(key[0]) is not None)):
            return self._listed_ones(key, owner)
        if isinstance(key, tuple) and not any(map(_is_many, key)) and self._levels[0].has(key):
            parts = (key,)
        if len(parts) > depth:
            raise UnknownNameError(
                f"{owner()} has no label {key!r}: its labels have {printing.counted(depth, 'level')}."
            )
        return self._choose(dict(enumerate(parts)), owner)

    def _listed_ones(self, labels: Sequence[Any], owner: Callable[[], str]) -> tuple[Labels, Any]:
        if len(labels) and all(isinstance(label, bool | np.bool_) for label in labels):
            if not any(isinstance(value, bool) for value in self._levels[0].values):
                raise _positional_mask(owner())
        found = [self._find(plain(label)) for label in labels]
        if missing := [label for label, place in zip(labels, found, strict=True) if place is None]:
            if self._size:
                require_comparable(missing[0], "the selection", self._key(0), owner())
            raise UnknownNameError(f"{owner()} has no label {listed(missing)}. To fill them in, use .reindex.")
        places = np.array(found, dtype=np.intp)
        if len(set(found)) < len(found):
            repeated = np.flatnonzero(np.bincount(places) > 1)
            raise InvalidValueError(f"The selection from {owner()} repeats {self._listed(repeated)}. Give each once.")
        return self._taken(places), places

    def _choose(self, wanted: Mapping[int, Any], owner: Callable[[], str]) -> tuple[Labels | None, Any]:
        """The elements with given values on given levels. A single value drops its level; a list keeps it."""
        places, kept, chosen = None, list(range(len(self._levels))), {}
        for depth, choice in wanted.items():
            if isinstance(choice, slice):
                if choice != EVERYTHING:
                    raise InvalidTypeError(
                        f"{owner()} takes no range of labels, since those need have no order. Give `:` for all of a "
                        "level, or a list of labels; or name the level, as in .sel(time=slice(first, last))."
                    )
                continue
            if isinstance(choice, Codes):
                codes, single = choice.codes, choice.single
            else:
                single = not _is_many(choice)
                codes = self._codes_for(depth, [choice] if single else choice, owner)
            if single:
                kept.remove(depth)
            chosen[depth] = codes
            if places is None:
                places = self._places_with(depth, codes)
            else:
                found = self._codes[depth][places]
                places = places[found == codes[0] if len(codes) == 1 else np.isin(found, codes)]
        if places is None:
            return self, np.arange(self._size)
        if kept:
            return self._taken(places, kept), places
        if not len(places):
            label = tuple(self._levels[depth].values[chosen[depth][0]] for depth in sorted(chosen))
            raise UnknownNameError(f"{owner()} has no label {label!r}. Test with `in`, or fill it in with .reindex.")
        return None, places.item()

    def _codes_for(self, depth: int, values: Iterable[Any], owner: Callable[[], str]) -> list[int]:
        level = self._levels[depth]
        values = [plain(value) for value in values]
        if values and all(isinstance(value, bool) for value in values) and bool not in set(map(type, level.values)):
            raise _positional_mask(owner())
        if missing := [value for value in values if not level.has(value)]:
            where = "" if len(self._levels) == 1 else f" on level {self._names[depth] or depth!r}"
            hint = " Where that means no elements, add the label first, as in x.sum(by=level).reindex(labels, fill=0)."
            if level.values:
                require_comparable(missing[0], "the selection", level.values[0], owner())
                if isinstance(missing[0], str) and kind_of(level.values[0]):
                    hint = f" Dates as text go to .sel, as in .sel({self._names[depth] or 'time'}={missing[0]!r})."
            raise UnknownNameError(
                f"{owner()} has no label {listed(missing)}{where}, only {listed(level.values)}. "
                f"Labels are matched exactly, and never by position.{hint}"
            )
        return [code for value in values if (code := level.find(value)) is not None]

    def _places_with(self, depth: int, codes: list[int]) -> Any:
        if len(codes) != 1:
            return np.flatnonzero(np.isin(self._codes[depth], codes))
        # Sorting once makes a loop over all of a level's values linear.
        if depth not in self._members:
            counts = np.bincount(self._codes[depth])
            self._members[depth] = np.argsort(self._codes[depth], kind="stable"), np.append(0, np.cumsum(counts))
        order, start = self._members[depth]
        return order[start[codes[0]] : start[codes[0] + 1]]


def _is_many(choice: object) -> bool:
    return isinstance(choice, slice) or (hasattr(choice, "__len__") and not isinstance(choice, str | bytes | tuple))


def _spelled(value: object) -> str:
    return f"({','.join(map(_spelled, value))})" if isinstance(value, tuple) else str(value)


def _positional_mask(owner: str) -> InvalidTypeError:
    return InvalidTypeError(
        f"{owner} goes by label, and a mask without labels could pick the wrong elements. "
        "Give a Series or a dict of True and False, or a list of labels."
    )
