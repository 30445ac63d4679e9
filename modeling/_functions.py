"""The functions of the language: sums, ranges, and those that compiling rewrites into linear rows."""

from __future__ import annotations

import builtins
import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from linform import _bounds, _complaints, _numbers
from linform._constraint import Constraint, comparison
from linform._definitions import common_store, define
from linform._expression import Expression, Linear, constant_expression, expression_from, total
from linform._rows import BETWEEN
from linform._store import FUNCTION
from linform.transforms._errors import InvalidTypeError, InvalidValueError
from linform.transforms._functions import kinds
from linform.transforms._types import Floats


def sum(items: Iterable[Any]) -> Any:
    """The sum of an array, or of any iterable of expressions and numbers. The sum of nothing is the expression 0."""
    if not isinstance(items, Iterable):
        return _expression(items, "lf.sum") + 0
    return total(items.values() if isinstance(items, Mapping) else items)


def between(lower: Any, expression: Any, upper: Any) -> Any:
    """The constraint lower ≤ expression ≤ upper, as one row. A side is a number, or None for none."""
    body = _expression(expression, "lf.between")
    low, high = _bounds.bound(lower, "lb", body), _bounds.bound(upper, "ub", body)
    return comparison(body, low - body._constant, high - body._constant, BETWEEN)


def max(*items: Any) -> Any:
    """The largest of several expressions and numbers, of an iterable of them, or of an array's elements."""
    return _extreme(_expressions(items, "lf.max"), kinds.MAXIMUM)


def min(*items: Any) -> Any:
    """The smallest of several expressions and numbers, of an iterable of them, or of an array's elements."""
    return -_extreme([-item for item in _expressions(items, "lf.min")], kinds.MINIMUM)


def norm(items: Any, order: float) -> Expression:
    """The sum of the elements' absolute values (order 1), or the largest of them (order math.inf or "inf")."""
    if order not in (1, math.inf, "inf"):
        raise InvalidValueError(f"lf.norm of order {order!r} is not piecewise linear. Use 1 or math.inf.")
    members = _expressions([items], "lf.norm")
    if order == 1 or not members:
        return total(map(absolute, members))  # type: ignore[no-any-return]
    return _extreme([*members, *(-member for member in members)], kinds.MAXIMUM)


def piecewise(expression: Any, xs: ArrayLike, ys: ArrayLike) -> Any:
    """The function through the points (xs[i], ys[i]), linear between them, applied to the expression.

    `xs` increases strictly. A model that uses the function holds the expression within xs[0] and xs[-1].
    """
    abscissae, ordinates = breakpoints(xs, ys)
    argument = _expression(expression, "lf.piecewise")
    if argument._store is not None:
        return define(argument._store, kinds.PIECEWISE, [argument], [*abscissae, *ordinates])
    if not abscissae[0] <= argument._constant <= abscissae[-1]:
        raise InvalidValueError(f"lf.piecewise has no value at {argument!r}, outside its xs. Add a breakpoint.")
    return constant_expression(float(np.interp(argument._constant, abscissae, ordinates)))


def implies(condition: Any, constraint: Any) -> Any:
    """The constraint that `constraint` holds when `condition` is 1. The condition is a binary variable b, or 1 - b."""
    if not isinstance(constraint, Constraint):
        raise InvalidTypeError(
            f"The second argument of lf.implies is {_complaints.brief(constraint)}, not a constraint. "
            "Write it as in lf.implies(b, x <= 0)."
        )
    switch = _expression(condition, "lf.implies")
    _require_switch(switch)
    lower, upper, _ = constraint._sides()
    body = expression_from(*constraint._parts()[:3], 0.0)
    common_store([switch, body])
    return define(switch._store, kinds.IMPLICATION, [switch, body], [lower, upper]) <= 0


def absolute(expression: Linear) -> Any:
    if expression._store is None:
        return constant_expression(abs(expression._constant))
    return define(expression._store, kinds.ABSOLUTE, [expression, -expression])


def ratio(numerator: Linear, denominator: Linear) -> Expression:
    common_store([numerator, denominator])
    return define(denominator._store, kinds.RATIO, [numerator, denominator])


def breakpoints(xs: ArrayLike, ys: ArrayLike) -> tuple[Floats, Floats]:
    try:
        abscissae, ordinates = np.asarray(xs, dtype=np.float64), np.asarray(ys, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InvalidTypeError(f"The xs and ys of lf.piecewise must be lists of numbers: {error}.") from None
    if abscissae.ndim != 1 or abscissae.shape != ordinates.shape or len(abscissae) < 2:
        raise InvalidValueError(
            f"lf.piecewise has xs of shape {abscissae.shape} and ys of shape {ordinates.shape}. "
            "Give two flat lists of one length, at least 2."
        )
    for label, points in (("xs", abscissae), ("ys", ordinates)):
        for place in np.flatnonzero(~np.isfinite(points))[:1]:
            raise _complaints.not_finite(points[place], f"{label}[{place}] of lf.piecewise")
    for place in np.flatnonzero(np.diff(abscissae) <= 0)[:1]:
        raise InvalidValueError(
            f"The xs of lf.piecewise must increase strictly, but {abscissae[place]:g} is followed by "
            f"{abscissae[place + 1]:g}. Sort the points; for a jump, use a binary variable and lf.implies."
        )
    return abscissae, ordinates


def _expression(item: Any, caller: str) -> Linear:
    if isinstance(item, Linear):
        return item
    number = _numbers.as_float(item)
    if number is None:
        raise InvalidTypeError(f"{caller} takes expressions and numbers, not {_complaints.brief(item)}.")
    return constant_expression(number)


def _expressions(items: Any, caller: str) -> list[Linear]:
    if len(items) == 1 and isinstance(items[0], Iterable) and not isinstance(items[0], str):
        items = items[0].values() if isinstance(items[0], Mapping) else items[0]
    return [_expression(item, caller) for item in items]


def _extreme(members: list[Linear], kind: int) -> Expression:
    if not members:
        raise InvalidValueError("lf.max and lf.min of nothing have no value. Add a default, as in lf.max(0, *items).")
    store = common_store(members)
    if store is None:
        return constant_expression(builtins.max(member._constant for member in members))
    return members[0] + 0 if len(members) == 1 else define(store, kind, members)


def _require_switch(switch: Linear) -> None:
    columns, values = switch._terms()
    store = switch._store
    if len(columns) == 1 and (values[0], switch._constant) in ((1, 0), (-1, 1)):
        column = columns[0]
        if 0 < store.kind[column] < FUNCTION and store.lower[column] >= 0 and store.upper[column] <= 1:
            return
    raise InvalidValueError(
        f'The condition of lf.implies is {switch!r}, but it must be a variable b with kind="binary", or 1 - b.'
    )
