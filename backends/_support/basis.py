"""Carries a basis across added and removed rows or columns."""

from collections.abc import Callable
from typing import Any

import numpy as np

from linform.transforms._types import Codes, Integers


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
