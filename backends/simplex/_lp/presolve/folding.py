"""Folds an LP along its symmetries: one column and one row for each cell of its equitable partition.

Averaging a feasible point over each cell of columns keeps it feasible and keeps its cost, so some optimum gives all
columns of a cell one value. The rows of a cell then say the same, and share one dual equally (Grohe, Kersting, Mladenov
and Selman's dimension reduction). The optimum that comes back is no vertex, so a crossover must follow.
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
from linform.transforms._types import Floats, Indices


class Folded(Step):
    """`lp` is the folded problem, with the same objective values."""

    def __init__(self, original: General, graph: Graph, cells: Indices) -> None:
        _, columns, self._column_cells = np.unique(cells[: graph.columns], return_index=True, return_inverse=True)
        _, rows, self._row_cells = np.unique(cells[graph.columns :], return_index=True, return_inverse=True)
        self._shares = graph.signs * (graph.signs[rows] / np.bincount(self._row_cells))[self._row_cells]
        entries = original.A[rows].tocoo()
        places, shape = (entries.row, self._column_cells[entries.col]), (len(rows), len(columns))
        matrix = scipy.sparse.csr_array((entries.data, places), shape)
        sizes = scipy.sparse.csr_array((np.abs(entries.data), places), shape)
        matrix.data[np.abs(matrix.data) < parameters.FOLDING_NOISE * sizes.data] = 0.0
        matrix.eliminate_zeros()
        self.lp = General(
            np.bincount(self._column_cells, original.c),
            canonical(matrix),
            original.row_lb[rows],
            original.row_ub[rows],
            original.lb[columns],
            original.ub[columns],
            offset=original.offset,
        )

    def recover_point(self, x: Floats) -> Floats:
        return x[self._column_cells]

    def recover_ray(self, direction: Floats) -> Floats:
        return direction[self._column_cells]

    def recover_duals(self, duals: Floats) -> Floats:
        return self._shares * duals[self._row_cells]


def fold(lp: General) -> Folded | None:
    """Folds a minimisation without regard to integrality, if that makes it much smaller."""
    if not lp.A.nnz:
        return None
    graph = Graph(lp)
    spare = int(parameters.LARGEST_FOLDED * len(graph.order)) - len(graph.colours)
    partition = Partition(graph)
    return Folded(lp, graph, np.asarray(partition.cell)) if partition.refine(spare) else None
