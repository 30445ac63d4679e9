"""x⁺, x⁻ ≥ 0, integer, with opposite columns and costs  →  one free integer x = x⁺ − x⁻.

Branching on the pair need never end: x⁺ − x⁻ = ½ survives x⁺ ≥ 1, then x⁻ ≥ 1, then x⁺ ≥ 2, and so on.
"""

from dataclasses import dataclass

import numpy as np

from linform.transforms._forms import General
from linform.transforms._step import RemovedColumns
from linform.transforms._types import Floats, Integers


@dataclass
class JoinedIntegers(RemovedColumns):
    plus: Integers
    minus: Integers

    def recover_point(self, x: Floats) -> Floats:
        point = np.empty(len(self.kept))
        point[self.kept] = x
        point[self.minus] = np.maximum(-point[self.plus], 0.0)
        point[self.plus] = np.maximum(point[self.plus], 0.0)
        return point

    def recover_ray(self, direction: Floats) -> Floats:
        return self.recover_point(direction)

    def forward_point(self, x: Floats) -> Floats:
        point = x.copy()
        point[self.plus] -= x[self.minus]
        return point[self.kept]


def _opposite_pairs(lp: General) -> list[tuple[int, int]]:
    candidates = np.flatnonzero(lp.integer & (lp.lb == 0) & np.isinf(lp.ub))
    if len(candidates) < 2:
        return []
    # Opposite columns have exactly opposite products with any vector, which rules out nearly all others in bulk.
    products = (lp.A.T @ np.sin(np.arange(1.0, len(lp.row_lb) + 1)) + lp.c)[candidates]
    columns = lp.A.tocsc()
    waiting: dict[tuple[float, bytes, bytes], list[int]] = {}
    pairs = []
    for column in candidates[np.isin(products, -products)].tolist():
        span = slice(columns.indptr[column], columns.indptr[column + 1])
        rows, values = columns.indices[span].tobytes(), columns.data[span]
        if partners := waiting.get((-lp.c[column], rows, (-values).tobytes())):
            pairs.append((partners.pop(), column))
        else:
            waiting.setdefault((lp.c[column], rows, values.tobytes()), []).append(column)
    return pairs


def join_split_integers(lp: General) -> General:
    pairs = _opposite_pairs(lp)
    if not pairs:
        return lp
    plus, minus = np.array(pairs).T
    kept = np.ones(len(lp.c), dtype=np.bool_)
    kept[minus] = False
    lb = lp.lb.copy()
    lb[plus] = -np.inf
    return lp._with_columns(kept, JoinedIntegers(kept, plus, minus), lb=lb[kept])
