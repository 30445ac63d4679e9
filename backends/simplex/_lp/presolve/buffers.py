"""Work arrays as memory views, whose items are plain Python numbers when the rules run interpreted."""

from __future__ import annotations

from typing import TypeAlias, cast

import numpy as np
from numpy.typing import ArrayLike

Reals: TypeAlias = "memoryview[float]"
Wholes: TypeAlias = "memoryview[int]"


def reals(size: int) -> Reals:
    return cast("Reals", np.zeros(size).data)


def wholes(size: int, fill: int = 0) -> Wholes:
    array = np.zeros(size, dtype=np.int32)
    if fill:
        array.fill(fill)
    return array.data


def copy_reals(values: ArrayLike) -> Reals:
    return cast("Reals", np.array(values, dtype=np.float64).data)


def copy_wholes(values: ArrayLike) -> Wholes:
    return np.array(values, dtype=np.int32).data


def copy_longs(values: ArrayLike) -> Wholes:
    return np.array(values, dtype=np.int64).data
