"""Carries a basis across added and removed rows or columns."""

import numpy as np

from linform.transforms._forms import General
from linform.transforms._types import Codes, Integers


def carry(codes: Codes, old_keys: Integers, new_keys: Integers, default: int) -> Codes:
    """The code of each new key: its old one, or `default`. The result may need repair to be a basis."""
    carried = np.full(len(new_keys), default, dtype=np.int8)
    if len(old_keys):
        positions = np.minimum(np.searchsorted(old_keys, new_keys), len(old_keys) - 1)
        known = old_keys[positions] == new_keys
        carried[known] = codes[positions[known]]
    return carried


def extends(new: General, old: General) -> bool:
    """Whether the matrix of `new` is that of `old` with any number of rows after it."""
    rows, entries = len(old.row_lb), old.A.indptr[-1]
    return (
        len(new.c) == len(old.c)
        and len(new.row_lb) >= rows
        and new.A.indptr[: rows + 1].tobytes() == old.A.indptr.tobytes()
        and new.A.indices[:entries].tobytes() == old.A.indices[:entries].tobytes()
        and new.A.data[:entries].tobytes() == old.A.data[:entries].tobytes()
    )
