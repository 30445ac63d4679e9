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

    def __init__(self, values: list[Any]) -> None:
        self.values = values

    @functools.cached_property
    def code_of(self) -> dict[Any, int]:
        return dict(zip(self.values, range(len(self.values)), strict=True))

    def codes_in(self, other: Level) -> Indices:
        """The other level's code for each of these values; −1 where it has none."""
        if other is self:
            return np.arange(len(self.values), dtype=np.int32)
        find = other.code_of.get
        return np.array([find(value, -1) for value in self.values], dtype=np.int32)

    def __reduce__(self) -> tuple[Any, ...]:
        return Level, (self.values,)


def plain(value: Any) -> Any:
    """A NumPy scalar as the Python value that it equals."""
    if isinstance(value, np.datetime64 | np.timedelta64):
        return value.astype(f"{value.dtype.kind}8[us]").item()
    return value.item() if isinstance(value, np.generic) else value


def factorize(values: Sequence[Any]) -> tuple[Level, Indices]:
    """The distinct values in order of appearance, and each value's code."""
    distinct = dict.fromkeys(values)
    if len(distinct) == len(values):
        codes = np.arange(len(values), dtype=np.int32)
    else:
        code_of = dict(zip(distinct, range(len(distinct)), strict=True))
        codes = np.fromiter(map(code_of.__getitem__, values), dtype=np.int32, count=len(values))
    if any(issubclass(kind, np.generic) for kind in set(map(type, distinct))):
        return Level([plain(value) for value in distinct]), codes
    return Level(list(distinct)), codes


def compacted(level: Level, codes: Any) -> tuple[Level, Indices]:
    """Without the values that no code refers to."""
    if len(codes) * SLOTS_A_KEY + SMALL_TABLE < len(level.values):
        used, codes = np.unique(codes, return_inverse=True)
    else:
        used, codes = numbering.in_use(codes, len(level.values))
        if len(used) == len(level.values):
            return level, codes
    return Level([level.values[code] for code in used.tolist()]), codes.astype(np.int32, copy=False)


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
