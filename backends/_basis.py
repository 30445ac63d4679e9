"""Carries a basis across added and removed rows or columns."""

import numpy as np

from linform.transforms._types import Codes, Integers


def carry(codes: Codes, old_keys: Integers, new_keys: Integers, default: int) -> Codes:
    """The code of each new key: its old one, or `default`. The result may need repair to be a basis."""
    carried = np.full(len(new_keys), default, dtype=np.int8)
    if len(old_keys):
        positions = np.minimum(np.searchsorted(old_keys, new_keys), len(old_keys) - 1)
        known = old_keys[positions] == new_keys
        carried[known] = codes[positions[known]]
    return carried
