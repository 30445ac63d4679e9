"""Carries a basis across added and removed rows or columns."""

from collections.abc import Callable
from typing import Any

import numpy as np

from linform.transforms._forms import General
from linform.transforms._types import Codes, Indices, Integers, Sparse


class LazyCodes:
    """The codes of a basis, read from a solver's own copy when NumPy first asks. Most are never looked at."""

    __slots__ = ("codes", "read")

    def __init__(self, read: Callable[[], Codes]) -> None:
        self.read = read
        self.codes: Codes | None = None

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        if self.codes is None:
            self.codes = self.read()
        return np.array(self.codes, dtype, copy=copy)

    def __reduce__(self) -> tuple[Any, ...]:
        return np.asarray, (np.asarray(self),)


def carry(codes: Codes, old_keys: Integers, new_keys: Integers, default: int) -> Codes:
    """The code of each new key: its old one, or `default`. The result may need repair to be a basis."""
    if not len(old_keys):
        return np.full(len(new_keys), default, dtype=np.int8)
    positions = old_keys.searchsorted(new_keys)
    carried = codes.take(positions, mode="clip")
    carried[old_keys.take(positions, mode="clip") != new_keys] = default
    return carried


def extends(new: General, old: General) -> bool:
    """Whether the matrix of `new` is that of `old` with any number of rows after it."""
    return len(new.c) == len(old.c) and begins_with(new.A, old.A.indptr, old.A.indices, old.A.data)


def begins_with(matrix: Sparse, start: Indices, index: Indices, value: Any) -> bool:
    """Whether the first rows of the matrix are these."""
    entries = start[-1]
    return bool(
        matrix.indptr[: len(start)].tobytes() == start.tobytes()
        and matrix.indices[:entries].tobytes() == index[:entries].tobytes()
        and matrix.data[:entries].tobytes() == value[:entries].tobytes()
    )
