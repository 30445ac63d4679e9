"""A problem with what the search needs to know about its structure.

Bounds are handled through *literals*: literal 2j stands for x_j and literal 2j + 1 for −x_j. Every bound is then a
lower bound on a literal, every row side is a sum of literals with positive weights that is at most a limit, and
`literal ^ 1` is the opposite direction.
"""

import math
from fractions import Fraction

import numpy as np
import scipy.sparse

from linform.backends.simplex._integer import parameters
from linform.transforms._forms import General
from linform.transforms._types import Floats, Mask, Sparse


class Problem:
    """A minimisation, its sides in terms of literals, and the step between the values that its objective can take."""

    def __init__(self, lp: General, implied_integer: Mask | None = None) -> None:
        # Whole columns take integer values in some optimum; only those of `lp.integer` need branching.
        self.whole = lp.integer.copy() if implied_integer is None else lp.integer | implied_integer
        self.lp = lp = _round_sides(lp, self.whole)
        self.rows, self.columns = lp.A.shape
        self.integers = np.flatnonzero(lp.integer).astype(np.int32)
        self.step = _objective_step(lp.c, self.whole)
        above, below = np.isfinite(lp.row_ub), np.isfinite(lp.row_lb)
        sides = scipy.sparse.vstack([lp.A[above], -lp.A[below], scipy.sparse.csr_array(lp.c[None, :])], format="csr")
        # The objective is the last side.
        self.sides = scipy.sparse.csr_array(
            (np.abs(sides.data), 2 * sides.indices + (sides.data < 0), sides.indptr),
            shape=(sides.shape[0], 2 * self.columns),
        )
        self.limits = np.concatenate([lp.row_ub[above], -lp.row_lb[below], [parameters.NO_CUTOFF]])
        # How many rows may break when a literal grows.
        self.locks = np.bincount(self.sides.indices[: sides.indptr[-2]], minlength=2 * self.columns).astype(np.int32)
        sizes, starts = np.abs(lp.A.data), lp.A.indptr[:-1][np.diff(lp.A.indptr) > 0]
        # The largest ratio between two coefficients of a row.
        self.spread = float((np.maximum.reduceat(sizes, starts) / np.minimum.reduceat(sizes, starts)).max(initial=1.0))
        self.crossed = bool((lp.row_lb > lp.row_ub).any() or (lp.lb > lp.ub).any())


def is_small(lp: General) -> bool:
    return bool(lp.A.nnz <= parameters.SAFE_NONZEROS)


def has_extreme_numbers(lp: General) -> bool:
    """Whether the coefficients, the costs or the sides span so much that a tolerance can hide a whole term."""
    sides = np.concatenate([lp.row_lb, lp.row_ub, lp.lb[lp.lb > 0], lp.ub[lp.ub < 0], [1.0]])
    for numbers in (np.append(lp.A.data, 1.0), lp.c, sides):
        sizes = np.abs(numbers[(numbers != 0) & np.isfinite(numbers)])
        if len(sizes) and sizes.max() > parameters.EXTREME_SPREAD * sizes.min():
            return True
    return False


def literal_bounds(lp: General) -> Floats:
    return np.column_stack([lp.lb, -lp.ub]).ravel()


def rebounded(lp: General, columns: Mask, lower: Floats, upper: Floats) -> General:
    """The problem with these bounds on the marked columns, and its own on the others."""
    return lp._replaced(lb=np.where(columns, lower, lp.lb), ub=np.where(columns, upper, lp.ub))


def whole_rows(matrix: Sparse, whole: Mask) -> Mask:
    """The rows whose activity is an integer whenever the whole columns are."""
    inexact = (matrix.data != np.rint(matrix.data)) | (np.abs(matrix.data) > parameters.LARGEST_WHOLE)
    broken = ~whole[matrix.indices] | inexact
    running = np.concatenate([[0], np.cumsum(broken)])
    result: Mask = running[matrix.indptr[1:]] == running[matrix.indptr[:-1]]
    return result


def _round_sides(lp: General, whole: Mask) -> General:
    """Moves bounds, and the sides of rows of integers, to the nearest values that can be reached."""
    filled = np.diff(lp.A.indptr) > 0
    divisor = np.ones(len(filled))
    if filled.any():
        sizes = np.minimum(np.abs(lp.A.data), parameters.LARGEST_WHOLE).astype(np.int64)
        divisor[filled] = np.maximum(np.gcd.reduceat(sizes, lp.A.indptr[:-1][filled]), 1)
    rounded = whole_rows(lp.A, whole)
    return lp._replaced(
        row_lb=np.where(rounded, _round_up(lp.row_lb, divisor), lp.row_lb),
        row_ub=np.where(rounded, -_round_up(-lp.row_ub, divisor), lp.row_ub),
        lb=np.where(whole, _round_up(lp.lb, 1.0), lp.lb),
        ub=np.where(whole, -_round_up(-lp.ub, 1.0), lp.ub),
    )


def _round_up(values: Floats, unit: Floats | float) -> Floats:
    error = parameters.SIDE_ROUND_OFF * np.minimum(np.abs(values), parameters.SIDE_SIZE_CAP)
    return np.ceil((values - parameters.SIDE_TOLERANCE - error) / unit) * unit


def _objective_step(costs: Floats, whole: Mask) -> float:
    """The largest number of which every cost is a multiple, if only whole columns have a cost; otherwise zero."""
    sizes = np.unique(np.abs(costs[costs != 0]))
    if costs[~whole].any() or not len(sizes) or sizes[-1] > parameters.STEP_COST_RATIO * sizes[0]:
        return 0.0
    if sizes[-1] < parameters.LARGEST_WHOLE and (sizes == np.rint(sizes)).all():
        return float(np.gcd.reduce(sizes.astype(np.int64)))
    ratios, denominator = sizes / sizes[0], 1
    while denominator <= parameters.STEP_DENOMINATOR:
        scaled = ratios * denominator
        off = np.flatnonzero(np.abs(scaled - np.rint(scaled)) > parameters.STEP_ROUND_OFF * scaled)
        if not len(off):
            return float(sizes[0] / denominator) if scaled[-1] < parameters.STEP_MULTIPLE else 0.0
        fraction = Fraction(float(ratios[off[0]])).limit_denominator(parameters.STEP_DENOMINATOR)
        larger = math.lcm(denominator, fraction.denominator)
        if larger == denominator:
            break
        denominator = larger
    return 0.0
