"""Answers for what a user asks about, in its shape: a handle, an expression, a name, or a list or dict of those."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from linform._algebra import messages, real_numbers
from linform._algebra.collection import ExpressionCollection, Terms, VariableCollection
from linform._algebra.handles import ColumnHandle, Handle, RowHandle, numbers_in, require_own
from linform._algebra.scalars.constraint import Constraint
from linform._algebra.scalars.expression import Linear, Variable
from linform._results.compiled import places
from linform._storage import substitution
from linform._storage.store import Store
from linform.transforms._errors import InvalidTypeError, NoValueError
from linform.transforms._types import Floats, Indices

if TYPE_CHECKING:
    from linform._results.solution import Solution


def evaluate(store: Store, key: Any, read: Callable[[Indices], Floats], weight: float, at: Floats) -> Any:
    """The value of an expression, an array of them or a number, given those of columns; None for any other key.

    Constants count with the `weight`, which is 1 at a point and 0 along a direction. Parameters have the values `at`.
    """
    if isinstance(key, Linear):
        require_own(store, key)
        columns, values, constant = terms_at(store, key, at)
        return float(values @ read(columns)) + (constant if weight else 0.0)
    if isinstance(key, VariableCollection):
        require_own(store, key)
        return key._shaped(read(key._numbers()))
    if isinstance(key, ExpressionCollection):
        require_own(store, key)
        start, columns, values, constants = flat_at(store, key, at)
        elements = np.repeat(np.arange(len(constants)), np.diff(start))
        sums: Any = np.bincount(elements, values * read(columns), len(constants))
        return key._shaped(sums + (constants if weight else 0.0))
    number = real_numbers.as_float(key)
    return number if number is None or weight else 0.0


def terms_at(store: Store, key: Linear, at: Floats) -> tuple[Indices, Floats, float]:
    """An expression's terms and constant, with these values for its parameters."""
    columns, values = key._terms()
    if store.parameters is None:
        return columns, values, key._constant
    columns, values, constant, _ = substitution.of_row(store, columns, values, at)
    if constant != constant:
        raise _no_value(key)
    return columns, values, key._constant + constant


def flat_at(store: Store, key: ExpressionCollection, at: Floats) -> Terms:
    """The same for an array."""
    terms = key._flat()
    if store.parameters is None:
        return terms
    start, columns, values, constants, _ = substitution.substituted(store, *terms[:3], at)
    if np.isnan(constants).any():
        raise _no_value(key)
    return Terms(start, columns, values, terms.constants + constants)


def _no_value(key: object) -> NoValueError:
    return NoValueError(
        f"{messages.brief(key)} has no value at this solution: a parameter in it was made after the solve, or their "
        "values of that time divide by zero in it."
    )


def each(method: Callable[[Any], Any], things: Any, rule: str, pairs: bool = False) -> Any:
    """The method's answer for each member of a container. If it answers in `pairs`, an ndarray gives two."""
    if isinstance(things, Mapping):
        return {key: method(thing) for key, thing in things.items()}
    if isinstance(things, list | tuple):
        return [method(thing) for thing in things]
    if isinstance(things, np.ndarray):
        answers = np.array([method(thing) for thing in things.flat], dtype=np.float64)
        return tuple(answers.T.reshape(2, *things.shape)) if pairs else answers.reshape(things.shape)
    raise InvalidTypeError(
        f"{rule}, not {messages.brief(things)}. Values are s[x]; for a constraint there are s.dual and s.slack, "
        "and for a variable's bounds s.reduced_cost."
    )


def by_place(
    solution: Solution,
    method: Callable[[Any], Any],
    key: Any,
    values_at: Callable[[Solution, Indices], Floats],
    *,
    rows: bool,
    pairs: bool = False,
) -> Any:
    """The body of a `method` of Solution that gives a number, or a pair, for each variable or each constraint."""
    store = solution._store
    if issubclass(type(key), str):
        key = solution._directory.find(store, key, variables=not rows, constraints=rows)
    if not issubclass(type(key), RowHandle if rows else ColumnHandle):
        rule = f"s.{method.__name__} takes {'constraints' if rows else 'variables'} and their names"
        return each(method, key, rule, pairs)
    values = values_at(solution, places(store, solution._compiled, numbers_in(store, key), rows))
    if pairs:
        return tuple(_shaped(key, ends) for ends in values)
    return _shaped(key, values)


def _shaped(handle: Handle, values: Floats) -> Any:
    return values.item() if type(handle) is Constraint or type(handle) is Variable else handle._shaped(values)  # type: ignore[union-attr]
