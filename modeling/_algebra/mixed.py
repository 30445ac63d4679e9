"""Operators on a scalar expression whose other operand is neither a number nor, for sums, an expression."""

from __future__ import annotations

from typing import Any

from linform._algebra import complaints, functions, real_numbers
from linform._algebra.arrays import operators
from linform._algebra.arrays.operands import is_array_like
from linform._algebra.expression import Linear, constant_expression
from linform.transforms._errors import InvalidTypeError


def apply(symbol: str, left: Any, right: Any) -> Any:
    if isinstance(left, Linear) and isinstance(right, Linear):
        return _product(left, right) if symbol == "*" else _quotient(left, right)
    if symbol == "/" and (number := real_numbers.as_float(left)) is not None:
        return _quotient(constant_expression(number), right)
    other = right if isinstance(left, Linear) else left
    if is_array_like(other):
        return operators.apply(symbol, left, right)
    if symbol == "==":
        return NotImplemented
    raise InvalidTypeError(
        f"{complaints.brief(left)} {symbol} {complaints.brief(right)} mixes an expression with a "
        f"{type(other).__name__}. The other operand must be a real number, an expression or an array of them; "
        "convert text with float()."
    )


def _constant_of(expression: Linear) -> float | None:
    return None if len(expression._terms()[0]) else expression._constant


def _product(left: Linear, right: Linear) -> Any:
    for factor, other in ((left, right), (right, left)):
        if (constant := _constant_of(factor)) is not None:
            return other * constant
    raise complaints.not_linear(f"({left!r}) * ({right!r})")


def _quotient(left: Linear, right: Linear) -> Any:
    constant = _constant_of(right)
    return functions.ratio(left, right) if constant is None else left / constant
