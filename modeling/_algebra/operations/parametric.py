"""Products, quotients and powers of arrays with parameters in them, as scalars/parametric.py makes them one by one."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from linform._algebra import messages
from linform._algebra.collection import Terms
from linform._algebra.operations import terms as algebra
from linform._algebra.operations.operands import Operand, title
from linform._algebra.scalars import parametric
from linform._storage import substitution
from linform._storage.bounds import NO_LINK
from linform._storage.store import Store
from linform.transforms._types import Floats, Indices, Mask


def without_variables(store: Store, terms: Terms) -> Mask:
    """Which rows are values or plain numbers."""
    before = algebra.starts(substitution.bases(store, terms.columns) >= 0)[terms.start]
    return np.asarray(before[1:] == before[:-1])


def chosen(mask: Mask, first: Terms, second: Terms) -> Terms:
    """The row of `first` where the mask holds, and of `second` elsewhere."""
    if mask.all() or not mask.any():
        return first if mask.all() else second
    return algebra.take(algebra.concatenate([first, second]), np.arange(len(mask)) + len(mask) * ~mask)


def split(store: Store, terms: Terms) -> tuple[Terms, Terms]:
    """The terms that hold variables, with the constants; and those that hold parameters alone."""
    start, columns, values, constants = terms
    mask = substitution.bases(store, columns) >= 0
    return (
        Terms(algebra.starts(mask)[start], columns[mask], values[mask], constants),
        Terms(algebra.starts(~mask)[start], columns[~mask], values[~mask], algebra.zeros(len(constants))),
    )


def factors_of(store: Store, terms: Terms, whole: bool = False) -> tuple[Indices, Floats]:
    """Each value as a column times a number, and each plain number with NO_LINK. `whole` asks for the number 1."""
    counts = algebra.lengths(terms)
    columns, numbers = np.full(len(counts), NO_LINK, dtype=np.int32), np.where(counts > 0, 1.0, terms.constants)
    single = (counts == 1) & (terms.constants == 0)
    if whole:
        single[single] = terms.values[terms.start[:-1][single]] == 1
    entries = terms.start[:-1][single]
    columns[single], numbers[single] = terms.columns[entries], terms.values[entries]
    if len(others := np.flatnonzero((counts > 0) & ~single)):
        columns[others] = [
            parametric.column_of(store, form) for form in parametric.forms_of(algebra.take(terms, others))
        ]
    return columns, numbers


def formulas(store: Store, operation: str, left: Terms, right: Terms) -> Terms:
    pairs = zip(parametric.forms_of(left), parametric.forms_of(right), strict=True)
    return algebra.of_columns(np.array([parametric.formula(store, operation, pair) for pair in pairs], np.int32))


def times(store: Store, values: Terms, others: Terms) -> Terms:
    """Values or plain numbers times any expressions, row by row."""
    factors, numbers = factors_of(store, values)
    parametric.require_finite(store, factors[factors >= 0], "coefficient")
    start, columns, coefficients, constants = algebra.scale(others, numbers)
    own = np.repeat(factors, np.diff(start))
    parametric.refuse_relations(store, columns[own >= 0])
    moves = (factors >= 0) & (constants != 0)
    columns = store.parameters.products(store, own, columns)
    products = algebra.canonicalize(start, columns, coefficients, np.where(moves, 0.0, constants))
    if not moves.any():
        return products
    return algebra.add(
        products, Terms(algebra.starts(moves), factors[moves], constants[moves], algebra.zeros(len(moves)))
    )


def product(store: Store, left: Operand, right: Operand) -> Terms:
    first, second = left.terms(), right.terms()
    leads, follows = without_variables(store, first), without_variables(store, second)
    if not (leads | follows).all():
        raise messages.not_linear(f"({title(left.source)}) * ({title(right.source)})")
    if leads.all() and follows.all():
        return formulas(store, "*", first, second)
    return times(store, chosen(leads, first, second), chosen(leads, second, first))


def cancelled(store: Store, left: Operand, right: Operand) -> tuple[Operand, Operand]:
    """A numerator and a denominator with the same quotient, where no denominator is a value."""
    top, bottom = left.terms(), right.terms()
    ones = algebra.of_numbers(np.ones(len(top.constants)))
    is_value = without_variables(store, bottom) & (algebra.lengths(bottom) > 0)
    if (left.is_data or left.is_value) and (right.is_value or (right.is_data and bottom.constants.all())):
        # A coefficient of 1/49 would keep p / 49 from being exact.
        top, bottom = formulas(store, "/", top, bottom), ones
    elif is_value.any():
        top = times(store, chosen(is_value, formulas(store, "/", ones, chosen(is_value, bottom, ones)), ones), top)
        bottom = chosen(is_value, ones, bottom)
    else:
        return left, right
    return (
        Operand(left.source, left.layout, top.constants, top, store, left.origin),
        Operand(right.source, right.layout, bottom.constants, bottom, store, right.origin),
    )


def power(store: Store, base: Operand, exponent: Operand) -> Terms:
    if base.has_variables or exponent.has_variables:
        raise messages.not_linear(f"({title(base.source)}) ** ({title(exponent.source)})")
    return formulas(store, "**", base.terms(), exponent.terms())


def on_one_side(store: Store, terms: Terms, side: int) -> Terms:
    """The parameters of some values, as terms that only their row's LOWER_SIDE or UPPER_SIDE sees."""
    columns = np.array([store.parameters.add(store, side, column) for column in terms.columns.tolist()], np.int32)
    return Terms(terms.start, columns, terms.values, algebra.zeros(len(terms.constants)))


def constants_of(store: Store, terms: Terms, at: Floats | None = None) -> Any:
    """The constants of some expressions, with all that their parameters add."""
    if store is None or store.parameters is None:
        return np.array(terms.constants)
    return terms.constants + substitution.substituted(store, terms.start, terms.columns, terms.values, at)[3]


def linked(store: Store, operand: Operand, subject: str, absent: float = math.nan) -> tuple[Floats, Any]:
    """Aligned bounds as they stand now, and their links; None for those if they are plain data."""
    if operand.expressions is None:
        return operand.finite(subject, absent), None
    links, numbers = factors_of(store, operand.expressions, whole=True)
    numbers = np.where(links >= 0, store.parameters.current[links], numbers)
    return Operand(operand.source, operand.layout, numbers, origin=operand.origin).finite(subject, absent), links
