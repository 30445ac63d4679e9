"""Proves that the equations over integer columns have no whole solution, whatever the bounds.

Subtracting a whole multiple of one column from another keeps the set of whole solutions in one-to-one correspondence.
Euclid's algorithm thus leaves a single entry in a row, as in the Hermite normal form, and that must divide the side.
"""

import numpy as np

from linform.transforms._forms import General

# Whole floats below this are the numbers that they print as.
LARGEST_WHOLE = 2.0**53
# About ten milliseconds.
DEFAULT_WORK = 30_000


def has_no_integer_solution(lp: General, work: float = DEFAULT_WORK) -> bool:
    """Looks at the equations with whole coefficients and sides, on columns that are integer or fixed at a whole value.

    False proves nothing: `work`, which counts operations, may have run out.
    """
    matrix, fixed = lp.A, (lp.lb == lp.ub) & _whole(lp.lb)
    usable = (lp.row_lb == lp.row_ub) & _whole(lp.row_lb)
    if not usable.any():
        return False
    lengths = np.diff(matrix.indptr)
    usable[
        np.repeat(np.arange(len(usable)), lengths)[~((lp.integer | fixed)[matrix.indices] & _whole(matrix.data))]
    ] = False
    rows: dict[int, dict[int, int]] = {}
    sides: dict[int, int] = {}
    columns: dict[int, set[int]] = {}
    chosen = np.flatnonzero(usable)
    # Half of the work may go into reading the rows, the shortest first.
    chosen = chosen[np.argsort(lengths[chosen], kind="stable")]
    for i in chosen[4 * np.cumsum(lengths[chosen] + 1) <= work].tolist():
        span = slice(matrix.indptr[i], matrix.indptr[i + 1])
        rows[i], sides[i] = {}, int(lp.row_lb[i])
        for j, value in zip(matrix.indices[span].tolist(), matrix.data[span].tolist(), strict=True):
            if fixed[j]:
                sides[i] -= int(value) * int(lp.lb[j])
            else:
                rows[i][j] = int(value)
                columns.setdefault(j, set()).add(i)
        work -= 2 * len(rows[i])
    for i, row in rows.items():
        while len(row) > 1:
            pivot = min(row, key=lambda j: (abs(row[j]), len(columns[j])))
            for j in [j for j in row if j != pivot]:
                multiple = row[j] // row[pivot]
                work -= len(columns[pivot]) * (1 + multiple.bit_length() // 64)
                if work < 0:
                    return False
                for k in columns[pivot]:
                    if entry := rows[k].get(j, 0) - multiple * rows[k][pivot]:
                        rows[k][j] = entry
                        columns[j].add(k)
                    else:
                        del rows[k][j]
                        columns[j].remove(k)
        if not row:
            if sides[i]:
                return True
            continue
        ((pivot, entry),) = row.items()
        value, remainder = divmod(sides[i], entry)
        if remainder:
            return True
        for k in columns.pop(pivot):
            sides[k] -= value * rows[k].pop(pivot)
    return False


def _whole(values: np.ndarray) -> np.ndarray:
    whole: np.ndarray = (np.abs(values) < LARGEST_WHOLE) & (values == np.rint(values))
    return whole
