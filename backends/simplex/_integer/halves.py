"""Joins the two halves of a free integer that the standard form has split as x⁺ − x⁻.

Branching on a half achieves nothing, because both can rise together for ever at no cost.
"""

from dataclasses import dataclass

import numpy as np
import scipy.sparse

from linform.backends.simplex._integer.arrays import altered
from linform.transforms._forms import General
from linform.transforms._types import Floats, Integers


@dataclass
class Joined:
    lp: General
    columns: Integers
    plus: Integers
    minus: Integers

    def recover(self, x: Floats) -> Floats:
        point = np.zeros(len(self.columns) + len(self.minus))
        point[self.columns] = x
        point[self.minus] = np.maximum(-point[self.plus], 0.0)
        point[self.plus] = np.maximum(point[self.plus], 0.0)
        return point

    def restrict(self, x: Floats) -> Floats:
        point = x.copy()
        point[self.plus] -= x[self.minus]
        return point[self.columns]


def join_halves(lp: General) -> Joined | None:
    """The problem with each pair of opposite non-negative integer columns as one free column, if it has any."""
    candidates = np.flatnonzero(lp.integer & (lp.lb == 0) & (lp.ub == np.inf))
    if len(candidates) < 2:
        return None
    matrix = scipy.sparse.vstack([lp.A, scipy.sparse.csr_array(lp.c[None, :])], format="csr")[:, candidates].tocsc()
    prints = matrix.T @ np.random.default_rng(0).uniform(1.0, 2.0, matrix.shape[0])
    unmatched: dict[tuple[bytes, bytes], list[int]] = {}
    pairs = []
    for k in np.flatnonzero(np.isin(prints, -prints)):
        span = slice(matrix.indptr[k], matrix.indptr[k + 1])
        rows, values = matrix.indices[span].tobytes(), matrix.data[span]
        if partners := unmatched.get((rows, (-values).tobytes())):
            pairs.append((partners.pop(), candidates[k]))
        else:
            unmatched.setdefault((rows, values.tobytes()), []).append(candidates[k])
    if not pairs:
        return None
    plus, minus = np.array(pairs).T
    kept = np.delete(np.arange(len(lp.c)), minus)
    lower = lp.lb.copy()
    lower[plus] = -np.inf
    joined = altered(lp, c=lp.c[kept], A=lp.A[:, kept], lb=lower[kept], ub=lp.ub[kept], integer=lp.integer[kept])
    return Joined(joined, kept, plus, minus)
