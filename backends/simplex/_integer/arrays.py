"""Small array helpers, kept out of the compiled modules."""

from typing import Any

import numpy as np

from linform.transforms._forms import General
from linform.transforms._types import Floats, Indices, Mask


def floats(size: int) -> Floats:
    return np.zeros(size)


def indices(size: int) -> Indices:
    return np.zeros(size, np.int32)


def doubled(array: Any) -> Any:
    """The array followed by as many zeros."""
    return np.concatenate([array, np.zeros_like(array)])


def ranked(scores: Floats, count: int) -> Indices:
    """The positions of the first `count` scores from the highest down; ties keep their order."""
    return np.argsort(-np.asarray(scores)[:count], kind="stable").astype(np.int32)


def compressed(matrix: Any) -> tuple[Indices, Indices, Floats]:
    """Writable copies of a CSR or CSC matrix's starts, indices and values."""
    return matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data.astype(np.float64)


def altered(lp: General, **changes: Any) -> General:
    """The problem with some of its fields replaced."""
    fields = {name: getattr(lp, name) for name in ("c", "A", "row_lb", "row_ub", "lb", "ub", "integer", "offset")}
    return General._trusted(**(fields | changes), maximize=False)


def rebounded(lp: General, columns: Mask, lower: Floats, upper: Floats) -> General:
    """The problem with these bounds on the marked columns, and its own on the others."""
    return altered(lp, lb=np.where(columns, lower, lp.lb), ub=np.where(columns, upper, lp.ub))
