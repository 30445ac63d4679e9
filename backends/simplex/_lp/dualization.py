"""Replaces an LP that has far more rows than columns by its dual, whose basis is that much smaller.

The dual has columns for each row, which also stand for its singleton columns (see `pieces`), so the errors of a
regression, say, cost it no rows at all. It has a row for each column of the remaining *core*. Such a column is measured
from an *anchor*, which is one of its bounds, or zero if it has none. Its second bound, if any, is a column of the dual.

The bases are complements: a column is at its anchor where its dual row is basic, and at its second bound where that
bound's dual column is.
"""

from __future__ import annotations

import numpy as np
import scipy.sparse

from linform.backends._contract import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Settings
from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._lp.pieces import Pieces
from linform.backends.simplex._lp.presolve.presolved import BasisStep, Presolved, presolve
from linform.transforms._forms import General
from linform.transforms._step import BasicSolution


def presolve_linear(lp: General, settings: Settings) -> Presolved | Dualized:
    """Reduces a minimisation, and takes its dual if that should be quicker and the user has not chosen a method."""
    presolved = presolve(lp, settings)
    if presolved.status or settings.method or not _is_tall(presolved.lp) or settings.stop():
        return presolved
    dualized = Dualized(presolved, settings)
    return dualized if parameters.DUALIZE_RATIO * dualized.lp.A.shape[0] < presolved.lp.A.shape[0] else presolved


def _is_tall(lp: General) -> bool:
    """With no objective, every basis of the dual is degenerate."""
    rows, columns = lp.A.shape
    if not (parameters.DUALIZE_ROWS <= rows <= parameters.SLENDER_RATIO * columns and lp.c.any()):
        return False
    return bool(rows > parameters.DUALIZE_RATIO * np.count_nonzero(np.bincount(lp.A.indices) > 1))


class Dualized(BasisStep):
    """`lp` is the presolved dual, whose optimum is minus the original's. Infeasible and unbounded change places."""

    def __init__(self, primal: Presolved, settings: Settings) -> None:
        lp = primal.lp
        self._primal = primal
        self._pieces = pieces = Pieces(lp, *primal.own_bounds)
        self._core = np.flatnonzero(~pieces.is_piece)
        self._matrix = lp.A[:, self._core]
        lower, upper = (bounds[self._core] for bounds in primal.own_bounds)
        has_lower, has_upper = lower > -np.inf, upper < np.inf
        self._anchor = np.where(has_lower, lower, np.where(has_upper, upper, 0.0))
        self._anchor_codes = np.where(has_lower, AT_LOWER, np.where(has_upper, AT_UPPER, AT_ZERO))
        self._boxed = boxed = np.flatnonzero(has_lower & has_upper)
        second_bounds = scipy.sparse.eye_array(len(lower), format="csr")[boxed]
        matrix = scipy.sparse.vstack([self._matrix[pieces.rows], second_bounds], "csr").T.tocsr()
        matrix.indices, matrix.indptr = matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32)
        costs = lp.c[self._core] - pieces.start @ self._matrix
        dual = General._trusted(
            c=np.concatenate([pieces.slope + (self._matrix @ self._anchor)[pieces.rows], (lower - upper)[boxed]]),
            A=matrix,
            row_lb=np.where(has_lower, -np.inf, costs),
            row_ub=np.where(has_upper & ~has_lower, np.inf, costs),
            lb=np.concatenate([pieces.lower, np.full(len(boxed), -np.inf)]),
            ub=np.concatenate([pieces.upper, np.zeros(len(boxed))]),
            integer=np.zeros(matrix.shape[1], dtype=bool),
            offset=-lp.offset - pieces.base - float(costs @ self._anchor),
            maximize=False,
        )
        self._dual = presolve(dual, settings)
        self.lp, self.own_bounds = self._dual.lp, self._dual.own_bounds

    def recover_basic_solution(self, solution: BasicSolution) -> BasicSolution:
        """Maps a basic solution of the dual to one of the original, which is optimal if the first was."""
        prices, steps, price_basis, anchor_basis = self._dual.recover_basic_solution(solution)
        pieces, (rows, columns) = self._pieces, self._primal.lp.A.shape
        segments = len(pieces.rows)
        # The rows follow the columns.
        values, codes = np.zeros(columns + rows), np.full(columns + rows, AT_LOWER, dtype=np.int8)
        values[self._core] = self._anchor - steps
        codes[self._core] = np.where(anchor_basis == BASIC, self._anchor_codes, BASIC)
        codes[self._core[self._boxed[price_basis[segments:] == BASIC]]] = AT_UPPER
        pieces.restore(price_basis[:segments], self._matrix @ values[self._core], values, codes)
        row_duals = pieces.start + np.bincount(pieces.rows, prices[:segments], rows)
        primal = BasicSolution(values[:columns], row_duals, codes[:columns], codes[columns:])
        return self._primal.recover_basic_solution(primal)
