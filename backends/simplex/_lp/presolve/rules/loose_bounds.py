"""Gives a column, where it has no bound, one that the rows imply.

The dual simplex method mends the reduced cost of a column with two bounds by a flip instead of a pivot, so it needs
less of a first phase and takes longer steps. Each new bound is a little looser than the implied one, so that no
feasible basis rests on it.
"""

import numpy as np

from linform.backends.simplex._lp.presolve import parameters
from linform.transforms._types import Floats, Indices

# The side of a nonbasic column that has no bound.
FREE = 2


def apply(bounds: Floats, implied: Floats, side: int) -> Floats:
    """The bounds on one side, with the infinite ones replaced where that is possible."""
    size = np.minimum(np.abs(implied), parameters.LARGEST_LOOSE)
    return np.where(
        np.isinf(bounds) & (size < parameters.LARGEST_LOOSE),
        implied + side * parameters.LOOSE_MARGIN * (1.0 + size),
        bounds,
    )


def undo(sides: Indices, lower: Floats, upper: Floats) -> None:
    """In an infeasible basis, moves each column that rests on a new bound to one of its own, if it has one."""
    stray = np.flatnonzero(np.where(sides < 0, lower == -np.inf, (sides == 1) & (upper == np.inf)))
    if len(stray):
        sides[stray] = np.where(lower[stray] > -np.inf, -1, np.where(upper[stray] < np.inf, 1, FREE))
