"""h = e, for the partial sums that long running sums and windows share.

Each is a free column with one equation. With no bounds and no cost it takes no share of a dual or a reduced cost. It is
integer if all its terms are, which cuts off no point and lets a solver round the sides of the rows that use it.

Bounds and needs pass through a partial sum term by term. That gives what the written-out expression would, unless one
column is reached with both signs, as in total[9] − total[4]. `Cancellation` finds the rows where that may be so.
"""

from __future__ import annotations

import numpy as np
import scipy.sparse

from linform.transforms._functions import kinds
from linform.transforms._functions.table import BOUNDS_CANCEL, NEEDS_CANCEL, Table
from linform.transforms._sparse import take_rows
from linform.transforms._types import Codes, Floats, Indices, Integers, Sparse


def rows_of(table: Table, arguments: Integers) -> tuple[Indices, Indices, Floats]:
    """The terms of these arguments, as CSR arrays."""
    start, index, value = map(np.asarray, (table.start, table.index, table.value))
    return take_rows(start, index, value, arguments)


def equations(table: Table, functions: Integers, width: int) -> Sparse:
    """The rows e − h, which must be zero. A function's column comes after all those in its argument."""
    start, index, value = rows_of(table, np.asarray(table.first)[functions])
    own = np.asarray(table.column)[functions]
    parts = np.insert(value, start[1:], -1.0), np.insert(index, start[1:], own)
    return scipy.sparse.csr_array((*parts, start + np.arange(len(start), dtype=np.int32)), shape=(len(own), width))


class Cancellation:
    """A graph with a node for each column and each sign, in which ±h is joined to each signed term of its sum.

    A row can reach a column with both signs only if one of its terms is connected to the negative of one.
    """

    def __init__(self, table: Table, width: int) -> None:
        from scipy.sparse.csgraph import connected_components

        columns, is_sum = np.asarray(table.column), np.asarray(table.kind) == kinds.SUM
        start, index, value = rows_of(table, np.asarray(table.first)[:-1][is_sum])
        sums, terms = 2 * np.repeat(columns[is_sum].astype(np.int64), np.diff(start)), _nodes(index, value)
        edges = np.append(sums, sums ^ 1), np.append(terms, terms ^ 1)
        graph = scipy.sparse.coo_array((np.ones(len(edges[0]), dtype=bool), edges), shape=(2 * width, 2 * width))
        self.count, self.component = connected_components(graph, directed=False)
        # What is at stake in each component: the needs too, if there is a function in it that is not linear.
        self.stake = np.full(self.count, BOUNDS_CANCEL, dtype=np.int8)
        self.stake[self.component.reshape(-1, 2)[columns[~is_sum]]] = NEEDS_CANCEL
        self.holds_functions = bool(np.isin(columns[~is_sum], index).any())
        self.is_sum = np.zeros(width, dtype=bool)
        self.is_sum[columns[is_sum]] = True

    def of_rows(self, start: Indices, index: Indices, value: Floats) -> Codes:
        """For each row: 0, BOUNDS_CANCEL or NEEDS_CANCEL."""
        rows, nodes = np.repeat(np.arange(len(start) - 1), np.diff(start)), _nodes(index, value)
        sums = self.is_sum[index]
        opposite = self.component[nodes[sums] ^ 1]
        found = np.isin(rows[sums] * self.count + opposite, rows * self.count + self.component[nodes])
        stakes = np.zeros(len(start) - 1, dtype=np.int8)
        np.maximum.at(stakes, rows[sums][found], self.stake[opposite[found]])
        return stakes


def _nodes(index: Indices, value: Floats) -> Integers:
    return 2 * index.astype(np.int64) + (value < 0)
