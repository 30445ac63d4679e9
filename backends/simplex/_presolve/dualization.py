"""Replaces an LP that has far more rows than columns by its dual, whose basis is that much smaller.

Each column is measured from an *anchor*, which is one of its bounds, or zero if it has none. The dual then has a row
for each column, and a column for each other *limit*: a side of a row, or the second bound of a column. Presolving the
dual turns the rows of singleton columns into bounds, so the errors of a regression, say, cost it no rows at all.

The bases are complements: a limit holds where its dual column is basic, and a column sits at its anchor where its dual
row is basic.
"""

from __future__ import annotations

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

from linform.backends._contract import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Settings
from linform.backends.simplex._presolve.presolved import Presolved, presolve
from linform.transforms._forms import General
from linform.transforms._types import Codes, Floats

# The dual is taken from this many rows on, and from this many rows for each one that it would have.
FEWEST_ROWS = 300
RATIO = 1.8


def presolve_linear(lp: General, settings: Settings) -> Presolved | Dualized:
    """Reduces a minimisation, and takes its dual if that should be quicker and the user has not chosen a method."""
    presolved = presolve(lp, settings)
    if presolved.status or settings.method or not _is_tall(presolved.lp) or settings.stop():
        return presolved
    return Dualized(presolved, settings)


def _is_tall(lp: General) -> bool:
    """With no objective, every basis of the dual is degenerate."""
    rows = lp.A.shape[0]
    return bool(rows >= FEWEST_ROWS and rows > RATIO * np.count_nonzero(np.bincount(lp.A.indices) > 1) and lp.c.any())


class Dualized:
    """`lp` is the presolved dual, whose optimum is minus the original's. Infeasible and unbounded change places."""

    def __init__(self, primal: Presolved, settings: Settings) -> None:
        self._primal = primal
        lp, (lower, upper) = primal.lp, primal.own_bounds
        has_lower, has_upper = lower > -np.inf, upper < np.inf
        self._anchor = np.where(has_lower, lower, np.where(has_upper, upper, 0.0))
        self._anchor_codes = np.where(has_lower, AT_LOWER, np.where(has_upper, AT_UPPER, AT_ZERO))
        equation = lp.row_lb == lp.row_ub
        below, above = np.flatnonzero(lp.row_lb > -np.inf), np.flatnonzero((lp.row_ub < np.inf) & ~equation)
        boxed = np.flatnonzero(has_lower & has_upper)
        # The line of each limit, with the columns numbered after the rows.
        self._lines = np.concatenate([below, above, len(equation) + boxed])
        self._is_lower = np.arange(len(self._lines)) < len(below)
        matrix = scipy.sparse.vstack([lp.A, scipy.sparse.eye_array(len(lower), format="csr")], "csr")[self._lines]
        limits = np.concatenate([lp.row_lb[below], lp.row_ub[above], upper[boxed]])
        dual = General._trusted(
            c=matrix @ self._anchor - limits,
            A=_transposed(matrix),
            row_lb=np.where(has_lower, -np.inf, lp.c),
            row_ub=np.where(has_upper & ~has_lower, np.inf, lp.c),
            lb=np.concatenate([np.where(equation[below], -np.inf, 0.0), np.full(len(above) + len(boxed), -np.inf)]),
            ub=np.where(self._is_lower, np.inf, 0.0),
            integer=np.zeros(len(limits), dtype=bool),
            offset=-lp.offset - float(lp.c @ self._anchor),
            maximize=False,
        )
        self._dual = presolve(dual, settings)
        self.lp = self._dual.lp

    def postsolve(
        self, x: ArrayLike, duals: ArrayLike, column_basis: ArrayLike, row_basis: ArrayLike
    ) -> tuple[Floats, Floats, Codes, Codes]:
        """Maps a basic solution of the dual to one of the original, which is optimal if the first was."""
        prices, steps, limit_basis, anchor_basis = self._dual.postsolve(x, duals, column_basis, row_basis)
        rows = self._primal.lp.A.shape[0]
        codes = np.full(rows + len(steps), BASIC, dtype=np.int8)
        codes[rows:] = np.where(anchor_basis == BASIC, self._anchor_codes, BASIC)
        holds = limit_basis == BASIC
        codes[self._lines[holds]] = np.where(self._is_lower[holds], AT_LOWER, AT_UPPER)
        row_duals = np.bincount(self._lines, prices, len(codes))[:rows]
        return self._primal.postsolve(self._anchor - steps, row_duals, codes[rows:], codes[:rows])


def _transposed(matrix: scipy.sparse.csr_array) -> scipy.sparse.csr_array:
    result = matrix.T.tocsr()
    result.indices, result.indptr = result.indices.astype(np.int32), result.indptr.astype(np.int32)
    return result
