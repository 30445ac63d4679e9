"""The loops under codes.py, over integer keys from 0 to below a bound.

As in operations/kernels.py, NumPy stands in for a long loop in the interpreter.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from linform._storage import vectors
from linform.transforms._types import Indices

INDEX = np.dtype(np.int32)


def _checked(key: int, bound: int) -> int:
    if not 0 <= key < bound:
        raise IndexError(key)
    return key


def in_use(keys: Any, bound: int) -> tuple[Any, Indices]:
    """The keys that occur, in increasing order, and the rank among those of each key."""
    own, table = vectors.integers(keys), np.zeros(bound, INDEX)
    if not vectors.loop_pays(own.count + bound):
        table[keys] = 1
        return np.flatnonzero(table), (np.cumsum(table, dtype=INDEX) - 1)[keys]
    slots = vectors.integers(table)
    for place in range(own.count):
        vectors.set_integer(slots, _checked(vectors.integer(own, place), bound), 1)
    (used,) = table.nonzero()
    if len(used) == bound:
        return used, keys.astype(INDEX, copy=False)
    found, ranks = vectors.integers(used), np.empty(own.count, INDEX)
    target = vectors.integers(ranks)
    for place in range(found.count):
        vectors.set_integer(slots, vectors.integer(found, place), place)
    for place in range(own.count):
        vectors.set_integer(target, place, vectors.integer(slots, vectors.integer(own, place)))
    return used, ranks


def grouped(keys: Any, bound: int) -> tuple[Indices, Any]:
    """Each key's group, numbered in order of appearance, and the first place of each group."""
    own, table = vectors.integers(keys), np.full(bound, len(keys), INDEX)
    if not vectors.loop_pays(own.count):
        places = np.arange(own.count, dtype=INDEX)
        np.minimum.at(table, keys, places)
        firsts = np.flatnonzero(table[keys] == places)
        table[keys[firsts]] = places[: len(firsts)]
        return table[keys], firsts
    groups, firsts = np.empty(own.count, INDEX), np.empty(min(own.count, bound), INDEX)
    slots, members, leaders = vectors.integers(table), vectors.integers(groups), vectors.integers(firsts)
    count = 0
    for place in range(own.count):
        key = _checked(vectors.integer(own, place), bound)
        if vectors.integer(slots, key) == own.count:
            vectors.set_integer(slots, key, count)
            vectors.set_integer(leaders, count, place)
            count += 1
        vectors.set_integer(members, place, vectors.integer(slots, key))
    return groups, firsts[:count].astype(np.intp)


def runs_differ(major: Any, major_bound: int, minor: Any, minor_bound: int) -> bool:
    """Whether one pass shows that no pair of keys repeats.

    It can where equal major keys stand together, as in most tables. False proves nothing.
    """
    outer, inner = vectors.integers(major), vectors.integers(minor)
    if not vectors.loop_pays(outer.count) or outer.count != inner.count:
        return False
    # The major keys that were met, and for each minor key one more than the last major key that came with it.
    met_table, last_table = np.zeros(major_bound, INDEX), np.zeros(minor_bound, INDEX)
    met, last, current = vectors.integers(met_table), vectors.integers(last_table), -1
    for place in range(outer.count):
        if _checked(vectors.integer(outer, place), major_bound) != current:
            current = vectors.integer(outer, place)
            if vectors.integer(met, current):
                return False
            vectors.set_integer(met, current, 1)
        key = _checked(vectors.integer(inner, place), minor_bound)
        if vectors.integer(last, key) == current + 1:
            return False
        vectors.set_integer(last, key, current + 1)
    return True
