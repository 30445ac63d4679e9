"""Arithmetic and comparisons, element by element, where at least one operand is an array or a table."""

from __future__ import annotations

import math
import warnings
from typing import Any

import numpy as np
import scipy.sparse

from linform._algebra import dispatch, messages, workarounds
from linform._algebra.collection import ExpressionCollection, Terms
from linform._algebra.layouts.layout import SCALAR, Layout, Shape
from linform._algebra.operations import aligning, kernels, operands, parametric
from linform._algebra.operations import terms as algebra
from linform._algebra.operations.operands import Operand, common_store, is_array_like, title
from linform._algebra.scalars.definitions import define_many
from linform._algebra.scalars.expression import Expression, Linear, expression_from
from linform._storage.parameters import LOWER_SIDE, UPPER_SIDE
from linform._storage.sparse_rows import AT_LEAST, AT_MOST, BETWEEN, EQUAL
from linform._storage.store import Store
from linform.transforms._errors import InvalidTypeError, InvalidValueError, LinformWarning
from linform.transforms._functions import kinds
from linform.transforms._types import Floats

NOT_A_NUMBER = math.nan
SENSES = {"<=": AT_MOST, ">=": AT_LEAST, "==": EQUAL}
TURNED = {"<=": ">=", ">=": "<=", "==": "=="}
ROLES = {"+": "The constant added to", "-": "The constant added to", "*": "The coefficient of", "/": "The divisor of"}
ROLES["**"] = "The base or the exponent of"
# Up to this size, scaling by every entry of a dense matrix costs less than making a sparse one.
MOST_DENSE_ENTRIES = 4096
MATRICES = (np.matrix, scipy.sparse.spmatrix)


class Subject:
    """How a message about an operand begins. Spelling it out takes longer than a small operation, so that waits."""

    symbol: str
    left: Any
    right: Any

    def __str__(self) -> str:
        ours = self.left if hasattr(self.left, "_store") else self.right
        over = self.symbol == "/" and ours is self.right
        return f"{'The numerator over' if over else ROLES.get(self.symbol, 'The right-hand side of')} {title(ours)}"


def expressions(layout: Layout, store: Store, terms: Terms) -> Any:
    """An array of expressions, or the one expression if there are no axes."""
    if type(layout) is Shape and not layout.shape:
        return element(store, terms, 0)
    return dispatch.constructors[type(layout)]["expressions"](layout, store, terms)


def element(store: Store, terms: Terms, place: int) -> Expression:
    start, columns, values, constants = terms
    constant = constants.item(place)
    if len(constants) > 1:
        span = slice(start.item(place), start.item(place + 1))
        columns, values = columns[span], values[span]
    return expression_from(store, columns, values, constant)


def total(array: Any) -> Expression:
    """The sum of all of an array's elements."""
    return _total(array._store, array._flat())


def _total(store: Store, terms: Terms) -> Expression:
    _, columns, values, constants = terms
    if algebra.are_zero(constants) and kernels.increasing(columns):
        return expression_from(store, columns, values, 0.0)
    return element(store, algebra.sum_runs(terms, 1), 0)


def vector_product(left: Any, right: Any) -> Any:
    """left @ right, for a vector of ours and finite numbers that fit it. None for all else, which needs a matrix."""
    array, data = (left, right) if isinstance(left, ExpressionCollection) else (right, left)
    if not isinstance(array, ExpressionCollection):
        return None
    layout, cells = array._layout, operands.plain_cells(data)
    if cells is None:
        cells = _in_order_of(layout, data)
    elif type(layout) is not Shape or len(layout.shape) != 1:
        return None
    if cells is None or not cells.size or (cells.ndim > 1 and (cells.ndim > 2 or cells.size > MOST_DENSE_ENTRIES)):
        return None
    cells = cells.T if data is right else cells
    factors = cells.astype(np.float64, copy=False).ravel()
    if cells.shape[cells.ndim - 1] != layout._size or not kernels.all_finite(factors):
        return None
    if cells.ndim == 1:
        return _total(array._store, algebra.scale(array._flat(), factors))
    count = len(cells)
    terms = algebra.scale(algebra.take(array._flat(), algebra.counting(len(factors)) % layout._size), factors)
    return expressions(operands.layout_with((count,), count), array._store, algebra.sum_runs(terms, count))


def _in_order_of(layout: Any, table: Any) -> Any:
    """The numbers of a dict that has just these labels, all finite and plain; or None. They need no matching."""
    if type(table) is not dict or type(layout) is Shape or not 0 < len(table) == layout._size:
        return None
    cells = operands.plain_cells(list(map(table.get, layout)))
    if cells is None:
        return None
    numbers = cells.astype(np.float64, copy=False)
    return numbers if kernels.all_finite(numbers) else None


def constraints(layout: Layout, store: Store, terms: Terms, lower: Any, upper: Any, sense: Any) -> Any:
    """The constraints lower ≤ terms ≤ upper, where the sides already account for the constants."""
    made = layout._array("constraints", store, terms, lower, upper, sense)
    return made._element(0) if isinstance(layout, Shape) and not layout.shape else made


def apply(symbol: str, left: Any, right: Any) -> Any:
    """left `symbol` right, for one of + - * / ** <= >= ==."""
    subject = Subject.__new__(Subject)
    subject.symbol, subject.left, subject.right = symbol, left, right
    first = one = _read_beside(left, right, subject)
    second = other = _read_beside(right, left, subject)
    store: Any = other.store if one.store is None else one.store
    if other.store is not None and other.store is not store:
        common_store((one, other))
    if _are_aligned(one, other):
        pass
    elif other.layout is SCALAR:
        second = other.spread(one.layout)
    elif one.layout is SCALAR:
        first = one.spread(other.layout)
    else:
        first, second = aligning.together((one, other), symbol in SENSES)
    if symbol in SENSES:
        # Numbers and parameters are the right-hand side wherever they are written.
        if first.expressions is None or (one.is_value and not (other.is_data or other.is_value)):
            first, second, symbol = second, first, TURNED[symbol]
        return _compare(first, second, store, SENSES[symbol], subject)
    first.finite(subject)
    second.finite(subject)
    if symbol == "*":
        if first is not one or second is not other:
            _refuse_matrix_product(one, other)
        terms = _product(first, second, store)
    elif symbol == "**":
        terms = parametric.power(store, first, second)
    elif symbol == "/":
        if store is not None and store.parameters is not None:
            first, second = parametric.cancelled(store, first, second)
        terms = _quotient(first, second, store)
    else:
        if first is not one and (first.is_data or second.is_data) and aligning.is_column_against_vector(one, other):
            warnings.warn(
                aligning.column_against_vector(one, other), LinformWarning, stacklevel=workarounds.users_stack_level()
            )
        terms = algebra.add(first.terms(), second.terms(), np.add if symbol == "+" else np.subtract)
    return expressions(first.layout, store, terms)


def _read_beside(thing: Any, other: Any, subject: Subject) -> Operand:
    if type(thing) is dict and isinstance(other, ExpressionCollection):
        numbers = _in_order_of(other._layout, thing)
        # A message about zero divisors lists them in the dict's own order.
        if numbers is not None and (subject.symbol != "/" or kernels.all_regular(numbers)):
            return Operand(thing, other._layout, numbers)
    return operands.read(thing, subject, NOT_A_NUMBER, other)


def _are_aligned(left: Operand, right: Operand) -> bool:
    own, other = left.layout, right.layout
    return own is other or (type(own) is Shape and type(other) is Shape and own.shape == other.shape)


def _apply_to_scalar(symbol: str, left: Any, right: Any) -> Any:
    """The same, where one operand is a scalar expression and the other neither that nor a number."""
    other = right if isinstance(left, Linear) else left
    if is_array_like(other) or symbol == "**":
        return apply(symbol, left, right)
    if symbol == "==":
        return NotImplemented
    raise InvalidTypeError(
        f"{messages.brief(left)} {symbol} {messages.brief(right)} mixes an expression with a "
        f"{type(other).__name__}. The other operand must be a real number, an expression or an array of them; "
        "convert text with float()."
    )


def between(lower: Any, body: Any, upper: Any) -> Any:
    subjects = [f"The {part} of lf.between" for part in ("lower side", "expression", "upper side")]
    given = [
        operands.read(lower, subjects[0], -math.inf, body),
        operands.read(body, subjects[1], NOT_A_NUMBER, (lower, upper)),
        operands.read(upper, subjects[2], math.inf, body),
    ]
    if given[0].has_variables or given[2].has_variables:
        pairs = ((">=", lower), ("<=", upper))
        return [apply(symbol, body, side) for symbol, side in pairs if side is not None]
    low, middle, high = aligning.together(given, comparing=True)
    constants = middle.finite(subjects[1])
    least = _moved_across(low.finite(subjects[0], -math.inf), constants)
    most = _moved_across(high.finite(subjects[2], math.inf), constants)
    store, terms = common_store(given), middle.terms()
    for side, base in ((low, LOWER_SIDE), (high, UPPER_SIDE)):
        if side.has_terms:
            terms = algebra.add(terms, parametric.on_one_side(store, side.terms(), base), np.subtract)
    return constraints(middle.layout, store, terms, least, most, BETWEEN)


def _compare(left: Operand, right: Operand, store: Store, sense: int, subject: object) -> Any:
    if right.is_data:
        terms = left.terms()
        numbers = right.finite(subject, {AT_MOST: math.inf, AT_LEAST: -math.inf, EQUAL: math.nan}[sense])
    else:
        terms = algebra.add(left.terms(), right.terms(), np.subtract)
        numbers = algebra.zeros(len(terms.constants))
    side = _moved_across(numbers, terms.constants)
    lower, upper = -math.inf if sense == AT_MOST else side, math.inf if sense == AT_LEAST else side
    return constraints(left.layout, store, terms, lower, upper, sense)


def _moved_across(numbers: Floats, constants: Floats) -> Floats:
    """A side after the constants have been taken from it, in a new array."""
    side = numbers
    if not algebra.are_zero(constants):
        side = algebra.computed(np.subtract, numbers, constants)
        if not kernels.all_finite(side) and (np.isinf(side) != np.isinf(numbers)).any():
            raise messages.overflow()
    # Adding zero turns −0 into 0.
    return algebra.computed(np.add, side, algebra.zeros(len(side)))  # type: ignore[no-any-return]


def _product(left: Operand, right: Operand, store: Store) -> Terms:
    if right.expressions is None or not len(right.expressions.columns):
        return algebra.scale(left.terms(), right.numbers)
    if left.expressions is None or not len(left.expressions.columns):
        return algebra.scale(right.expressions, left.numbers)
    if store.parameters is not None:
        return parametric.product(store, left, right)
    if (algebra.lengths(left.terms()).astype(bool) & algebra.lengths(right.terms()).astype(bool)).any():
        raise messages.not_linear(f"({title(left.source)}) * ({title(right.source)})")
    variable_part = right.terms()._replace(constants=np.zeros(len(right.numbers)))
    return algebra.add(algebra.scale(left.terms(), right.numbers), algebra.scale(variable_part, left.numbers))


def _quotient(left: Operand, right: Operand, store: Store) -> Terms:
    """Divides by the denominators that are numbers, and defines a ratio for each of the others."""
    numerators, divisors = left.terms(), right.numbers
    ratios = np.flatnonzero(algebra.lengths(right.terms())) if right.has_terms else np.empty(0, dtype=np.intp)
    if len(ratios):
        divisors = divisors.copy()
        divisors[ratios] = 1.0
    if not kernels.all_regular(divisors):
        raise messages.DivisionByZeroError(
            f"{title(left.source)} is divided by zero{right.where(divisors == 0)}. "
            "Check the data that the divisor comes from."
        )
    quotients = algebra.scale(numerators, divisors, np.divide)
    if not len(ratios):
        return quotients
    pairs = algebra.interleave([algebra.take(terms, ratios) for terms in (numerators, right.terms())])
    columns = define_many(store, kinds.RATIO, pairs, 2 * np.arange(1, len(ratios) + 1))
    order = np.arange(len(divisors))
    order[ratios] = len(divisors) + np.arange(len(ratios))
    return algebra.take(algebra.concatenate([quotients, algebra.of_columns(columns)]), order)


def _refuse_matrix_product(left: Operand, right: Operand) -> None:
    """To np.matrix and SciPy's older sparse classes `*` is the matrix product, so broadcasting would surprise."""
    for matrix, other in ((left, right), (right, left)):
        if isinstance(matrix.source, MATRICES) and isinstance(other.layout, Shape):
            if other.layout is not SCALAR and other.layout.shape != aligning.shape_of(matrix):
                raise InvalidValueError(
                    f"`*` multiplies element by element, and {title(matrix.source)} has shape {matrix.source.shape} "
                    f"against the shape {other.layout.shape} of {title(other.source)}. Write @ for the matrix "
                    "product; to broadcast, convert the matrix to an array."
                )


dispatch.with_array = _apply_to_scalar
