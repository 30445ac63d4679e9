"""A factored basis for an optimum, whether or not the backend gave one.

The variables are the columns and then the rows' activities z, tied by [A  −I]·z = 0.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy.sparse
from scipy.sparse.linalg import splu

from linform.backends._contract import BASIC
from linform.backends._diagnosis.auxiliary import solve_auxiliary
from linform.backends._pipeline.result import Result
from linform.transforms._forms import General
from linform.transforms._types import Integers, Mask, Sparse


def factored_basis(matrix: Sparse, result: Result, inside: Mask, unpriced: Mask) -> tuple[Integers, Any]:
    """The basic variables and the LU factors of their columns.

    If the optimum is a vertex, the basis holds all variables strictly `inside` their bounds, and only `unpriced` ones.
    """
    height, count = matrix.shape
    for chosen in _candidates(matrix, result, inside, unpriced):
        if chosen is not None and np.count_nonzero(chosen) == height:
            try:
                return np.flatnonzero(chosen), splu(matrix[:, chosen])
            except RuntimeError:
                continue
    slacks = np.arange(count - height, count)
    return slacks, splu(matrix[:, slacks])


def _candidates(matrix: Sparse, result: Result, inside: Mask, unpriced: Mask) -> Iterator[Mask | None]:
    yield _basic(result)
    yield inside
    yield _completed(matrix, inside, unpriced)


def _basic(result: Result) -> Mask | None:
    if result._column_basis is None or result._row_basis is None:
        return None
    return np.asarray(np.append(result._column_basis, result._row_basis) == BASIC)


def _completed(matrix: Sparse, inside: Mask, unpriced: Mask) -> Mask | None:
    """Lets a solver choose: it reaches a random point in the span of the unpriced columns, and pays for the optional.

    A random point is degenerate for no basis, so the optimal one takes all that is free and as little else as it can.
    """
    height, count = matrix.shape
    random = np.random.default_rng(0)
    usable = np.flatnonzero(inside | unpriced)
    columns = matrix[:, usable]
    target = columns @ random.uniform(1, 2, len(usable))
    costs = np.where(inside[usable], 0.0, random.uniform(1, 2, len(usable)))
    basic = _basic(solve_auxiliary(General(costs, columns, target, target, np.where(inside[usable], -np.inf, 0.0))))
    if basic is None:
        return None
    chosen = np.zeros(count, dtype=np.bool_)
    chosen[np.append(usable, np.arange(count - height, count))[basic]] = True
    return chosen


def with_activities(lp: General) -> Sparse:
    return scipy.sparse.hstack([lp.A, -scipy.sparse.eye_array(len(lp.row_lb))], format="csc")
