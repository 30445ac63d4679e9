"""A binary's bounds are cut to [0, 1]. The store remembers what was cut off, for when the variable changes its kind."""

from __future__ import annotations

import collections
import itertools
from typing import Any

import numpy as np

from linform._storage.store import BINARY, Store
from linform.transforms._types import Floats, Indices


def given_bounds(store: Store, columns: Indices) -> tuple[Floats, Floats]:
    """The lower and upper bounds of these columns before any cut."""
    return _uncut(store.uncut_lower, columns, store.lower[columns]), _uncut(
        store.uncut_upper, columns, store.upper[columns]
    )


def cut(store: Store, columns: Indices, lower: Any, upper: Any, kinds: Any) -> tuple[Any, Any]:
    """The bounds that hold when these columns are given these. `Store.set_column` is the same for one column."""
    binary = kinds == BINARY
    least, most = np.where(binary & (lower < 0.0), 0.0, lower), np.where(binary & (upper > 1.0), 1.0, upper)
    _remember(store.uncut_lower, columns, lower, least)
    _remember(store.uncut_upper, columns, upper, most)
    return least, most


def _uncut(remembered: dict[int, float], columns: Indices, bounds: Floats) -> Floats:
    if not remembered:
        return bounds
    return np.fromiter(map(remembered.get, columns.tolist(), bounds.tolist()), np.float64, len(columns))


def _remember(remembered: dict[int, float], columns: Indices, given: Any, held: Any) -> None:
    if remembered:
        collections.deque(map(remembered.pop, columns.tolist(), itertools.repeat(None)), maxlen=0)
    if np.any(differs := given != held):
        differs, given = np.broadcast_to(differs, len(columns)), np.broadcast_to(given, len(columns))
        remembered.update(zip(columns[differs].tolist(), given[differs].tolist(), strict=True))
