"""If the switch s is 1, then l ≤ e ≤ u.

With a binary switch that is an indicator. Once the switch is made continuous, it is the relaxation of the indicator's
big-M rows: e + (U − u)·s ≤ U and e + (L − l)·s ≥ L, where L and U are the least and greatest e within the bounds.
"""

from __future__ import annotations

from math import inf

from linform.transforms._discrete.lowering import missing_bound
from linform.transforms._errors import InvalidValueError
from linform.transforms._functions.conditions import Conditions, Indicator
from linform.transforms._functions.emitter import Emitter
from linform.transforms._functions.unbounded import cause


def rewrite(out: Emitter, conditions: Conditions, column: int, arguments: range) -> None:
    """Emits one row, or two for a continuous switch."""
    table, names, switch, body = out.table, conditions.names, arguments[0], arguments[1]
    lower, upper = table.constant[arguments[2]], table.constant[arguments[3]]
    if out.least(switch) < 0 or out.greatest(switch) > 1:
        raise InvalidValueError(
            f"The condition of {names.column(column)} may lie outside [0, 1]. Make its variable binary again."
        )
    binary, value = table.index[table.start[switch]], 0 if table.constant[switch] else 1
    if not conditions.live[binary]:
        # A variable that was removed counts as zero.
        lower, upper = (-inf, inf) if value else (lower, upper)
    elif conditions.integer[binary]:
        ends = (float(end - table.constant[body]) for end in (out.least(body), out.greatest(body)))
        conditions.indicators.append(Indicator(len(out.row_lower), binary, value, column, body, False, *ends))
    elif sides := [(side, is_upper) for side, is_upper in ((lower, False), (upper, True)) if abs(side) < inf]:
        for side, is_upper in sides:
            extreme = max(out.greatest(body), side) if is_upper else min(out.least(body), side)
            if abs(extreme) == inf:
                raise missing_bound(*cause(out, names, column, body, is_upper))
            out.open(-inf if is_upper else extreme, extreme if is_upper else inf)
            out.argument(body, 1.0)
            out.argument(switch, extreme - side)
            out.close()
        return
    out.open(lower, upper)
    out.argument(body, 1.0)
    out.close()
