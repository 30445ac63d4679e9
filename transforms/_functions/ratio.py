"""l ≤ a·n/d ≤ u, multiplied out.

With σ the sign of d, the rows are σ(a·n − l·d) ≥ 0 and σ(a·n − u·d) ≤ 0. An equation needs no sign. Adding ε to a side
adds ε·σ·d to the right of its row, so the constraint's dual is the row's times σ·d.
"""

from __future__ import annotations

from math import inf

from linform.transforms._errors import InvalidValueError
from linform.transforms._functions.emitter import Emitter


def denominator_sign(least: float, greatest: float, ratio: str) -> float:
    if least >= 0:
        return 1.0
    if greatest <= 0:
        return -1.0
    raise InvalidValueError(
        f"The denominator of {ratio} ranges from {float(least):g} to {float(greatest):g} within the bounds of its "
        "variables, and multiplying it out needs its sign. Bound those variables (lb=0 is usual), or multiply it out "
        "yourself."
    )


def needs_sign(lower: float, upper: float) -> bool:
    return lower != upper and (lower, upper) != (-inf, inf)


def rewrite(out: Emitter, numerator: int, factor: float, lower: float, upper: float, sign: float) -> None:
    """Emits one row or two. The denominator is the argument after the numerator."""
    rows = [(lower, 0.0, 0.0)] if lower == upper else [(lower, 0.0, inf), (upper, -inf, 0.0)]
    for side, row_lower, row_upper in [row for row in rows if abs(row[0]) < inf] or [(0.0, -inf, inf)]:
        out.open(row_lower, row_upper)
        out.argument(numerator, sign * factor)
        out.argument(numerator + 1, -sign * side)
        out.close()
