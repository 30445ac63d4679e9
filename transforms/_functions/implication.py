"""If the switch s is 1, then l ≤ e ≤ u.

The rows are e + (U − u)·s ≤ U and e + (L − l)·s ≥ L, where L and U are the least and greatest e within the bounds.
"""

from __future__ import annotations

from math import inf

from linform.transforms._errors import InvalidValueError
from linform.transforms._functions.emitter import Emitter
from linform.transforms._functions.unbounded import finite_bound
from linform.transforms._names import Names


def rewrite(out: Emitter, names: Names, column: int, arguments: range) -> None:
    """Emits one row or two."""
    switch, body = arguments[0], arguments[1]
    lower, upper = out.table.constant[arguments[2]], out.table.constant[arguments[3]]
    if out.least(switch) < 0 or out.greatest(switch) > 1:
        raise InvalidValueError(
            f"The condition of {names.column(column)} may lie outside [0, 1]. Make its variable binary again."
        )
    sides = [(side, is_upper) for side, is_upper in ((lower, False), (upper, True)) if abs(side) < inf]
    for side, is_upper in sides:
        extreme = finite_bound(out, names, column, body, is_upper)
        extreme = max(extreme, side) if is_upper else min(extreme, side)
        out.open(-inf if is_upper else extreme, extreme if is_upper else inf)
        out.argument(body, 1.0)
        out.argument(switch, extreme - side)
        out.close()
    if not sides:
        out.open(-inf, inf)
        out.close()
