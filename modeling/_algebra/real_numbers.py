"""What counts as one number."""

from __future__ import annotations

import decimal
import math
import numbers
from typing import Any

import numpy as np

# The concrete types come first, because testing against an abstract one is slow.
NUMBER_TYPES = (float, int, np.integer, np.floating, np.bool_, decimal.Decimal, numbers.Real)


def as_float(operand: Any) -> float | None:
    """The operand as a float, or None if it is not one real number. An integer past the floats is infinite."""
    if isinstance(operand, np.ndarray):
        if operand.ndim or operand.dtype.kind not in "biuf":
            return None
        return math.nan if np.ma.is_masked(operand) else float(operand)
    if not isinstance(operand, NUMBER_TYPES) or isinstance(operand, np.timedelta64):
        return None
    try:
        return float(operand)
    except OverflowError:
        return math.inf if operand > 0 else -math.inf  # type: ignore[operator]
