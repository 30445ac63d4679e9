"""Lays out a Cholesky factor as dense blocks.

A *supernode* is a run of columns that are stored with the same rows. It is cut into *panels*, which are of limited
width and whose pivots have one sign. A panel's rows are the end of its supernode's list, from its own first column on.
"""

import numpy as np

from linform.backends.simplex._linalg.cholesky import parameters
from linform.backends.simplex._linalg.cholesky.symbolic import Tree
from linform.transforms._types import Indices, Mask, Sparse


class Supernodes:
    """What an order of the pivots leads to. Nothing of the factor's size is allocated here.

    Attributes:
        order: The vertex of each column.
        firsts: The first column of each panel, and then the number of columns.
        heights: The number of rows of each panel.
        negative: Whether the pivots of each panel are negative.
        row_starts: Where the rows of each panel begin in `list_rows()`.
        value_starts: Where the entries of each panel begin, and then their number.
        nonzeros: The entries of the factor, without explicit zeros.
        flops: The operations of a factorisation, likewise.
        memory: The bytes of the factor.
    """

    def __init__(self, graph: Sparse, order: Indices, negative: Mask) -> None:
        self._tree = tree = Tree(graph.indptr, graph.indices, order)
        tops, self.factor_work, self.solve_work = tree.amalgamate()
        self.work = self.factor_work + parameters.SOLVES * self.solve_work
        self.nonzeros, self.flops = int(tree.counts.sum()), float(np.square(tree.counts, dtype=float).sum())
        size = len(order)
        columns = np.arange(size)
        moved = np.argsort(2 * tops.astype(np.int64) + ~negative[tree.order], kind="stable")
        self.order = tree.order[moved]
        is_top = tops == columns
        number = (np.cumsum(is_top) - 1).astype(np.int32)[tops]
        self._supernodes = np.empty(size, np.int32)
        self._supernodes[tree.order] = number
        # A root has no rows below it, so its parent is never read.
        self._parents = number[tree.parents[is_top]]
        widths = np.bincount(number)
        self._starts = _starts(widths + tree.counts[is_top] - 1)

        number, negative = number[moved], negative[self.order]
        within = columns - _starts(widths)[number]
        # The panels of a supernode are equally wide.
        panel_widths = -(-widths // -(-widths // parameters.PANEL_WIDTH))
        firsts = np.flatnonzero((within % panel_widths[number] == 0) | (negative != np.roll(negative, 1)))
        self.firsts, self.negative = np.append(firsts, size).astype(np.int32), negative[firsts]
        self.row_starts = self._starts[number[firsts]] + within[firsts]
        self.heights = (self._starts[number[firsts] + 1] - self.row_starts).astype(np.int32)
        self.value_starts = _starts(self.heights * np.diff(self.firsts).astype(np.int64))
        self.memory = int(8 * self.value_starts[-1] + 4 * self._starts[-1])

    def list_rows(self) -> Indices:
        """The rows of all supernodes."""
        return self._tree.list_rows(self.order, self._supernodes, self._parents, self._starts)


def _starts(lengths: np.ndarray) -> np.ndarray:
    return np.concatenate([[0], np.cumsum(lengths, dtype=np.int64)])
