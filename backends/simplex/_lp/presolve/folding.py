"""Folds a problem along its symmetries: one column and one row for each cell of its equitable partition.

The sum of a cell of rows sees only the total of each cell of columns, and so does the objective. These totals and sums
are therefore a relaxation. For an LP it is exact, since equal shares of a total satisfy every row of a cell alike
(Grohe, Kersting, Mladenov and Selman). The optimum that comes back is no vertex, so a crossover must follow.
"""

from __future__ import annotations

import numpy as np
import scipy.sparse

from linform.backends.simplex._lp.presolve import parameters
from linform.backends.simplex._lp.presolve.graph import Graph
from linform.backends.simplex._lp.presolve.partition import Partition
from linform.transforms._forms import General
from linform.transforms._inputs import canonical
from linform.transforms._step import Step
from linform.transforms._types import Floats, Mask


class Folded(Step):
    """`lp` is the folded problem, with the same objective values. `totals` maps a point to it."""

    def __init__(self, original: General, graph: Graph, partition: Partition, integer: Mask) -> None:
        cells = np.asarray(partition.cell)
        _, columns, self._column_cells = np.unique(cells[: graph.columns], return_index=True, return_inverse=True)
        _, rows, row_cells = np.unique(cells[graph.columns :], return_index=True, return_inverse=True)
        self._sizes = np.bincount(self._column_cells)
        self.totals = scipy.sparse.csr_array((np.ones(graph.columns), (self._column_cells, np.arange(graph.columns))))
        self._sums = scipy.sparse.csr_array((graph.signs, (row_cells, np.arange(graph.rows))))
        summed, noise = self._sums @ original.A, parameters.FOLDING_NOISE * (abs(self._sums) @ abs(original.A))
        matrix = summed[:, columns]
        # The partition rests on hashes, and this does not.
        self.is_valid = not (abs(summed - matrix[:, self._column_cells]) > noise).nnz
        sides = graph.signs[rows] * np.bincount(row_cells) * [original.row_lb[rows], original.row_ub[rows]]
        self.lp = General(
            original.c[columns],
            canonical(matrix.multiply(abs(matrix) > noise[:, columns]).tocsr()),
            sides.min(axis=0),
            sides.max(axis=0),
            self._sizes * original.lb[columns],
            self._sizes * original.ub[columns],
            integer[columns],
            offset=original.offset,
        )

    def recover_point(self, x: Floats) -> Floats:
        return (x / self._sizes)[self._column_cells]

    def recover_ray(self, direction: Floats) -> Floats:
        return self.recover_point(direction)

    def recover_duals(self, duals: Floats) -> Floats:
        unfolded: Floats = duals @ self._sums
        return unfolded


def fold(lp: General) -> Folded | None:
    """Folds a minimisation without regard to integrality, if that makes it much smaller."""
    # Different costs, or sides of different size, keep lines apart, and counting them needs no graph.
    sides = np.abs([lp.row_lb, lp.row_ub])
    least_cells = len(np.unique(lp.c)) + len(np.unique(sides.min(axis=0, initial=np.inf)))
    if not lp.A.nnz or least_cells > parameters.LARGEST_FOLDED * sum(lp.A.shape):
        return None
    graph = Graph(lp)
    partition = Partition(graph)
    if not partition.refine(int(parameters.LARGEST_FOLDED * len(graph.order)) - len(graph.colours)):
        return None
    folded = Folded(lp, graph, partition, np.zeros(graph.columns, bool))
    return folded if folded.is_valid else None
