"""Finds continuous columns that are whole in some optimum once the integer columns are.

Call a row *whole* for a column if every other column in it is integer, and its sides and coefficients are whole
multiples of that column's coefficient. One whole equation makes the column whole. So do whole bounds together with
rows that are all whole, since the column then ranges between two whole numbers and an end is as good as any point.
"""

from __future__ import annotations

import numpy as np

from linform.backends.simplex._lp.presolve import parameters
from linform.transforms._forms import General
from linform.transforms._types import Floats, Mask


def find_implied_integers(lp: General) -> Mask:
    row_count, column_count = lp.A.shape
    rows, columns, values = np.repeat(np.arange(row_count), np.diff(lp.A.indptr)), lp.A.indices, lp.A.data
    sizes = np.bincount(columns, minlength=column_count)
    whole = lp.integer.copy()
    for _ in range(parameters.IMPLIED_INTEGER_PASSES):
        unknown = ~whole[columns]
        alone = np.flatnonzero(unknown & (np.bincount(rows[unknown], minlength=row_count) == 1)[rows])
        pivots = np.ones(row_count)
        pivots[rows[alone]] = values[alone]
        whole_rows = _is_whole(lp.row_lb / pivots) & _is_whole(lp.row_ub / pivots)
        whole_rows[rows[~_is_whole(values / pivots[rows])]] = False
        alone = alone[whole_rows[rows[alone]]]
        found = (np.bincount(columns[alone], minlength=column_count) == sizes) & _is_whole(lp.lb) & _is_whole(lp.ub)
        found[columns[alone[(lp.row_lb == lp.row_ub)[rows[alone]]]]] = True
        if not (found & ~whole).any():
            break
        whole |= found
    return whole & ~lp.integer


def _is_whole(values: Floats) -> Mask:
    finite = np.where(np.isinf(values), 0.0, values)
    whole: Mask = np.abs(finite - np.round(finite)) <= parameters.IMPLIED_INTEGER_TOLERANCE
    return whole
