"""abs, max, min, piecewise and implies, for all of an array's elements at once."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from linform._algebra.collection import Terms
from linform._algebra.layouts.layout import SCALAR, Layout
from linform._algebra.operations import aligning
from linform._algebra.operations import terms as algebra
from linform._algebra.operations.operands import Operand, common_store, read, title
from linform._algebra.operations.operators import constraints, element, expressions
from linform._algebra.scalars.constraint import Constraint
from linform._algebra.scalars.definitions import are_indicators, define_many, not_an_indicator
from linform._storage.sparse_rows import AT_MOST
from linform._storage.store import Store
from linform.transforms._errors import InvalidValueError
from linform.transforms._functions import kinds
from linform.transforms._types import Floats


def as_array(thing: Any, caller: str) -> Any:
    """Any array or table of expressions and numbers, as an array of expressions."""
    operand = _argument(thing, caller)
    return expressions(operand.layout, common_store([operand]), operand.terms())


def absolute(array: Any) -> Any:
    terms = array._flat()
    if not len(terms.columns):
        return expressions(array._layout, array._store, algebra.of_numbers(np.abs(terms.constants)))
    return _define(array._layout, array._store, kinds.ABSOLUTE, [terms, algebra.negate(terms)])


def extreme_of_each(items: Sequence[Any], kind: int, caller: str) -> Any:
    """The maximum or minimum of several arrays, element by element."""
    subject = f"An argument of {caller}"
    operands = aligning.together([read(item, subject, beside=tuple(items)) for item in items], comparing=True)
    for operand in operands:
        operand.finite(subject)
    layout = operands[0].layout
    arguments = algebra.interleave([operand.terms() for operand in operands])
    return extreme_of_runs(layout, common_store(operands), arguments, np.full(layout._size, len(items)), kind)


def extreme_of_runs(layout: Layout, store: Store, terms: Terms, counts: Any, kind: int) -> Any:
    """The maximum or minimum of each run of rows. A minimum is held as minus the maximum of the negatives."""
    if not counts.all():
        raise InvalidValueError("The max or min of no elements has no value. Check the shape or the selection.")
    if len(counts) == len(terms.constants):
        return expressions(layout, store, terms)
    start = algebra.starts(counts)
    if kind == kinds.MINIMUM:
        terms = algebra.negate(terms)
    if len(terms.columns):
        result = algebra.of_columns(define_many(store, kind, terms, start[1:]))
    else:
        result = algebra.of_numbers(np.maximum.reduceat(terms.constants, start[:-1]))
    return expressions(layout, store, algebra.negate(result) if kind == kinds.MINIMUM else result)


def piecewise(array: Any, xs: Floats, ys: Floats) -> Any:
    layout, terms = array._layout, array._flat()
    outside = (algebra.lengths(terms) == 0) & ((terms.constants < xs[0]) | (terms.constants > xs[-1]))
    if outside.any():
        raise InvalidValueError(
            f"lf.piecewise has no value for {title(array)} at {layout._listed(np.flatnonzero(outside))}, outside its "
            "xs. Add a breakpoint."
        )
    if not len(terms.columns):
        return expressions(layout, array._store, algebra.of_numbers(np.interp(terms.constants, xs, ys)))
    points = [algebra.of_numbers(np.full(layout._size, number)) for number in (*xs, *ys)]
    return _define(layout, array._store, kinds.PIECEWISE, [terms, *points])


def implies(condition: Any, constraint: Any) -> Any:
    lower, upper, _ = constraint._sides()
    if isinstance(constraint, Constraint):
        store, columns, values = constraint._parts()[:3]
        layout, body = SCALAR, algebra.of_row(columns, values, 0.0)
    else:
        layout, store, body = constraint._layout, constraint._store, constraint._body()
    given = _argument(condition, "lf.implies", layout), Operand(constraint, layout, body.constants, body, store)
    store = common_store(given)
    indicator, rows = aligning.together(given, comparing=True)
    for place in np.flatnonzero(~are_indicators(store, indicator.terms()))[:1]:
        raise not_an_indicator(element(store, indicator.terms(), int(place)))
    places = rows.origin[1] if rows.origin and rows.origin[1] is not None else slice(None)
    sides = [algebra.of_numbers(np.atleast_1d(side)[places]) for side in (lower, upper)]
    excess = _define(rows.layout, store, kinds.IMPLICATION, [indicator.terms(), rows.terms(), *sides])
    return constraints(rows.layout, store, read(excess, "").terms(), -np.inf, 0.0, AT_MOST)


def _argument(thing: Any, caller: str, beside: Any = None) -> Operand:
    """An argument of a function, whose numbers must all be finite."""
    subject = f"An argument of {caller}"
    operand = read(thing, subject, beside=beside)
    operand.finite(subject)
    return operand


def _define(layout: Layout, store: Store, kind: int, arguments: list[Terms]) -> Any:
    """One function an element, whose arguments are that element's row in each of `arguments`."""
    if not layout._size:
        return expressions(layout, store, arguments[0])
    ends = len(arguments) * np.arange(1, layout._size + 1)
    columns = define_many(store, kind, algebra.interleave(arguments), ends)
    return expressions(layout, store, algebra.of_columns(columns))
