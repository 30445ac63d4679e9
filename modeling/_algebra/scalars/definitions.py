"""Records a function of expressions as a column of their store, which compiling rewrites if it is used."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np

from linform._algebra.collection import Terms
from linform._algebra.scalars import parametric, row_checks
from linform._algebra.scalars.affine import Affine
from linform._display import printing
from linform._storage.functions import table_of as table_of
from linform._storage.store import BINARY, FUNCTION, INTEGER, RELATION, Store
from linform._storage.substitution import are_values, bases
from linform.transforms._errors import InvalidTypeError, InvalidValueError
from linform.transforms._functions import kinds
from linform.transforms._types import Indices, Mask

# Of parameters alone, these functions are formulas: numbers, which may multiply a variable and need no rewrite.
FORMULAS = {kinds.ABSOLUTE: "abs", kinds.MAXIMUM: "max", kinds.MINIMUM: "max", kinds.SUM: "sum"}


def define(store: Store, kind: int, arguments: Sequence[Affine], numbers: Sequence[float] = ()) -> int:
    """One function of the arguments, followed by the numbers. Returns its column."""
    if store.parameters is not None and kind in FORMULAS:
        if are_values(store, np.concatenate([argument._terms()[0] for argument in arguments])):
            return parametric.formula(store, FORMULAS[kind], [parametric.form_of(argument) for argument in arguments])
    rows = store.arguments
    first = rows.count
    try:
        for argument in arguments:
            argument._append_to(rows, argument._constant, 0.0, 0)
        if len(numbers):
            rows.extend(np.zeros(len(numbers) + 1, dtype=np.int32), (), np.empty(0), numbers, 0.0, 0)
        _check_arguments(store, rows.index[rows.start[first] : rows.start[rows.count]])
    except BaseException:
        rows.count = first
        raise
    return store.add_functions(kind, _column_kind(kind), [rows.count])


def define_many(store: Store, kind: int, arguments: Terms, ends: Any) -> Indices:
    """One function for each run of arguments; `ends` says where each run ends. Returns their columns.

    An argument may hold the columns of the functions before it, numbered on from the store's last.
    """
    columns = arguments.columns[arguments.columns < store.count]
    if kind in FORMULAS and are_values(store, columns):
        forms, runs = parametric.forms_of(arguments), itertools.pairwise([0, *ends])
        found = [parametric.formula(store, FORMULAS[kind], forms[begin:end], new=True) for begin, end in runs]
        return np.array(found, dtype=np.int32)
    _check_arguments(store, columns)
    first = store.arguments.extend(*arguments, 0.0, 0)
    column = store.add_functions(kind, _column_kind(kind), first + np.asarray(ends))
    return np.arange(column, store.count, dtype=np.int32)


def are_indicators(store: Store | None, terms: Terms) -> Mask:
    """Which of the expressions can be the condition of an implication: b or 1 − b, for a binary b."""
    found = np.diff(terms.start) == 1
    if store is not None:
        entries = terms.start[:-1][found]
        columns, values, constants = terms.columns[entries], terms.values[entries], terms.constants[found]
        integer = (store.kind[columns] == BINARY) | (store.kind[columns] == INTEGER)
        binary = integer & (store.lower[columns] >= 0) & (store.upper[columns] <= 1)
        found[found] = binary & (((values == 1) & (constants == 0)) | ((values == -1) & (constants == 1)))
    return found  # type: ignore[no-any-return]


def not_an_indicator(indicator: Affine) -> InvalidValueError:
    return InvalidValueError(
        f'The condition of lf.implies is {indicator!r}, but it must be a variable b with kind="binary", or 1 - b.'
    )


def _column_kind(kind: int) -> int:
    return RELATION if kind >= kinds.RATIO else FUNCTION


def _check_arguments(store: Store, columns: Indices) -> None:
    if store.parameters is not None:
        found = bases(store, columns)
        parametric.require_finite(store, store.parameters.factor[columns[found != columns]], "function's argument")
        columns = found[found >= 0]
    special = columns[store.kind[columns] >= RELATION]
    if len(special):
        row_checks.refuse_removed(store, special)
        raise InvalidTypeError(
            f"{printing.column(store, int(special[0]))} cannot go inside another function: a ratio or an implication "
            "is linear only as a whole constraint. Multiply the ratio out, or bound it with lf.between."
        )
