"""Finds a largest regular submatrix of a rectangular matrix, by the Markowitz elimination that factorises a basis.

That takes a square matrix and pivots within columns, so it gets the transpose, padded with empty lines. Each row then
picks a large entry in a short column. Once the rest has filled in, LAPACK finishes it: a pivoted Cholesky factorisation
of its Gram matrix finds independent rows, and partial pivoting a column for each.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
from scipy.linalg import blas, lapack

from linform.backends.simplex import _parameters as simplex_parameters
from linform.backends.simplex._linalg import raw
from linform.backends.simplex._linalg.markowitz import Markowitz
from linform.backends.simplex._linalg.matrix import Matrix
from linform.backends.simplex._lp.crossover import parameters

if TYPE_CHECKING:
    import scipy.sparse

    from linform.transforms._types import Floats, Indices, Mask


class Elimination:
    """After `run`, `rows` and `columns` mark the submatrix."""

    def __init__(self, matrix: scipy.sparse.csc_array) -> None:
        self.size = max(matrix.shape)
        self.rows: Mask = np.zeros(matrix.shape[0], dtype=bool)
        self.columns: Mask = np.zeros(matrix.shape[1], dtype=bool)
        # Shrinking the matrix puts our test of dependence in place of the elimination's test of singularity.
        self.shrinkage = simplex_parameters.SINGULAR_PIVOT / parameters.DEPENDENT
        start = np.pad(matrix.indptr, (0, self.size - matrix.shape[1]), "edge").astype(np.int32)
        transpose = Matrix(self.size, self.size, matrix.nnz)
        transpose.load(start, matrix.indices.astype(np.int32), matrix.data * self.shrinkage)
        self.markowitz = Markowitz(transpose, self.size)
        self.markowitz.threshold = parameters.THRESHOLD

    def run(self, stop: Callable[[], object]) -> None:
        """If it is stopped, the submatrix is regular all the same."""
        markowitz = self.markowitz
        owner: list[bytearray] = []
        lines = raw.ints(owner, self.size)
        for line in range(self.size):
            lines[line] = line
        markowitz.gather_rows(lines)
        for line in range(self.size):
            markowitz.counts[line] = markowitz.rows.end[line] - markowitz.rows.start[line]
        markowitz.gather_kernel(lines)
        next_count = 0.0
        while markowitz.active_entries > 0:
            if markowitz.work >= next_count:
                next_count = markowitz.work + parameters.COUNTING_INTERVAL * self.size
                if stop() or self.finish_if_dense():
                    break
            if not markowitz.find_pivot():
                break
            markowitz.eliminate(markowitz.pivot_row, markowitz.pivot_position)
            # Only the pivots are wanted, so the factors are dropped as they come.
            markowitz.lower.used = markowitz.upper.used = 0
        rows, columns = np.empty(markowitz.rank, np.int32), np.empty(markowitz.rank, np.int32)
        self.read_pivots(rows, columns)
        self.rows[rows] = self.columns[columns] = True

    def read_pivots(self, rows: Indices, columns: Indices) -> None:
        for slot in range(self.markowitz.rank):
            rows[slot] = self.markowitz.position_of_slot[slot]
            columns[slot] = self.markowitz.row_of_slot[slot]

    def finish_if_dense(self) -> bool:
        markowitz = self.markowitz
        row_at, column_at, place = markowitz.queue, markowitz.counts, markowitz.marks
        height, width = 0, 0
        for line in range(self.size):
            if markowitz.slot_of_position[line] < 0 and markowitz.columns.end[line] > markowitz.columns.start[line]:
                row_at[height] = line
                height += 1
            if markowitz.slot_of_row[line] < 0 and markowitz.rows.end[line] > markowitz.rows.start[line]:
                column_at[width] = line
                width += 1
        if min(height, width) < parameters.DENSE_ROWS:
            return False
        if markowitz.active_entries < parameters.DENSE_SHARE * height * width:
            return False
        for k in range(width):
            place[column_at[k]] = k
        dense = np.zeros((height, width))
        for k in range(height):
            self.read_row(row_at[k], place, dense[k])
        rows, columns = _regular_part(dense)
        self.rows[[row_at[k] for k in rows]] = True
        self.columns[[column_at[k] for k in columns]] = True
        return True

    def read_row(self, row: int, place: raw.Ints, target: Floats) -> None:
        lines = self.markowitz.columns
        for k in range(lines.start[row], lines.end[row]):
            target[place[lines.index[k]]] = lines.value[k] / self.shrinkage


def _independent_rows(dense: Floats) -> Indices:
    gram = blas.dsyrk(1.0, dense.T, trans=1)
    # The Gram matrix has squared lengths, and so only half of the digits.
    tolerance = parameters.DEPENDENT**2 * max(1.0, gram.diagonal().max())
    _, order, rank, _ = lapack.dpstrf(gram, tolerance, overwrite_a=True)
    rows: Indices = order[: min(rank, dense.shape[1])] - 1
    return rows


def _regular_part(dense: Floats) -> tuple[list[int], list[int]]:
    rows = _independent_rows(dense)
    columns = list(range(dense.shape[1]))
    if len(rows):
        for place, other in enumerate(lapack.dgetrf(dense[rows].T, overwrite_a=True)[1].tolist()):
            columns[place], columns[other] = columns[other], columns[place]
    return rows.tolist(), columns[: len(rows)]
