"""Small array helpers, kept out of the compiled modules."""

from typing import Any

import numpy as np

from linform.transforms._types import Floats, Indices, Integers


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


def linked(first: Integers | Indices, second: Integers | Indices, count: int) -> Integers:
    """The connected component of each vertex, given the two ends of each edge. SciPy's takes 0.1 s to import."""
    least = np.arange(count)
    while (apart := first != second).any():
        first, second = first[apart], second[apart]
        np.minimum.at(least, np.maximum(first, second), np.minimum(first, second))
        while (least[least] != least).any():
            least = least[least]
        first, second = least[first], least[second]
    labels: Integers = (np.cumsum(least == np.arange(count)) - 1)[least]
    return labels
