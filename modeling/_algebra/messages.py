"""The errors of the language. Each names the object, the rule and the repair."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from linform._algebra.collection import Collection
from linform._display import printing
from linform._storage.substitution import are_values
from linform.transforms._errors import InvalidTypeError, InvalidValueError, LinformError
from linform.transforms._functions import kinds

if TYPE_CHECKING:
    from linform._storage.store import Store
    from linform.transforms._types import Indices

MOST_LISTED = 10
HOW_COPIES_ARISE = (
    "m.copy() copies a model, and so do copy.deepcopy, pickle and passing to another process, of any of its parts."
)


class DivisionByZeroError(InvalidValueError, ZeroDivisionError):
    """An expression was divided by zero."""


def shown(thing: object) -> str:
    """A scalar in full, and an array by its title."""
    return thing._title() if isinstance(thing, Collection) else repr(thing)


def brief(thing: object) -> str:
    if isinstance(thing, Collection):
        return thing._title()
    shortener = reprlib.Repr()
    shortener.maxother = shortener.maxstring = 80
    return shortener.repr(thing)


def listed(offenders: Sequence[Any], show: Any = repr) -> str:
    text = ", ".join(map(show, offenders[:MOST_LISTED]))
    return text if len(offenders) <= MOST_LISTED else f"{text} and {len(offenders) - MOST_LISTED:,} more"


def spelled(number: float) -> str:
    return "NaN" if math.isnan(number) else printing.number(number)


def not_constructible(name: str, repair: str) -> LinformError:
    return InvalidTypeError(f"{name}() cannot be called directly: {repair}.")


def _would_freeze(thing: Any) -> LinformError | None:
    """The error for using parameters as plain numbers, if that is all that an expression or a comparison holds."""
    store = thing._store or getattr(getattr(thing, "_body", None), "_store", None)
    if store is None or store.parameters is None:
        return None
    if isinstance(thing, Collection):
        columns = (thing._body() if hasattr(thing, "_body") else thing._flat()).columns  # type: ignore[attr-defined]
    else:
        columns = thing._parts()[1] if hasattr(thing, "_body") else thing._terms()[0]
    if not are_values(store, columns):
        return None
    return InvalidTypeError(
        f"{shown(thing)} follows parameters, and a plain number or a branch would keep today's value when those "
        "change. Use it in the model's arithmetic, with abs, lf.max and lf.min for choices. To take today's number "
        "on purpose, read a parameter's .value or an expression's .constant."
    )


def truth_value(constraint: object) -> LinformError:
    return _would_freeze(constraint) or InvalidTypeError(
        f"The constraint {shown(constraint)} is neither true nor false, so Python would silently drop part of a "
        "chained comparison, `and`, `or`, `if` or `in`. For a <= x <= b write lf.between(a, x, b); for `and`, add each "
        "constraint; for `or` and `if`, use a binary variable with lf.implies; to find a variable in a list, "
        "use a set or a dict. For np.maximum and np.minimum, write lf.max and lf.min."
    )


def compared_again(constraint: object) -> LinformError:
    return InvalidTypeError(
        f"The constraint {shown(constraint)} cannot be compared again. For a <= x <= b write lf.between(a, x, b)."
    )


def not_equal(expression: object) -> LinformError:
    return _would_freeze(expression) or InvalidTypeError(
        f"`!=` on {shown(expression)} is a disjunction (below or above), not a linear constraint. Use a binary "
        "variable b with lf.implies(b, x <= value - 1) and lf.implies(1 - b, x >= value + 1), or with your own margin."
    )


def strict(expression: object) -> LinformError:
    return _would_freeze(expression) or InvalidTypeError(
        f"A strict inequality (< or >) on {shown(expression)} has no optimum in general. Write <= or >=; for integers, "
        "n > 2.5 is n >= 3. In place of the built-in max and min, use lf.max and lf.min."
    )


def no_value_yet(expression: object) -> LinformError:
    return _would_freeze(expression) or InvalidTypeError(
        f"{shown(expression)} has no value of its own, so it is not a number and neither true nor false. "
        "Solve the model, s = m.solve(), and read s[x]; for a condition inside the model, use lf.implies."
    )


def not_linear(text: str) -> LinformError:
    return InvalidTypeError(
        f"{text} is not linear: in a product of variables, one factor must be a number. "
        "Where one factor is binary, state both cases with lf.implies; for a curve in one variable, use lf.piecewise."
    )


def no_whole_part(expression: object) -> LinformError:
    return _would_freeze(expression) or InvalidTypeError(
        f"// and % on {shown(expression)} are not linear. Add an integer variable q and a remainder r between 0 and "
        "the divisor less one, with the constraint e == divisor * q + r."
    )


def no_negation(expression: object) -> LinformError:
    return InvalidTypeError(f"~ has no meaning on {shown(expression)}. The opposite of a binary variable b is 1 - b.")


def not_finite(number: float, subject: str) -> LinformError:
    return InvalidValueError(
        f"{subject} is {spelled(number)}, but it must be a finite number. "
        "Fill in or drop that entry of the data; NaN usually comes from a blank cell."
    )


def bad_factor(expression: object, factor: float, divisor: float) -> LinformError:
    if divisor == 0:
        return DivisionByZeroError(f"{expression!r} is divided by zero. Check the data that the divisor comes from.")
    if math.isfinite(factor):
        return not_finite(divisor, f"The divisor of {shown(expression)}")
    return not_finite(factor, f"The coefficient of {shown(expression)}")


def overflow() -> LinformError:
    return InvalidValueError("A coefficient grew past the largest float, 1.8e308. Rescale the units of the model.")


def impossible_side(body: object, lower: float, upper: float) -> LinformError:
    side = upper if lower < math.inf else lower
    return InvalidValueError(
        f"{body!r} is compared with {spelled(side)}, which no value can meet. "
        "Give a finite number; NaN usually comes from a blank cell in the data."
    )


def model_name(store: Store, other: Store) -> str:
    if store.name != other.name:
        return f"model {store.name!r}"
    return f"{'one' if store.serial < other.serial else 'a later'} model named {store.name!r}"


def _are_copies(first: Store, second: Store) -> bool:
    return not {first.token, *first.ancestors}.isdisjoint({second.token, *second.ancestors})


def two_models(left: str, left_store: Store, right: str, right_store: Store) -> LinformError:
    if _are_copies(left_store, right_store):
        return InvalidValueError(
            f"Look the variables up in one model, by name or with copy[x]: {left} belongs to one copy of model "
            f"{left_store.name!r} and {right} to another. {HOW_COPIES_ARISE}"
        )
    return InvalidValueError(
        f"{left} belongs to {model_name(left_store, right_store)} and {right} to "
        f"{model_name(right_store, left_store)}. An expression uses the variables of one model: create them "
        "there, or, in a copy, look them up with copy[x]."
    )


def other_model(thing: object, owner: Store, store: Store) -> LinformError:
    if _are_copies(owner, store):
        name = getattr(thing, "name", None) or "name"
        if owner.token in store.ancestors:
            repair = f"Look it up by name, as in s[{name!r}] or copy[{name!r}], or with copy[x]"
            whose = f"the original of model {store.name!r}, and this is a copy or its solution"
        else:
            repair = f"Use this model's own object, and no copy of it, or look that up by name, as in m[{name!r}]"
            whose = f"a copy of model {store.name!r}"
        return InvalidValueError(f"{repair}: {brief(thing)} belongs to {whose}. {HOW_COPIES_ARISE}")
    return InvalidValueError(
        f"{brief(thing)} belongs to {model_name(owner, store)}, not to {model_name(store, owner)}. "
        "Use this model's own variables and constraints; in a copy, look them up with copy[x] or by name."
    )


def removed_variable(store: Store, column: int) -> LinformError:
    return InvalidValueError(
        f"The variable {store.column_names.name(column)} was removed from model {store.name!r}. Create a new one."
    )


def removed_constraint(store: Store, row: int) -> LinformError:
    return InvalidValueError(
        f"The constraint {store.row_names.name(row)} was removed from model {store.name!r}. m.add puts it back."
    )


def is_fixed(store: Store, column: int, side: str) -> LinformError:
    return InvalidValueError(
        f"The variable {store.column_names.name(column)} is fixed, so its {side} cannot be assigned. Call .unfix() "
        "first, or .fix() with another value."
    )


def refuse_expression_of_logic(store: Store, columns: Indices) -> None:
    if store is not None and printing.is_logical(store, columns):
        raise InvalidTypeError(f"{printing.column(store, int(columns[0]))} is no comparison, so it has no expression.")


def part_not_added(part: object) -> LinformError:
    return InvalidValueError(
        f"{shown(part)} is a copy from an array of constraints that is in no model yet, so an edit would be lost. "
        "Add the array first, or assign to the whole of it."
    )


def refuse_edit_of_implication(store: Store, columns: Indices) -> None:
    if printing.is_logical(store, columns):
        text = printing.column(store, int(columns[0]))
        noun = "set" if printing.function_at(store, int(columns[0]))[0] > kinds.IMPLICATION else "implication"
        raise InvalidTypeError(f"The {noun} {text} has no sides to edit. Remove it and add a new one.")
