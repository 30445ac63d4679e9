"""The functions of the language: sums, ranges, and those that compiling rewrites into linear rows.

Each checks its arguments and passes arrays to operations/functions.py. Scalars take a short way of their own, since
plain loops call these once an element and an array operation of one element takes 3 to 25 times as long.
"""

from __future__ import annotations

import builtins
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike

from linform._algebra import messages, real_numbers
from linform._algebra.arrays.base import Linears
from linform._algebra.arrays.constraints import Constraints
from linform._algebra.collection import ExpressionCollection
from linform._algebra.layouts.layout import SCALAR
from linform._algebra.operations import functions, operators
from linform._algebra.operations import terms as algebra
from linform._algebra.operations.operands import is_array_like, read
from linform._algebra.scalars import bound_checks
from linform._algebra.scalars.constraint import Constraint, comparison
from linform._algebra.scalars.definitions import are_indicators, not_an_indicator
from linform._algebra.scalars.expression import (
    Expression,
    Linear,
    constant_expression,
    expression_from,
    function_of,
    total,
)
from linform._algebra.scalars.parameter import Parameter
from linform._storage.sparse_rows import BETWEEN
from linform.transforms._errors import InvalidTypeError, InvalidValueError
from linform.transforms._functions import kinds
from linform.transforms._types import Floats


@overload
def sum(items: Linears[Any, Any] | Linear | Iterable[Linear | float] | Mapping[Any, Linear | float]) -> Expression: ...
@overload
def sum(items: Any, axis: Any = None, *, by: Any = None) -> Any: ...
def sum(items: Any, axis: Any = None, *, by: Any = None) -> Any:
    """The sum of an array, or of any iterable of expressions and numbers. The sum of nothing is the expression 0.

    An array by shape also takes `axis`, and a labelled one `by`, as their own `sum` does. A list of arrays is summed
    element by element.
    """
    if _is_one_array(items) or axis is not None or by is not None:
        return _array(items, "lf.sum").sum(axis, by=by)
    if isinstance(items, str) or not isinstance(items, Iterable):
        return _expression(items, "lf.sum") + 0
    return total(items.values() if isinstance(items, Mapping) else items)


@overload
def between(lower: Parameter | float | None, expression: Linear, upper: Parameter | float | None) -> Constraint: ...
@overload
def between(lower: Any, expression: Any, upper: Any) -> Any: ...
def between(lower: Any, expression: Any, upper: Any) -> Any:
    """The constraint lower ≤ expression ≤ upper, as one row for each element. A side may be None, for none.

    Where a side has variables in it, the result is a list of the two inequalities, which `Model.add` takes as well.
    """
    if isinstance(lower, Linear) or isinstance(upper, Linear) or any(map(_is_array, (lower, expression, upper))):
        return operators.between(lower, expression, upper)
    body = _expression(expression, "lf.between")
    low, high = bound_checks.bound(lower, "lb", body), bound_checks.bound(upper, "ub", body)
    return comparison(body, low - body._constant, high - body._constant, BETWEEN)


def max(*items: Any, axis: Any = None, by: Any = None) -> Any:
    """The largest of several expressions and numbers, of an iterable of them, or of an array's elements.

    One array takes `axis` or `by`, as in `sum`. Several arrays are compared element by element, as in `lf.max(X, 0)`.
    """
    return _extreme_of(items, axis, by, kinds.MAXIMUM, "max")


def min(*items: Any, axis: Any = None, by: Any = None) -> Any:
    """The smallest of several expressions and numbers, of an iterable of them, or of an array's elements.

    One array takes `axis` or `by`, as in `sum`. Several arrays are compared element by element, as in `lf.min(X, 1)`.
    """
    return _extreme_of(items, axis, by, kinds.MINIMUM, "min")


def norm(items: Any, order: float | Literal["inf"]) -> Expression:
    """The sum of the elements' absolute values (order 1), or the largest of them (order math.inf or "inf")."""
    if isinstance(order, np.ndarray) or order not in (1, math.inf, "inf"):
        raise InvalidValueError(f"lf.norm of order {order!r} is not piecewise linear. Use 1 or math.inf.")
    array = _array(items, "lf.norm")
    if order == 1 or not array.size:
        return abs(array).sum()  # type: ignore[no-any-return]
    terms = algebra.concatenate([array._flat(), algebra.negate(array._flat())])
    counts = np.array([2 * array.size])
    return functions.extreme_of_runs(SCALAR, array._store, terms, counts, kinds.MAXIMUM)  # type: ignore[no-any-return]


@overload
def piecewise(expression: Linear | float, xs: ArrayLike, ys: ArrayLike) -> Expression: ...
@overload
def piecewise(expression: Any, xs: ArrayLike, ys: ArrayLike) -> Any: ...
def piecewise(expression: Any, xs: ArrayLike, ys: ArrayLike) -> Any:
    """The function through the points (xs[i], ys[i]), linear between them, of an expression or of each in an array.

    `xs` increases strictly. A model that uses the function holds the expression within xs[0] and xs[-1].
    """
    abscissae, ordinates = breakpoints(xs, ys)
    if _is_array(expression):
        return functions.piecewise(_array(expression, "lf.piecewise"), abscissae, ordinates)
    argument = _expression(expression, "lf.piecewise")
    if argument._store is not None:
        return function_of(kinds.PIECEWISE, [argument], [*abscissae, *ordinates])
    if not abscissae[0] <= argument._constant <= abscissae[-1]:
        raise InvalidValueError(f"lf.piecewise has no value at {argument!r}, outside its xs. Add a breakpoint.")
    return constant_expression(float(np.interp(argument._constant, abscissae, ordinates)))


@overload
def implies(condition: Linear, constraint: Constraint) -> Constraint: ...
@overload
def implies(condition: Any, constraint: Any) -> Any: ...
def implies(condition: Any, constraint: Any) -> Any:
    """The constraint that `constraint` holds when `condition` is 1. The condition is a binary variable b, or 1 - b.

    Arrays of conditions and of constraints broadcast or align, as in a comparison.
    """
    if isinstance(constraint, list | tuple) and not _is_array(condition):
        return [implies(condition, member) for member in constraint]
    if not isinstance(constraint, Constraint | Constraints):
        raise InvalidTypeError(
            f"The second argument of lf.implies is {messages.brief(constraint)}, not a constraint. "
            "Write it as in lf.implies(b, x <= 0)."
        )
    if isinstance(constraint, Constraints) or _is_array(condition):
        return functions.implies(condition, constraint)
    indicator = _expression(condition, "lf.implies")
    if not are_indicators(indicator._store, read(indicator, "").terms())[0]:
        raise not_an_indicator(indicator)
    lower, upper, _ = constraint._sides()
    body = expression_from(*constraint._parts()[:3], 0.0)
    return function_of(kinds.IMPLICATION, [indicator, body], [lower, upper]) <= 0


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
            raise messages.not_finite(points[place], f"{label}[{place}] of lf.piecewise")
    for place in np.flatnonzero(np.diff(abscissae) <= 0)[:1]:
        raise InvalidValueError(
            f"The xs of lf.piecewise must increase strictly, but {abscissae[place]:g} is followed by "
            f"{abscissae[place + 1]:g}. Sort the points; for a jump, use a binary variable and lf.implies."
        )
    return abscissae, ordinates


def _expression(item: Any, caller: str) -> Linear:
    if isinstance(item, Linear):
        return item
    number = real_numbers.as_float(item)
    if number is None:
        raise InvalidTypeError(f"{caller} takes expressions and numbers, not {messages.brief(item)}.")
    return constant_expression(number)


def _is_array(item: Any) -> bool:
    return (
        not isinstance(item, Linear | float | int | None)
        and is_array_like(item)
        and real_numbers.as_float(item) is None
    )


def _is_one_array(item: Any) -> bool:
    """Whether a reduction takes this as a whole, where it takes a list or a dict item by item."""
    return not issubclass(type(item), Iterator | list | tuple | range | dict) and _is_array(item)


def _array(items: Any, caller: str) -> Any:
    if isinstance(items, ExpressionCollection):
        return items
    if not _is_array(items):
        is_many = isinstance(items, Iterable) and not isinstance(items, str | np.ndarray)
        items = list(items) if is_many else [items]
    return functions.as_array(items, caller)


def _extreme_of(items: Any, axis: Any, by: Any, kind: int, name: str) -> Any:
    caller = f"lf.{name}"
    if len(items) == 1 and (_is_one_array(items[0]) or axis is not None or by is not None):
        return getattr(_array(items[0], caller), name)(axis, by=by)
    if axis is not None or by is not None:
        raise InvalidTypeError(f"{caller} takes axis= and by= with one array only. Join several with lf.stack.")
    if len(items) == 1 and isinstance(items[0], Iterable) and not isinstance(items[0], str | np.ndarray):
        items = list(items[0].values() if isinstance(items[0], Mapping) else items[0])
    if any(map(_is_array, items)):
        return functions.extreme_of_each(items, kind, caller)
    members = [_expression(item, caller) for item in items]
    return _extreme(members, kind) if kind == kinds.MAXIMUM else -_extreme([-member for member in members], kind)


def _extreme(members: list[Linear], kind: int) -> Expression:
    if not members:
        raise InvalidValueError("lf.max and lf.min of nothing have no value. Add a default, as in lf.max(0, *items).")
    if all(member._store is None for member in members):
        return constant_expression(builtins.max(member._constant for member in members))
    return members[0] + 0 if len(members) == 1 else function_of(kind, members)
