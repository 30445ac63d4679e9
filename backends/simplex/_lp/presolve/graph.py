"""A problem as a coloured graph, whose automorphisms are the problem's symmetries.

The columns are the first vertices and the rows the rest. Each nonzero is an edge, coloured by its value.
"""

import numpy as np

from linform.transforms._forms import General
from linform.transforms._types import Floats, Indices, Integers, Mask

# The odd multipliers of the SplitMix64 hash.
_MULTIPLIERS = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)


class Graph:
    """The edges of each vertex in compressed form, and the vertices in the order of their colours.

    A column's colour is its cost, its bounds and its marks; those that have the first mark come first. A row's is its
    sides, after it is multiplied by its item of `signs`, so that a row and its negative look alike.
    """

    def __init__(self, lp: General, *marks: Mask) -> None:
        self.rows, self.columns = lp.A.shape
        self.signs = _orientation(lp)
        matrix = lp.A.copy()
        matrix.data = matrix.data * np.repeat(self.signs, np.diff(matrix.indptr))
        by_columns = matrix.tocsc()
        self.start: Indices = np.append(by_columns.indptr, matrix.nnz + matrix.indptr[1:]).astype(np.int32)
        self.neighbour: Indices = np.append(by_columns.indices + self.columns, matrix.indices).astype(np.int32)
        self.value: Floats = np.append(by_columns.data, matrix.data)
        self.weight = _hashed(self.value)
        sides = np.sort([self.signs * lp.row_lb, self.signs * lp.row_ub], axis=0)
        columns, column_starts = _sorted(np.array([lp.ub, lp.lb, lp.c, *(~mark for mark in reversed(marks))]))
        rows, row_starts = _sorted(sides)
        self.order: Indices = np.append(columns, self.columns + rows).astype(np.int32)
        # The place in that order at which each colour starts.
        self.colours: Indices = np.flatnonzero(np.append(column_starts, row_starts)).astype(np.int32)


def _orientation(lp: General) -> Floats:
    """The sign of the first of some numbers that is not zero, each of which changes sign with its row."""
    finite = np.where(np.isinf(lp.row_lb), 0.0, lp.row_lb) + np.where(np.isinf(lp.row_ub), 0.0, lp.row_ub)
    signs = np.ones(len(finite))
    for number in (lp.A.sum(axis=1), finite, 1.0 * np.isinf(lp.row_lb) - np.isinf(lp.row_ub)):
        signs = np.where(number == 0.0, signs, np.sign(number))
    return signs


def _hashed(values: Floats) -> Integers:
    """Positive numbers of 32 bits, whose sums tell one collection of values from another almost surely."""
    bits = values.view(np.uint64)
    for multiplier in _MULTIPLIERS:
        bits = (bits ^ (bits >> np.uint64(31))) * multiplier
    return (bits >> np.uint64(32)).astype(np.int64) + 1


def _sorted(fields: Floats) -> tuple[Integers, Mask]:
    """The items in the order of their last field first, and whether each differs from the one before."""
    order = np.lexsort(fields)
    differs = np.ones(len(order), bool)
    differs[1:] = (fields[:, order[1:]] != fields[:, order[:-1]]).any(axis=0)
    return order, differs
