"""Sums over many stretches of consecutive elements, such as running sums and moving windows, in linear size.

Written out, n stretches of w elements hold nw terms. So long ones share partial sums, which are columns of the store.
Stretches that overlap get a common pivot, and the partial sums run outwards from it, a block of elements at a time:

    elements      . . . [ . . ( . . . . ( . . . . | . . . . ) . . . . ) . ] . .
    the stretch         loose  ←──── left sum ────|──── right sum ────→ loose

Each partial sum is the one before it plus a block. Nothing is ever subtracted, so no error or magnitude carries over
from outside a stretch, and no chain is longer than the stretch that it serves.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from linform._algebra import messages
from linform._algebra.collection import Terms
from linform._algebra.operations import parametric
from linform._algebra.operations import terms as algebra
from linform._algebra.scalars.definitions import define_many
from linform._storage.store import Store
from linform.transforms._functions import kinds
from linform.transforms._types import Floats, Integers

# Stretches up to this length on average are written out: the rows of partial sums would cost a solver more.
LONGEST_WRITTEN = 32
# The elements from one partial sum to the next. More make fewer columns and shorter chains, but more loose terms.
BLOCK = 4


def of_numbers(numbers: Floats, begin: Integers, end: Integers) -> Floats:
    """The sum of each numbers[begin:end]. No stretch is empty, and both ends only rise."""
    with np.errstate(over="ignore", invalid="ignore"):
        if _are_short(begin, end):
            return np.add.reduceat(np.append(numbers, 0.0), np.column_stack([begin, end]).ravel())[::2]
        totals = np.empty(len(begin))
        for span, pivot in _sharing(begin, end):
            left = np.append(0.0, np.cumsum(numbers[begin[span.start] : pivot][::-1]))
            right = np.append(0.0, np.cumsum(numbers[pivot : end[span.stop - 1]]))
            totals[span] = left[pivot - begin[span]] + right[end[span] - pivot]
    return totals


def of_terms(store: Store, terms: Terms, begin: Integers, end: Integers) -> Terms:
    """The same for expressions. The constants stay outside the partial sums, so that they reach a constraint's side."""
    constants = algebra.uniform(0.0, len(begin))
    if algebra.distinct(terms.constants).any():
        constants = of_numbers(terms.constants, begin, end)
        if not np.isfinite(constants).all():
            raise messages.overflow()
    if _are_short(begin, end) or not len(terms.columns):
        return _joined(terms, [(begin, end)], constants)
    if store.parameters is not None:
        # So do parameters, whose own partial sums are formulas.
        parts = parametric.split(store, terms)
        if len(parts[0].columns) and len(parts[1].columns):
            return algebra.add(of_terms(store, parts[0], begin, end), of_terms(store, parts[1], begin, end))
    spans, pivots = zip(*_sharing(begin, end), strict=True)
    firsts = np.array([span.start for span in spans])
    counts = np.diff(firsts, append=len(begin))
    pivot, group = np.repeat(pivots, counts), np.repeat(np.arange(len(pivots)), counts)
    left, right = (pivot - begin) // BLOCK, (end - pivot) // BLOCK

    # Each pivot has a chain of partial sums to its left, and then one to its right.
    lengths = np.column_stack([left[firsts], right[firsts + counts - 1]]).ravel()
    links, chains = algebra.runs(np.zeros(len(lengths), dtype=np.int32), lengths)
    is_right = np.repeat(np.arange(len(lengths)) % 2, lengths)
    block = np.repeat(np.repeat(pivots, 2), lengths) + BLOCK * np.where(is_right, links, -links - 1)
    # The partial sums follow the elements as further rows, in the columns that they are about to get.
    count, size = len(links), len(terms.constants)
    rows = algebra.concatenate([terms, algebra.of_columns(np.arange(store.count, store.count + count, dtype=np.int32))])
    own = size + np.arange(count)
    definitions = _joined(rows, [(block, block + BLOCK), (own - (links > 0), own)], np.zeros(count))
    define_many(store, kinds.SUM, definitions, np.arange(1, count + 1))

    left_end, right_end = size + chains[2 * group] + left, size + chains[2 * group + 1] + right
    loose = [(begin, pivot - BLOCK * left), (pivot + BLOCK * right, end)]
    return _joined(rows, [*loose, (left_end - (left > 0), left_end), (right_end - (right > 0), right_end)], constants)


def _are_short(begin: Integers, end: Integers) -> bool:
    return bool((end - begin).sum() <= LONGEST_WRITTEN * len(begin))


def _sharing(begin: Integers, end: Integers) -> Iterator[tuple[slice, int]]:
    """The stretches in as few groups as can be, each with a pivot that lies in all of its stretches."""
    first = 0
    while first < len(begin):
        stop = int(begin.searchsorted(end[first]))
        yield slice(first, stop), int(begin[stop - 1])
        first = stop


def _joined(rows: Terms, pieces: list[tuple[Any, Any]], constants: Floats) -> Terms:
    """Row i is the sum of rows[begin[i]:end[i]] over the pieces, each a pair (begin, end)."""
    firsts, ends = (
        np.column_stack([rows.start[part] for part in parts]).ravel() for parts in zip(*pieces, strict=True)
    )
    entries, start = algebra.runs(firsts, ends - firsts)
    values = algebra.picked(rows.values, entries)
    return algebra.canonicalize(start[:: len(pieces)].copy(), rows.columns[entries], values, constants)
