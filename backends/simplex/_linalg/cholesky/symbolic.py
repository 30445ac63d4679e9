"""The pattern of a Cholesky factor, from the graph of its matrix and the order of the pivots.

The parent of column j in the *elimination tree* is the first row below the diagonal where the factor has an entry in
that column. Row i of the factor is the union of the paths in that tree from the neighbours of i up to i.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from linform.backends.simplex._linalg import raw
from linform.backends.simplex._linalg.cholesky import native, parameters

if TYPE_CHECKING:
    import cython

    from linform.transforms._types import Indices, Integers
else:
    from linform.backends.simplex._linalg.cholesky import native as cython


class Tree:
    """The elimination tree, with its columns in a postorder that has the same fill as the given order.

    Attributes:
        order: The vertex of each column.
        parents: The parent of each column; -1 for a root.
        counts: The entries of each column, with the diagonal.
    """

    def __init__(self, start: Indices, index: Indices, order: Indices) -> None:
        self.size = len(order)
        self.owner = [start, index]
        self.start, self.index = native.ints(start), native.ints(index)
        self.order, self.parents, self.counts = order.copy(), self.filled(-1), self.filled(0)
        self.vertex, self.parent = native.ints(self.order), native.ints(self.parents)
        self.count, self.column = native.ints(self.counts), native.ints(self.filled(0))
        self.first, self.ancestor = native.ints(self.filled(0)), native.ints(self.filled(-1))
        scratch = [np.full(self.size, -1, np.int32) for _ in range(2)]
        one, other = native.ints(scratch[0]), native.ints(scratch[1])
        with cython.nogil:
            self.find_parents()
            self.renumber(one, other)
            self.count_columns(one, other)
        self.flop_work, self.scatter_work = parameters.FLOP_WORK, parameters.SCATTER_WORK
        self.entry_work, self.row_work = parameters.ENTRY_WORK, parameters.ROW_WORK
        self.supernode_work, self.solves = parameters.SUPERNODE_WORK, parameters.SOLVES

    def filled(self, value: int) -> Indices:
        array = np.full(self.size, value, np.int32)
        self.owner.append(array)
        return array

    def find_parents(self) -> None:
        """Liu's method, with the paths to the roots compressed."""
        ancestor = self.ancestor
        for j in range(self.size):
            self.column[self.vertex[j]] = j
        for i in range(self.size):
            for k in range(self.start[self.vertex[i]], self.start[self.vertex[i] + 1]):
                j = self.column[self.index[k]]
                while j < i:
                    above, ancestor[j] = ancestor[j], i
                    if above < 0:
                        self.parent[j] = above = i
                    j = above

    def renumber(self, number: raw.Ints, free: raw.Ints) -> None:
        """Gives each subtree a range of numbers that ends with its root, and notes where it begins in `first`."""
        parent, weight = self.parent, self.count
        for j in range(self.size):
            weight[j] += 1
            if parent[j] >= 0:
                weight[parent[j]] += weight[j]
        end = self.size
        for j in range(self.size - 1, -1, -1):
            if parent[j] < 0:
                number[j] = end - 1
                end -= weight[j]
            else:
                number[j] = free[parent[j]]
                free[parent[j]] -= weight[j]
            free[j] = number[j] - 1
            self.first[number[j]] = number[j] - weight[j] + 1
            self.column[self.vertex[j]] = number[j]
        for j in range(self.size):
            free[number[j]] = number[parent[j]] if parent[j] >= 0 else -1
        for j in range(self.size):
            parent[j] = free[j]
            self.vertex[self.column[j]] = j

    def count_columns(self, last_leaf: raw.Ints, last_first: raw.Ints) -> None:
        """The method of Gilbert, Ng and Peyton.

        Each row puts +1 on the leaves of its subtree, and −1 where the paths from two successive leaves meet and above
        its root. The sum over a column's descendants is then 1 if the row has an entry there, and otherwise 0.
        """
        count, ancestor, parent = self.count, self.ancestor, self.parent
        for j in range(self.size):
            count[j] = 1 if self.first[j] == j else 0
            last_leaf[j] = last_first[j] = -1
            ancestor[j] = j
        for j in range(self.size):
            for k in range(self.start[self.vertex[j]], self.start[self.vertex[j] + 1]):
                i = self.column[self.index[k]]
                if i > j and self.first[j] > last_first[i]:
                    meeting, last_leaf[i], last_first[i] = last_leaf[i], j, self.first[j]
                    count[j] += 1
                    if meeting >= 0:
                        while ancestor[meeting] != meeting:
                            ancestor[meeting] = ancestor[ancestor[meeting]]
                            meeting = ancestor[meeting]
                        count[meeting] -= 1
            if parent[j] >= 0:
                ancestor[j] = parent[j]
                count[parent[j]] += count[j] - 1

    def factor_work(self, width: float, below: float) -> float:
        """The work to factorise a supernode, which has `below` rows under its triangle, and to apply its update."""
        flops = width * (below * below + width * below + width * width / 3.0)
        return self.flop_work * flops + self.scatter_work * below * below / 2.0 + self.solve_work(width, below)

    def solve_work(self, width: float, below: float) -> float:
        return self.entry_work * width * (below + width / 2.0) + self.row_work * below + self.supernode_work

    def work(self, width: float, below: float) -> float:
        return self.factor_work(width, below) + self.solves * self.solve_work(width, below)

    def amalgamate(self) -> tuple[Indices, float, float]:
        """Groups columns into supernodes: first those whose patterns nest, then wherever explicit zeros save work.

        Returns the last column of each column's supernode, and the work of a factorisation and of a solve.
        """
        tops, widths = np.arange(self.size, dtype=np.int32), np.ones(self.size, np.int32)
        top, width, parent, count = native.ints(tops), native.ints(widths), self.parent, self.count
        factorisation = solve = 0.0
        with cython.nogil:
            for j in range(self.size - 1, -1, -1):
                if parent[j] >= 0 and count[j] == count[parent[j]] + 1 and width[parent[j]] > 0:
                    # A negative width marks a column that has taken a child already.
                    top[j], width[parent[j]] = top[parent[j]], -1
            for j in range(self.size):
                width[j] = 0
            for j in range(self.size):
                width[top[j]] += 1
            for j in range(self.size):
                if top[j] != j:
                    continue
                if parent[j] >= 0:
                    above = top[parent[j]]
                    apart = self.work(width[j], count[j] - 1) + self.work(width[above], count[above] - 1)
                    if self.work(width[j] + width[above], count[above] - 1) < apart:
                        top[j] = above
                        width[above] += width[j]
                        continue
                factorisation += self.factor_work(width[j], count[j] - 1)
                solve += self.solve_work(width[j], count[j] - 1)
            for j in range(self.size - 1, -1, -1):
                top[j] = top[top[j]]
        return tops, factorisation, solve

    def list_rows(self, order: Indices, supernodes: Indices, parents: Indices, starts: Integers) -> Indices:
        """The rows of each supernode in increasing order, its own first, for the final order and numbering."""
        rows, ends, marks = np.empty(starts[len(parents)], np.int32), starts.copy(), np.full(len(parents), -1, np.int32)
        row, end, mark = native.ints(rows), native.longs(ends), native.ints(marks)
        vertex, supernode, parent = native.ints(order), native.ints(supernodes), native.ints(parents)
        with cython.nogil:
            for i in range(self.size):
                own = supernode[vertex[i]]
                row[end[own]], mark[own] = i, i
                end[own] += 1
                for k in range(self.start[vertex[i]], self.start[vertex[i] + 1]):
                    node = supernode[self.index[k]]
                    while node < own and mark[node] != i:
                        row[end[node]], mark[node] = i, i
                        end[node] += 1
                        node = parent[node]
        return rows
