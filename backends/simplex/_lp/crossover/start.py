"""The first basis of crossover: as many of the variables that lie between their bounds as are independent.

Each that is left out costs a primal push, and each logical that fills a gap a dual push.
"""

from collections.abc import Callable

import numpy as np

from linform.backends._contract import AT_ZERO, BASIC
from linform.backends.simplex._lp.crossover import parameters
from linform.backends.simplex._lp.crossover.elimination import Elimination
from linform.transforms._types import Codes, Floats, Sparse


def first_basis(A: Sparse, scales: Floats, weights: Floats, stop: Callable[[], object]) -> tuple[Codes, Codes]:
    """A weight of 1 or more marks a variable between its bounds, and a larger one is further from them."""
    row_count, column_count = A.shape
    column_basis, row_basis = np.full(column_count, AT_ZERO, np.int8), np.full(row_count, BASIC, np.int8)
    rows, columns = np.flatnonzero(weights[column_count:] < 1), np.flatnonzero(weights[:column_count] >= 1)
    heaviest = np.argsort(-weights[columns], kind="stable")[: parameters.CANDIDATES_PER_ROW * len(rows)]
    columns = np.sort(columns[heaviest])
    matrix = A[rows][:, columns]
    short = np.diff(matrix.indptr) <= parameters.LONG_ROW + parameters.LONG_ROW_ROOTS * np.sqrt(len(rows))
    rows, candidates = rows[short], matrix[short].tocsc()
    if candidates.nnz:
        candidates.data *= np.repeat(scales[columns], np.diff(candidates.indptr))
        candidates.data /= scales[column_count + rows][candidates.indices]
        elimination = Elimination(candidates)
        elimination.run(stop)
        column_basis[columns[elimination.columns]] = BASIC
        row_basis[rows[elimination.rows]] = AT_ZERO
    return column_basis, row_basis
