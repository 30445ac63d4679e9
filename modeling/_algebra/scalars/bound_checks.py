"""Checks the bounds of a variable and the sides of a constraint as they enter."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from linform._algebra import messages, real_numbers
from linform._storage.sparse_rows import AT_LEAST, AT_MOST, BETWEEN, EQUAL
from linform._storage.store import BINARY, KINDS
from linform.transforms._errors import InvalidTypeError, InvalidValueError
from linform.transforms._types import Floats

if TYPE_CHECKING:
    from linform._algebra.scalars.constraint import Constraint


def kind_code(kind: object, owner: object) -> int:
    if isinstance(kind, str) and kind in KINDS:
        return KINDS[kind]
    raise InvalidValueError(
        f'The kind of {_subject(owner)} is {kind!r}. Use kind="continuous", kind="integer" or kind="binary"; or, for '
        'one that may also be zero, kind="semicontinuous" or kind="semi-integer".'
    )


def bound(number: object, side: str, owner: object) -> float:
    """A lower ("lb") or upper ("ub") bound as a float. None, and the infinity on its own side, mean no bound."""
    absent = -math.inf if side == "lb" else math.inf
    value = absent if number is None else real_numbers.as_float(number)
    if value is None:
        raise InvalidTypeError(
            f"The {side} of {_subject(owner)} is {messages.brief(number)}, but a bound is one number, a parameter or "
            "None. To bound by an expression, add a constraint; for an array of variables, use m.variables."
        )
    if math.isnan(value) or value == -absent:
        raise InvalidValueError(
            f"The {side} of {_subject(owner)} is {messages.spelled(value)}, which no value can meet. "
            "Give a number, or None for no bound; NaN usually comes from a blank cell in the data."
        )
    return value


def column_bounds(lb: object, ub: object, kind: int, owner: object) -> tuple[float, float]:
    return column_bound(lb, "lb", kind, owner), column_bound(ub, "ub", kind, owner)


def column_bound(number: object, side: str, kind: int, owner: object) -> float:
    """A binary that is given no bound has 0 or 1, and so keeps that if it is relaxed."""
    value = bound(number, side, owner)
    return float(side == "ub") if kind == BINARY and math.isinf(value) else value


def right_side(constraint: Constraint) -> float:
    lower, upper, sense = constraint._sides()
    if sense == BETWEEN:
        raise InvalidValueError(f"The constraint {constraint!r} has two sides, so no one rhs. Use its .lb and .ub.")
    return upper if sense == AT_MOST else lower


def edited_sides(constraint: Constraint, side: str, number: object) -> tuple[float, float, int]:
    """The sides and the sense after assigning to "lb", "ub" or "rhs"."""
    lower, upper, sense = constraint._sides()
    store = constraint._store or constraint._body._store
    if store is not None and store.arguments.count:
        messages.refuse_edit_of_implication(store, constraint._parts()[1])
    if side == "rhs":
        right_side(constraint)
        if number is None:
            raise InvalidTypeError(f"The rhs of {constraint!r} cannot be None. Give a number, or use m.remove.")
        lower = lower if sense == AT_MOST else bound(number, "lb", constraint)
        upper = upper if sense == AT_LEAST else bound(number, "ub", constraint)
        return lower, upper, sense
    if side == "lb":
        lower = bound(number, "lb", constraint)
        keeps_sense = sense == AT_LEAST or (sense == AT_MOST and lower == -math.inf)
    else:
        upper = bound(number, "ub", constraint)
        keeps_sense = sense == AT_MOST or (sense == AT_LEAST and upper == math.inf)
    return lower, upper, sense if keeps_sense else sense_of(lower, upper)


def sense_of(lower: float, upper: float) -> int:
    """`senses_of` for one row, without the microseconds that np.select takes."""
    if lower == upper:
        return EQUAL
    return AT_MOST if lower == -math.inf else AT_LEAST if upper == math.inf else BETWEEN


def senses_of(lower: Floats, upper: Floats) -> Any:
    return np.select([lower == upper, lower == -np.inf, upper == np.inf], [EQUAL, AT_MOST, AT_LEAST], BETWEEN)


def _subject(owner: object) -> str:
    return "an unnamed variable" if owner is None else owner if isinstance(owner, str) else repr(owner)
