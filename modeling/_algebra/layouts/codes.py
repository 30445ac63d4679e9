"""Labels as integers: numbering the distinct ones, alone and in combination, in linear time where possible."""

from __future__ import annotations

import functools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import scipy.sparse

from linform._algebra.layouts import numbering
from linform._algebra.layouts.numbering import grouped as grouped
from linform._algebra.layouts.times import Times, holds_times, key_of, unambiguous
from linform._storage.sparse_rows import LARGEST_COUNT
from linform.transforms._types import Indices, Sparse

# A table with a slot for every possible key is used while it has at most this many slots for each actual key.
SLOTS_A_KEY = 16
# A table of this many slots is cheaper than sorting, however few the keys.
SMALL_TABLE = 1024
# Keys below these fit in 32 bits, and in 64 with a bit to spare.
NARROW_KEYS, WIDE_KEYS = 2**31, 2**62


class Level:
    """The distinct values of one level of some labels. A value's code is its position here."""

    def __init__(self, values: Sequence[Any], polars_type: Any = None) -> None:
        self.values = values
        # The type of the polars column that they came from. Results get it back, since a join needs equal types.
        self.polars_type = polars_type

    @functools.cached_property
    def times(self) -> Times | None:
        """The values as ticks, if they are all times."""
        return self.values if isinstance(self.values, Times) else Times.of(self.values)

    @functools.cached_property
    def keys(self) -> Sequence[Any]:
        """What each value is matched by: itself, unless there is a time in it."""
        if self.times is not None:
            return self.times.keys()
        return list(map(key_of, self.values)) if holds_times(self.values) else self.values

    @functools.cached_property
    def code_of(self) -> dict[Any, int]:
        """By key."""
        return dict(zip(self.keys, range(len(self.values)), strict=True))

    def find(self, value: Any) -> int | None:
        try:
            code = self.code_of.get(value)
            return self.code_of.get(key_of(value)) if code is None else code
        except TypeError:
            return None

    def has(self, value: Any) -> bool:
        return self.find(value) is not None

    def equals(self, other: Level) -> bool:
        """Whether it has the same values in the same order."""
        if other is self:
            return True
        if self.times is not None and other.times is not None:
            return self.times.aware == other.times.aware and np.array_equal(self.times.ticks, other.times.ticks)
        return self.keys == other.keys

    def codes_in(self, other: Level) -> Indices:
        """The other level's code for each of these values; −1 where it has none."""
        if other is self:
            return np.arange(len(self.values), dtype=np.int32)
        own, theirs = self.times, other.times
        if own is not None and theirs is not None and own.aware == theirs.aware and len(theirs):
            order = np.argsort(theirs.ticks, kind="stable")
            found = order[np.minimum(np.searchsorted(theirs.ticks[order], own.ticks), len(order) - 1)]
            return np.where(theirs.ticks[found] == own.ticks, found, -1).astype(np.int32)
        find = other.code_of.get
        return np.array([find(key, -1) for key in self.keys], dtype=np.int32)

    def taken(self, codes: Any) -> Level:
        if (times := self.times) is not None:
            return Level(times.taken(codes), self.polars_type)
        return Level([self.values[code] for code in codes.tolist()], self.polars_type)

    def __reduce__(self) -> tuple[Any, ...]:
        return Level, (self.values, self.polars_type)


def plain(value: Any) -> Any:
    """A NumPy scalar as the Python value that it equals, if there is one."""
    if isinstance(value, np.datetime64 | np.timedelta64):
        whole = value.astype(f"{value.dtype.kind}8[us]")
        return whole.item() if whole == value or np.isnat(value) else value
    return value.item() if isinstance(value, np.generic) else value


def factorize(values: Sequence[Any]) -> tuple[Level, Indices]:
    """The distinct values in order of appearance, and each value's code."""
    distinct = dict.fromkeys(values)
    types = set(map(type, distinct))
    if holds_times(distinct, types):
        return _factorize_by_key(list(values))
    if len(distinct) == len(values):
        codes = np.arange(len(values), dtype=np.int32)
    else:
        code_of = dict(zip(distinct, range(len(distinct)), strict=True))
        codes = np.fromiter(map(code_of.__getitem__, values), dtype=np.int32, count=len(values))
    if any(issubclass(kind, np.generic) for kind in types):
        return Level([plain(value) for value in distinct]), codes
    return Level(list(distinct)), codes


def _factorize_by_key(values: list[Any]) -> tuple[Level, Indices]:
    # A key is slow to make, and a column of labels mostly repeats the very same objects.
    objects = dict(zip(map(id, values), values, strict=True))
    firsts: dict[Any, tuple[int, Any]] = {}
    code_of = {known: firsts.setdefault(key_of(value), (len(firsts), value))[0] for known, value in objects.items()}
    codes = np.fromiter(map(code_of.__getitem__, map(id, values)), dtype=np.int32, count=len(values))
    return Level([unambiguous(plain(value)) for _, value in firsts.values()]), codes


def compacted(level: Level, codes: Any) -> tuple[Level, Indices]:
    """Without the values that no code refers to."""
    if len(codes) * SLOTS_A_KEY + SMALL_TABLE < len(level.values):
        used, codes = np.unique(codes, return_inverse=True)
    else:
        used, codes = numbering.in_use(codes, len(level.values))
        if len(used) == len(level.values):
            return level, codes
    return level.taken(used), codes.astype(np.int32, copy=False)


def combined(codes: Sequence[Any], sizes: Sequence[int]) -> tuple[Any, int]:
    """One integer for each combination of codes, and a bound on those that is small enough for a table."""
    keys, bound = _mixed_radix(codes, sizes)
    return (keys, bound) if bound <= SLOTS_A_KEY * len(keys) + SMALL_TABLE else _renumbered(keys)


def has_repeats(codes: Sequence[Any], sizes: Sequence[int]) -> bool:
    """Whether any combination of codes occurs twice."""
    if len(codes) == 1:
        return len(codes[0]) > sizes[0]
    keys, bound = _mixed_radix(codes[1:], sizes[1:])
    if bound <= SLOTS_A_KEY * len(keys) + SMALL_TABLE and numbering.runs_differ(codes[0], sizes[0], keys, bound):
        return False
    return bool(pattern_of(codes[0], keys, sizes[0], bound).nnz < len(keys))


def pattern_of(rows: Any, columns: Any, count: int, width: int = LARGEST_COUNT) -> Sparse:
    """The distinct pairs of a row and a column, in order, as a CSR matrix. A counting sort finds them."""
    return scipy.sparse.coo_array((np.ones(len(rows), dtype=bool), (rows, columns)), shape=(count, width)).tocsr()


def _mixed_radix(codes: Sequence[Any], sizes: Sequence[int]) -> tuple[Any, int]:
    keys, bound = codes[0].astype(np.int32 if math.prod(sizes) < NARROW_KEYS else np.int64), sizes[0]
    for part, size in zip(codes[1:], sizes[1:], strict=True):
        if bound * size >= WIDE_KEYS:
            keys, bound = _renumbered(keys)
        keys *= size
        keys += part
        bound *= size
    return keys, bound


def _renumbered(keys: Any) -> tuple[Any, int]:
    distinct, keys = np.unique(keys, return_inverse=True)
    return keys, len(distinct)
