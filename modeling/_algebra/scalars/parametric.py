"""Arithmetic with parameters, one expression at a time. `_storage/parameters.py` says how they are held.

A *value* is an expression with parameters in it and no variable. It stands wherever a number can.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from linform._algebra import messages
from linform._algebra.collection import Terms
from linform._algebra.scalars.affine import Affine
from linform._display import printing
from linform._storage import bounds, substitution
from linform._storage.bounds import NO_LINK
from linform._storage.parameters import Form, shifted
from linform._storage.store import RELATION, Store
from linform.transforms._errors import InvalidTypeError, InvalidValueError
from linform.transforms._types import Floats, Indices


def is_value(thing: object) -> bool:
    if not isinstance(thing, Affine) or thing._store is None or thing._store.parameters is None:
        return False
    return bool(thing._store.parameters.are_values(thing._store, thing._terms()[0]))


def form_of(value: Affine | float) -> Form:
    if not isinstance(value, Affine):
        return float(value), (), ()
    columns, coefficients = value._terms()
    return value._constant, tuple(columns.tolist()), tuple(coefficients.tolist())


def forms_of(terms: Terms) -> list[Form]:
    """The same for many."""
    start, columns, values, constants = (part.tolist() for part in terms)
    spans = map(slice, start, start[1:])
    return [(number, tuple(columns[span]), tuple(values[span])) for number, span in zip(constants, spans, strict=True)]


def own_form(store: Store, value: Affine) -> Form:
    if value._store is not store:
        raise messages.other_model(value, value._store, store)
    return form_of(value)


def formula(store: Store, operation: str, forms: Sequence[Form], new: bool = False) -> int:
    """The column of a formula, which must have a value now. With `new`, it is the store's next column."""
    parameters = store.parameters
    column: int = (parameters.add_formula if new else parameters.formula_column)(store, (operation, *forms))
    if math.isnan(parameters.current.item(column)):
        error = messages.DivisionByZeroError if operation == "/" else InvalidValueError
        raise error(
            f"{printing.column(store, column)} has no value while the parameters have their present ones. "
            "Give them valid values first."
        )
    return column


def column_of(store: Store, form: Form) -> int:
    """One column with this value."""
    return form[1][0] if form[0] == 0 and form[2] == (1.0,) else formula(store, "sum", [form])


def factor_of(store: Store, form: Form) -> tuple[int, float]:
    """The value as a column times a number."""
    column, number = (form[1][0], form[2][0]) if form[0] == 0 and len(form[1]) == 1 else (column_of(store, form), 1.0)
    if not math.isfinite(store.parameters.current.item(column)):
        require_finite(store, np.array([column]), "coefficient")
    return column, number


def require_finite(store: Store, columns: Any, role: str) -> None:
    """Refuses the columns with a value that is fit only to be a bound or a side."""
    values = store.parameters.current[columns]
    for place in np.flatnonzero(~np.isfinite(values))[:1].tolist():
        raise messages.not_finite(values[place], f"The {role} {printing.column(store, int(columns[place]))}")


def refuse_relations(store: Store, columns: Indices) -> None:
    if store.arguments.count:
        for column in columns[store.kind[columns] == RELATION][:1].tolist():
            raise InvalidTypeError(
                f"The ratio {printing.column(store, column)} cannot be multiplied by a parameter. Put the parameter "
                "in its numerator, as in (p * a) / b."
            )


def times(store: Store, form: Form, other: Affine) -> tuple[Indices, Floats]:
    """The terms of a value times any expression."""
    factor, number = factor_of(store, form)
    columns, values = other._terms()
    refuse_relations(store, columns)
    products = [store.parameters.product(store, factor, column) for column in columns.tolist()]
    numbers = [number * value for value in values.tolist()]
    if other._constant:
        products.append(factor)
        numbers.append(number * other._constant)
    if not all(map(math.isfinite, numbers)):
        raise messages.overflow()
    return np.array(products, dtype=np.int32), np.array(numbers)


def linked(store: Store, given: Any) -> tuple[Any, int]:
    """A bound as it stands now, and its link. Anything but a value is left to the caller's checks."""
    if not is_value(given):
        return given, NO_LINK
    link = column_of(store, own_form(store, given))
    return store.parameters.current.item(link), link


def assign(store: Store, columns: Indices | int, numbers: Floats | float, owner: object) -> None:
    """Gives one parameter or many new values, or raises having changed nothing."""
    parameters = store.parameters
    before = parameters.current
    if not parameters.assign(columns, numbers) and (fault := invalid_use(store)):
        parameters.assign(columns, before[columns])
        raise InvalidValueError(f"{messages.shown(owner)} keeps its value: with the new one, {fault}")
    if store.lower_links or store.upper_links:
        bounds.follow(store)


def invalid_values(store: Store) -> InvalidValueError:
    """For a number that turns out invalid once it is needed, since its parameter came into it with that value."""
    fault = invalid_use(store) or "a number is not finite. Look for an infinite parameter."
    return InvalidValueError(f"With the present values of the parameters of model {store.name!r}, {fault}")


def invalid_use(store: Store) -> str | None:
    """Says where the parameters' present values leave the model without a valid number, if they do."""
    advice = "Look for a division by zero, or for an infinity other than one that means no limit."
    start, index, value, lower, upper, sense = store.rows.arrays()
    below, above = substitution.substituted(store, start, index, value)[3:]
    met = (shifted(lower, below, -math.inf)[0] < math.inf) & (shifted(upper, above, math.inf)[0] > -math.inf)
    for row in np.flatnonzero(~met & (sense > 0))[:1].tolist():
        return f"the constraint {printing.row(store, row)} has a number that is not finite. {advice}"
    for columns, values in (store.objective[:2], *(later[:2] for later in store.later_objectives)):
        if not math.isfinite(substitution.of_row(store, columns, values)[2]):
            text = printing.expression(store, columns, values, 0.0)
            return f"the objective {text} has a number that is not finite. {advice}"
    below, above = substitution.substituted(store, *store.arguments.arrays()[:3])[3:]
    for argument in np.flatnonzero(~(np.isfinite(below) & np.isfinite(above)))[:1].tolist():
        function = store.function_column[int(np.searchsorted(store.function_first, argument, side="right")) - 1]
        return f"{printing.column(store, function)} has a number that is not finite. {advice}"
    current = store.parameters.current
    for side, sign, links, place in (("lb", 1.0, store.lower_links, 2), ("ub", -1.0, store.upper_links, 3)):
        for column, link in [*links.items(), *((column, int(kept[place])) for column, kept in store.fixed.items())]:
            if link != NO_LINK and not sign * current[link] < math.inf and store.kind[column] < RELATION:
                return f"the {side} of {store.column_names.name(column)} is {messages.spelled(current[link])}. {advice}"
    return None
