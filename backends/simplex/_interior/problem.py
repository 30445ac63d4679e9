"""The problem as the interior-point method sees it:

    minimise cᵀx  subject to  Ax = b  and  lower ≤ x ≤ upper.

Each inequality has a slack column for its activity. Fixed columns and rows with no side are left out. The columns are
sorted so that those with a lower bound form one range and those with an upper bound another, and within that by their
length, which lets the processor predict the loops over them. Every scale factor is a power of two.
"""

import math

import numpy as np
import scipy.sparse

from linform.backends.simplex._interior import parameters
from linform.backends.simplex._linalg.cholesky.budget import Budget
from linform.transforms._forms import General
from linform.transforms._types import Floats, Sparse


class Problem:
    """The scaled problem. Of the caller's variables, the columns come first and the rows' activities follow.

    Attributes:
        rows: The caller's row for each of ours, whose dual is `row_scale` times ours.
        variables: The caller's variable for each of our columns, whose value is `scale` times ours.
        values: The values of the caller's fixed variables, and zero for the others.
        lower: The slice of the columns that have a lower bound; `upper` likewise.
        bounds: The finite lower bounds, and then the finite upper ones.
        unit: The caller's objective is `unit` times ours, plus `offset`.
    """

    def __init__(self, lp: General, budget: Budget) -> None:
        self.lp = lp
        columns = len(lp.c)
        lower, upper = np.concatenate([lp.lb, lp.row_lb]), np.concatenate([lp.ub, lp.row_ub])
        has_lower, has_upper, fixed = lower > -np.inf, upper < np.inf, lower == upper
        self.values = np.where(fixed, lower, 0.0)
        self.offset = lp.offset + float(lp.c @ self.values[:columns])
        self.rows = np.flatnonzero((has_lower | has_upper)[columns:])
        b = (self.values[columns:] - lp.A @ self.values[:columns])[self.rows]
        structural, slacks = np.flatnonzero(~fixed[:columns]), np.flatnonzero(~fixed[columns + self.rows])
        matrix = lp.A[self.rows][:, structural]
        matrix.eliminate_zeros()
        row_scale, scale = _equilibrate(matrix, budget)
        budget.check()
        identity = scipy.sparse.eye_array(len(self.rows), format="csc")
        matrix = scipy.sparse.hstack([matrix.tocsc(), -identity[:, slacks]], format="csc")
        variables = np.concatenate([structural, columns + self.rows[slacks]])
        scale = np.concatenate([scale, 1 / row_scale[slacks]])

        budget.check()
        kinds = np.where(has_lower, has_upper, 3 - has_upper)[variables]
        lengths = np.minimum(np.diff(matrix.indptr), 255)
        order = np.argsort((256 * kinds + lengths).astype(np.int16), kind="stable")
        self.matrix, self.variables, scale = matrix[:, order], variables[order], scale[order]
        ends = np.cumsum(np.bincount(kinds, minlength=3)).tolist()
        self.lower, self.upper = slice(0, ends[1]), slice(ends[0], ends[2])

        b *= row_scale
        sides = ((lower, self.lower), (upper, self.upper))
        limit = parameters.LARGEST_BOUND
        bounds = np.concatenate([side[self.variables[part]].clip(-limit, limit) / scale[part] for side, part in sides])
        c = np.append(lp.c, np.zeros(len(lp.row_lb)))[self.variables] * scale
        size, cost = _typical(np.concatenate([b, bounds[np.abs(bounds) < parameters.HUGE_BOUND]])), _typical(c)
        self.b, self.bounds, self.c = b / size, bounds / size, c / cost
        self.scale, self.row_scale, self.unit = scale * size, row_scale * cost, size * cost


def _equilibrate(matrix: Sparse, budget: Budget) -> tuple[Floats, Floats]:
    """Scales a matrix stored by rows, in place, and returns the factors of its rows and of its columns.

    The geometric mean of each line's extreme entries is brought to 1, and at last each row's largest entry.
    """
    rows, columns = matrix.shape
    row_scale, scale = np.ones(rows), np.ones(columns)
    sizes = np.abs(matrix.data)
    if not len(sizes) or sizes.min() == sizes.max() == 1:
        return row_scale, scale
    # Base-2 logarithms need little precision, and cannot overflow.
    logarithms = np.log2(sizes).astype(np.float32)
    row_of = np.repeat(np.arange(rows), np.diff(matrix.indptr))
    column_of = matrix.indices.astype(np.intp)
    shift = np.zeros(columns, np.float32)
    for _ in range(parameters.SCALING_ROUNDS):
        budget.check()
        row_shift = _middles(logarithms - shift[column_of], row_of, rows)
        budget.check()
        shift = _middles(logarithms - row_shift[row_of], column_of, columns)
    scale = _power_of_two(-shift)
    row_scale = _power_of_two(-_largest(logarithms - shift[column_of], row_of, rows))
    matrix.data *= row_scale[row_of] * scale[column_of]
    return row_scale, scale


def _largest(values: np.ndarray, lines: np.ndarray, count: int) -> np.ndarray:
    largest = np.full(count, -np.inf, np.float32)
    np.maximum.at(largest, lines, values)
    return np.where(largest > -np.inf, largest, 0)


def _middles(values: np.ndarray, lines: np.ndarray, count: int) -> np.ndarray:
    largest, smallest = _largest(values, lines, count), -_largest(-values, lines, count)
    return np.asarray((largest + np.maximum(smallest, largest + math.log2(parameters.WIDEST_RANGE))) / 2)


def _power_of_two(logarithms: np.ndarray) -> Floats:
    exponents = np.rint(logarithms).clip(-parameters.LARGEST_EXPONENT, parameters.LARGEST_EXPONENT)
    return np.asarray(np.exp2(exponents, dtype=float))


def _typical(values: Floats) -> float:
    """The geometric mean of the sizes that are not zero."""
    sizes = np.abs(values[values != 0])
    return float(_power_of_two(np.log2(sizes).mean())) if len(sizes) else 1.0
