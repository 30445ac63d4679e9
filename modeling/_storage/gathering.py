"""Copies the live part of a store's vectors for a solve, and the parts of a solution that are asked for.

A result equal to the `last` one is that very object, since a backend knows an unchanged vector by its identity. Each
function also says in NumPy what it does, for the interpreter. Compiled, its loop spares a small re-solve several calls,
each of which costs about as much as a pivot.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from linform._storage import vectors
from linform.transforms._inputs import frozen
from linform.transforms._types import Codes, Floats, Indices, Integers


def same_integers(first: Any, second: Any) -> bool:
    one, other = vectors.integers(first), vectors.integers(second)
    if one.count != other.count or not vectors.loop_pays(one.count):
        return one.count == other.count and bool(np.array_equal(first, second))
    for place in range(one.count):
        if vectors.integer(one, place) != vectors.integer(other, place):
            return False
    return True


def same_reals(first: Floats, second: Floats) -> bool:
    one, other = vectors.reals(first), vectors.reals(second)
    if one.count != other.count or not vectors.loop_pays(one.count):
        return one.count == other.count and bool(np.array_equal(first, second))
    for place in range(one.count):
        if vectors.real(one, place) != vectors.real(other, place):
            return False
    return True


def positions(codes: Codes, count: int, least: int, end: int, last: Integers | None) -> Any:
    """Where the first `count` codes are at least `least` and below `end`."""
    if vectors.loop_pays(count):
        found, size = np.empty(count, np.int64), 0
        view = found
        for place in range(count):
            if least <= codes[place] < end:
                view[size] = place
                size += 1
        found = found if size == count else found[:size]
    else:
        listed = np.asarray(codes)[:count]
        found = np.flatnonzero((listed >= least) & (listed < end))
    return last if last is not None and same_integers(found, last) else frozen(found)


def gathered(values: Floats, places: Integers, last: Floats | None) -> Any:
    """values[places], read-only."""
    source, wanted = vectors.reals(values), vectors.integers(places)
    if not vectors.loop_pays(wanted.count):
        found = values[places]
        return last if last is not None and same_reals(found, last) else frozen(found)
    if last is not None and len(last) == wanted.count:
        old, first = vectors.reals(last), 0
        while first < old.count and vectors.real(old, first) == vectors.real(source, vectors.integer(wanted, first)):
            first += 1
        if first == old.count:
            return last
    found = np.empty(wanted.count)
    target = vectors.reals(found)
    for place in range(wanted.count):
        vectors.set_real(target, place, vectors.real(source, vectors.integer(wanted, place)))
    return frozen(found)


def codes_at(codes: Codes, places: Integers) -> bytes:
    """codes[places]"""
    wanted = vectors.integers(places)
    if not vectors.loop_pays(wanted.count):
        return np.asarray(codes)[places].tobytes()
    found = bytearray(wanted.count)
    for place in range(wanted.count):
        found[place] = codes[vectors.integer(wanted, place)]
    return bytes(found)


def picked(values: Floats, places: Indices) -> Floats:
    """values[places] + 0.0, which turns −0 into 0."""
    source, wanted = vectors.reals(values), vectors.integers(places)
    if not vectors.loop_pays(wanted.count):
        return values[places] + 0.0
    found = np.empty(wanted.count)
    target = vectors.reals(found)
    for place in range(wanted.count):
        vectors.set_real(target, place, vectors.real(source, vectors.integer(wanted, place)) + 0.0)
    return found


def spread(values: Floats, places: Integers, count: int) -> Floats:
    """So many zeros, but for the first values at these places."""
    source, wanted, found = vectors.reals(values), vectors.integers(places), np.zeros(count)
    if not vectors.loop_pays(wanted.count):
        found[places] = values[: wanted.count]
        return found
    target = vectors.reals(found)
    for place in range(wanted.count):
        vectors.set_real(target, vectors.integer(wanted, place), vectors.real(source, place))
    return found


def all_below(numbers: Indices, end: int) -> bool:
    own = vectors.integers(numbers)
    if not vectors.loop_pays(own.count):
        return bool(numbers.max() < end)
    for place in range(own.count):
        if vectors.integer(own, place) >= end:
            return False
    return True


def scattered(columns: Indices, values: Floats, places: Integers) -> Any:
    """The entries of a sparse vector at these places, read-only. Both lists increase."""
    own, source, wanted = vectors.integers(columns), vectors.reals(values), vectors.integers(places)
    found = np.zeros(wanted.count)
    if not vectors.loop_pays(wanted.count + own.count):
        _, entries, targets = np.intersect1d(columns, places, assume_unique=True, return_indices=True)
        found[targets] = values[entries]
        return frozen(found)
    target, entry = vectors.reals(found), 0
    for place in range(wanted.count):
        while entry < own.count and vectors.integer(own, entry) < vectors.integer(wanted, place):
            entry += 1
        if entry < own.count and vectors.integer(own, entry) == vectors.integer(wanted, place):
            vectors.set_real(target, place, vectors.real(source, entry))
    return frozen(found)
