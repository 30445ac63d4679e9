"""NumPy's own functions on our arrays. Those that are linear or piecewise linear work, and the others raise."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from linform._algebra import messages
from linform._algebra.collection import Collection, ExpressionCollection
from linform._algebra.layouts.layout import Shape
from linform._algebra.operations import aligning, functions, joining, operators, products
from linform._algebra.operations import terms as algebra
from linform._algebra.operations.operands import common_store, read, title
from linform.transforms._errors import InvalidTypeError, InvalidValueError
from linform.transforms._functions import kinds

SYMBOLS: dict[np.ufunc, str] = {
    np.add: "+",
    np.subtract: "-",
    np.multiply: "*",
    np.divide: "/",
    np.less_equal: "<=",
    np.greater_equal: ">=",
    np.equal: "==",
}
# These only pick and arrange the elements of their first argument.
REARRANGING = frozenset(
    "array_split atleast_1d atleast_2d atleast_3d broadcast_to copy delete diagonal dsplit expand_dims flip fliplr "
    "flipud hsplit matrix_transpose moveaxis ravel repeat reshape roll rot90 sliding_window_view split squeeze "
    "swapaxes take take_along_axis tile transpose unstack vsplit".split()
)
JOINING = frozenset(("column_stack", "dstack", "hstack", "vstack"))


def call_ufunc(array: Any, ufunc: np.ufunc, method: str, inputs: Any, options: dict[str, Any]) -> Any:
    """Any use of a ufunc but a plain call of one of the operators in SYMBOLS."""
    name = ufunc.__name__
    if "out" in options:
        raise InvalidTypeError(
            f"An ndarray holds numbers, so it cannot take in {title(array)} in place. Write a = a + X for a += X."
        )
    if not options and method == "__call__":
        if name in UFUNCS and isinstance(array, ExpressionCollection):
            return UFUNCS[name](*inputs)
        if name in ("less", "greater", "not_equal"):
            raise (messages.not_equal if name == "not_equal" else messages.strict)(array)
    if not options and method == "outer" and ufunc in SYMBOLS:
        left, right = _shaped(f"{name}.outer", *inputs)
        spread = left.reshape(*left.shape, *[1] * right.ndim), right.reshape(*[1] * left.ndim, *right.shape)
        return operators.apply(SYMBOLS[ufunc], *spread)
    raise _unsupported(name if method == "__call__" else f"{name}.{method}", array)


def call_function(array: Any, function: Any, arguments: Any, options: dict[str, Any]) -> Any:
    name = function.__name__
    if name in REARRANGING and arguments and arguments[0] is array:
        _require_shapes(name, array)
        if not any(isinstance(other, Collection) for other in (*arguments[1:], *options.values())):
            return array._rearranged(f"apply np.{name} to", lambda places: function(places, *arguments[1:], **options))
    if name in ("shape", "ndim", "size"):
        return function(np.broadcast_to(0, getattr(array, "shape", array.size)), *arguments[1:], **options)
    if name in JOINING and len(arguments) == 1 and not options:
        return joining.join(arguments[0], f"np.{name}", function)
    if name not in FUNCTIONS or not (isinstance(array, ExpressionCollection) or name == "where"):
        raise _unsupported(name, array)
    try:
        inspect.signature(FUNCTIONS[name]).bind(*arguments, **options)
    except TypeError as error:
        raise InvalidTypeError(f"np.{name} does not take these arguments with {title(array)}: {error}.") from None
    return FUNCTIONS[name](*arguments, **options)


def dot(a: Any, b: Any) -> Any:
    ranks = [len(getattr(item, "shape", (0,))) if hasattr(item, "__len__") else 0 for item in (a, b)]
    if 0 in ranks:
        return operators.apply("*", a, b)
    return _tensordot(a, b, (-1, -2)) if ranks[1] > 2 else products.matmul(a, b)


def _tensordot(a: Any, b: Any, axes: Any = 2) -> Any:
    a, b = _shaped("tensordot", a, b)
    if isinstance(axes, int):
        axes = range(-axes, 0), range(axes)
    summed = [np.atleast_1d(part).astype(int).tolist() for part in axes]
    count = len(summed[0])
    a, b = np.moveaxis(a, summed[0], range(-count, 0)), np.moveaxis(b, summed[1], range(len(summed[1])))
    left, inner, right = a.shape[: a.ndim - count], a.shape[a.ndim - count :], b.shape[count:]
    if inner != b.shape[: len(summed[1])]:
        raise InvalidValueError(f"np.tensordot would sum axes of lengths {inner} against {b.shape[: len(summed[1])]}.")
    size = math.prod(inner)
    return (a.reshape(math.prod(left), size) @ b.reshape(size, math.prod(right))).reshape((*left, *right))


def _reduction(name: str) -> Callable[..., Any]:
    def reduce(a: Any, axis: Any = None, *, keepdims: bool = False) -> Any:
        if axis is None and not keepdims:
            return getattr(a, name)()
        _require_shapes(name, a)
        return getattr(a, name)(axis, keepdims=keepdims)

    return reduce


def _cumsum(a: Any, axis: int | None = None) -> Any:
    _require_shapes("cumsum", a)
    return a.cumsum(axis)


def _diff(a: Any, n: int = 1, axis: int = -1, prepend: Any = None, append: Any = None) -> Any:
    def extended(parts: list[Any]) -> Any:
        edge = list(parts[prepend is not None].shape)
        edge[axis] = 1
        return np.concatenate([part if part.ndim else np.broadcast_to(part, edge) for part in parts], axis)

    if n < 0:
        raise InvalidValueError(f"np.diff takes an order of at least 0, not {n}.")
    given = [part for part in (prepend, a, append) if part is not None] if n else [a]
    last = joining.join(given, "np.diff", extended if n else lambda parts: parts[0]).swapaxes(axis, -1)
    for _ in range(n):
        last = last[..., 1:] - last[..., :-1]
    return last.swapaxes(axis, -1)


def _where(condition: Any, x: Any, y: Any) -> Any:
    if isinstance(condition, Collection) or not read(condition, "The condition of np.where", beside=(x, y)).is_data:
        raise InvalidTypeError(
            f"The condition of np.where is {title(condition)}, but it must be data. "
            "For a condition on variables, use a binary variable and lf.implies."
        )
    subject = "An argument of np.where"
    given = [read(item, subject, beside=(x, y)) for item in (condition, x, y)]
    # As a blank, False may stand in a table at labels that the arrays lack.
    given[0].numbers = np.where(given[0].finite(subject) != 0, 1.0, np.nan)
    mask, *choices = aligning.together(given)
    count, second = mask.layout._size, np.isnan(mask.numbers)
    for choice, chosen in zip(choices, (~second, second), strict=True):
        choice.only(chosen, np.zeros(count)).finite(subject)
    terms = algebra.take(algebra.concatenate([choice.terms() for choice in choices]), np.arange(count) + count * second)
    return operators.expressions(mask.layout, common_store(given), terms)


def _zero_filled(function: Any) -> Callable[..., Any]:
    """For the functions that arrange an array's elements among zeros."""

    def arrange(array: Any, k: int = 0) -> Any:
        return joining.join([0, array], f"np.{function.__name__}", lambda parts: function(parts[1], k))

    return arrange


def _append(arr: Any, values: Any, axis: int | None = None) -> Any:
    return joining.join([arr, values], "np.append", lambda parts: np.append(parts[0], parts[1], axis))


def _insert(arr: Any, obj: Any, values: Any, axis: int | None = None) -> Any:
    return joining.join([arr, values], "np.insert", lambda parts: np.insert(parts[0], obj, parts[1], axis))


def _trace(a: Any, offset: int = 0, axis1: int = 0, axis2: int = 1) -> Any:
    return np.diagonal(a, offset, axis1, axis2).sum(-1)


def _clip(a: Any, a_min: Any = None, a_max: Any = None) -> Any:
    floored = a if a_min is None else UFUNCS["maximum"](a, a_min)
    return floored if a_max is None else UFUNCS["minimum"](floored, a_max)


def _norm(x: Any, ord: Any = None, axis: int | None = None) -> Any:
    if ord not in (1, math.inf):
        raise InvalidValueError(f"np.linalg.norm of order {ord or 2} is not piecewise linear. Use 1 or math.inf.")
    if axis is None and getattr(x, "ndim", 1) == 2:
        return abs(x).sum(0 if ord == 1 else 1).max()
    return FUNCTIONS["sum" if ord == 1 else "max"](abs(x), axis)


def _outer(a: Any, b: Any) -> Any:
    a, b = _shaped("outer", a, b)
    return a.reshape(-1, 1) * b.reshape(1, -1)


def _shaped(name: str, *items: Any) -> list[Any]:
    arrays = [functions.as_array(item, f"np.{name}") for item in items]
    _require_shapes(name, *arrays)
    return arrays


def _require_shapes(name: str, *arrays: Any) -> None:
    for array in arrays:
        if not isinstance(getattr(array, "_layout", None), Shape):
            raise InvalidTypeError(
                f"np.{name} works on the axes of an array by shape, and {title(array)} has none. "
                "Labelled arrays have .sum(by=...), .cumsum, .diff, .roll, .sel and .reindex."
            )


def _unsupported(name: str, array: Any) -> InvalidTypeError:
    return InvalidTypeError(
        f"np.{name} does not work on {title(array)}, which holds no numbers. Arrays take what is linear (arithmetic, "
        "@, sums, indexing and joining), and abs, max, min and lf.piecewise; for values, solve and use s[X]."
    )


UFUNCS: dict[str, Callable[..., Any]] = {
    "absolute": abs,
    "fabs": abs,
    "matmul": products.matmul,
    "maximum": lambda *items: functions.extreme_of_each(items, kinds.MAXIMUM, "np.maximum"),
    "minimum": lambda *items: functions.extreme_of_each(items, kinds.MINIMUM, "np.minimum"),
    "negative": lambda array: -array,
    "power": lambda base, exponent: exponent.__rpow__(base) if not hasattr(base, "_store") else base**exponent,
    "positive": lambda array: +array,
}
FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: _reduction(name) for name in ("sum", "mean", "max", "min")},
    **{function.__name__: _zero_filled(function) for function in (np.diag, np.tril, np.triu)},
    "amax": _reduction("max"),
    "amin": _reduction("min"),
    "append": _append,
    "clip": _clip,
    "concatenate": joining.concatenate,
    "cumsum": _cumsum,
    "diff": _diff,
    "dot": dot,
    "inner": lambda a, b: _tensordot(a, b, (-1, -1)),
    "insert": _insert,
    "norm": _norm,
    "outer": _outer,
    "stack": joining.stack,
    "tensordot": _tensordot,
    "trace": _trace,
    "where": _where,
}
