"""Reads and changes the coefficients, costs and sides of a model, one at a time. An edit replaces what stood there."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from linform._algebra import messages, real_numbers
from linform._algebra.scalars import bound_checks, parametric
from linform._algebra.scalars.affine import Affine
from linform._display import printing
from linform._storage import bounds, coefficients, substitution
from linform._storage.parameters import Form
from linform._storage.sparse_rows import AT_MOST, BETWEEN, EQUAL
from linform._storage.store import FUNCTION, RELATION, REMOVED, Store
from linform.transforms._errors import InvalidTypeError, InvalidValueError, NoValueError
from linform.transforms._types import Floats, Indices

if TYPE_CHECKING:
    from linform._algebra.scalars.constraint import Constraint

NO_PARAMETERS: Form = (0.0, (), ())


def plain_terms(owner: object, store: Store, columns: Indices, values: Floats) -> tuple[Indices, Floats, float]:
    """Terms in the user's own variables, at the parameters' present values, and the constant that those add."""
    columns, values, constant = substitution.plain(store, columns, values)
    if math.isnan(constant):
        raise NoValueError(
            f"{messages.brief(owner)} has no value while the parameters have their present ones. Look for a division "
            "by zero."
        )
    return (*printing.without_removed(store, columns, values), constant)


def linear_terms(expression: Affine) -> tuple[list[int], list[float]]:
    store = expression._store
    columns, values, _ = plain_terms(expression, store, *expression._terms())
    for column in columns[store.kind[columns] >= FUNCTION][:1].tolist() if len(columns) else ():
        raise InvalidTypeError(
            f"{expression!r} is no sum of variables, since it holds {printing.column(store, column)}. Its linear "
            "equivalent is in m.compile(); a variable's own coefficient is x.cost or constraint.coefficient(x)."
        )
    return columns.tolist(), values.tolist()


def checked_coefficient(store: Store, given: Any, subject: str, owner: object) -> tuple[int, float]:
    """A coefficient as a number times the value of a column, or of −1 for none."""
    number = given if type(given) is float else real_numbers.as_float(given)
    if number is None:
        if parametric.is_value(given):
            return parametric.factor_of(store, parametric.own_form(store, given))
        raise InvalidTypeError(
            f"{subject} {_shown(owner)} is {messages.brief(given)}, but it must be one number or parameter."
        )
    if not math.isfinite(number):
        raise messages.not_finite(number, f"{subject} {_shown(owner)}")
    return -1, number


def _shown(owner: object) -> str:
    return owner if isinstance(owner, str) else messages.brief(owner)


def term_column(store: Store, factor: int, variable: int) -> int:
    return variable if factor < 0 else store.parameters.product(store, factor, variable)


def require_costs(store: Store) -> None:
    if store.arguments.count:
        # A ratio stands alone but for constants, and no edit of a cost has passed this check since it came.
        columns = store.old_objective[0]
        for column in columns[store.kind[columns] == RELATION].tolist():
            raise InvalidValueError(
                f"The objective is the ratio {printing.column(store, column)}, in which a variable has no cost. "
                "State a new objective with m.minimize or m.maximize."
            )


def set_cost(store: Store, variable: Affine, given: Any) -> None:
    require_costs(store)
    factor, number = checked_coefficient(store, given, "The cost of", variable)
    coefficients.clear_costs(store, variable._column)
    store.new_costs[term_column(store, factor, variable._column)] = number


def require_linear(constraint: object, store: Store, columns: Indices) -> None:
    if store is not None and store.arguments.count and (store.kind[columns] == RELATION).any():
        raise InvalidTypeError(
            f"The constraint {messages.brief(constraint)} has no coefficients, as no ratio, implication or set has. "
            "Remove it and add a new one."
        )


def _column_in(constraint: Constraint, store: Store, columns: Indices, variable: Any) -> int:
    """The column of a variable whose coefficient in this constraint is asked for."""
    # Variable is defined in the layer above.
    if not hasattr(variable, "unfix") or not isinstance(variable, Affine):
        raise InvalidTypeError(f"A coefficient belongs to one variable, and {messages.brief(variable)} is none.")
    if store is not None and variable._store is not store:
        raise messages.other_model(variable, variable._store, store)
    if variable._store.kind[variable._column] == REMOVED:
        raise messages.removed_variable(variable._store, variable._column)
    constraint._sides()
    require_linear(constraint, store, columns)
    return variable._column


def coefficient(constraint: Constraint, variable: Any) -> float:
    store, columns, values = constraint._parts()[:3]
    column = _column_in(constraint, store, columns, variable)
    return coefficients.coefficient_in(*plain_terms(constraint, store, columns, values)[:2], column)


def coefficient_changes(constraint: Constraint, variable: Any, given: Any) -> dict[int, float]:
    store, columns, values = constraint._parts()[:3]
    column, store = _column_in(constraint, store, columns, variable), variable._store
    factor, number = checked_coefficient(store, given, "The coefficient of", variable)
    is_plain = store.parameters is None and not store.arguments.count
    changes = {} if is_plain else coefficients.without(store, columns, values, column)
    changes[term_column(store, factor, column)] = number
    return changes


def left_side(constraint: Constraint) -> tuple[Store, Indices, Floats]:
    """A constraint's terms, without the parameters that belong to its sides."""
    store, columns, values = constraint._parts()[:3]
    messages.refuse_expression_of_logic(store, columns)
    columns, values = printing.without_removed(store, columns, values)
    kept = substitution.bases(store, columns) >= 0
    return store, columns[kept], values[kept]


def side(constraint: Constraint, which: str) -> float:
    """The "lb", "ub" or "rhs" at the parameters' present values."""
    lower, upper, sense = constraint._sides()
    if which == "rhs":
        bound_checks.right_side(constraint)
    is_upper = which == "ub" or (which == "rhs" and sense == AT_MOST)
    number, store = upper if is_upper else lower, constraint._store or constraint._body._store
    if store is None or store.parameters is None or math.isinf(number):
        return number
    return number - substitution.of_row(*constraint._parts()[:3])[3 if is_upper else 2]


def parametric_sides(constraint: Constraint, store: Store, which: str, given: Any) -> tuple[float, float, int, Any]:
    """`edited_sides` in a model with parameters; and then the edit to the constraint's terms."""
    form = NO_PARAMETERS
    if parametric.is_value(given):
        form = parametric.own_form(store, given)
        bound_checks.edited_sides(constraint, which, given.constant)
        given = form[0]
    lower, upper, sense = bound_checks.edited_sides(constraint, which, given)
    _, columns, values = constraint._parts()[:3]
    changes, sense = side_changes(store, columns, values, which, form, lower, upper, sense)
    return lower, upper, sense, changes


def side_changes(
    store: Store, columns: Indices, values: Floats, which: str, form: Form, lower: float, upper: float, sense: int
) -> tuple[dict[int, float], int]:
    """The edit to a row's terms that goes with these new numbers of its sides, and its sense."""
    has_other = math.isfinite(lower if which == "ub" else upper)
    changes, follows = coefficients.with_side(store, columns, values, which, form, has_other)
    # Two sides that are equal but for their parameters are two sides.
    return changes, BETWEEN if follows and sense == EQUAL and which != "rhs" else sense


def fix(store: Store, variable: Affine, given: Any) -> None:
    number, link = parametric.linked(store, given)
    value = real_numbers.as_float(number)
    if value is None:
        raise InvalidTypeError(
            f"{variable!r} cannot be fixed at {messages.brief(given)}. Give one number or parameter."
        )
    if not math.isfinite(value):
        raise messages.not_finite(value, f"The value at which to fix {variable!r}")
    bounds.fix(store, variable._column, value, link)
