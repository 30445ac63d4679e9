"""What may enter a model's rows and objective: its own live variables, and a ratio or an implication only alone."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from linform._algebra import messages
from linform._display import printing
from linform._storage.store import FUNCTION, RELATION, REMOVED, Store
from linform._storage.substitution import bases, variables_in
from linform.transforms._errors import InvalidTypeError
from linform.transforms._functions import kinds, ratio
from linform.transforms._types import Floats, Indices


def check_rows(store: Store, first: int) -> None:
    """Checks the rows from `first` on, which were just appended. If one is refused, all are taken back."""
    if not (store.removed_columns or store.arguments.count):
        return
    rows = store.rows
    start = rows.start[first : rows.count + 1]
    columns = bases(store, rows.index[start[0] : start[-1]])
    special = np.flatnonzero((store.kind.take(columns, mode="clip") >= RELATION) & (columns >= 0))
    try:
        for row in np.unique(first + np.searchsorted(start, start[0] + special, side="right") - 1).tolist():
            check_terms(store, *rows.terms(row), ratio.needs_sign(rows.lower[row], rows.upper[row]))
    except BaseException:
        rows.count = first
        raise


def check_terms(store: Store, columns: Indices, values: Floats, needs_sign: bool) -> None:
    if not (store.removed_columns or store.arguments.count):
        return
    refuse_removed(store, columns)
    relations = columns[store.kind[columns] == RELATION]
    if not len(relations):
        return
    if len(variables_in(store, columns)) > 1:
        raise InvalidTypeError(
            f"{printing.expression(store, columns, values, 0.0)} is not linear: a ratio can be multiplied out only "
            "when it is compared with a number. Put the terms over one denominator, as in (a + b) / d <= 4."
        )
    kind, arguments = printing.function_at(store, int(relations[0]))
    if kind == kinds.RATIO and needs_sign:
        _check_sign(store, int(relations[0]), arguments[1])


def common_store(owners: Iterable[tuple[object, Store | None]], title: Callable[[object], str] = repr) -> Any:
    """The one store of some things, each given with its own; None if none has one."""
    first, common = None, None
    for thing, store in owners:
        if common is None:
            first, common = thing, store
        elif store is not None and store is not common:
            raise messages.two_models(title(first), common, title(thing), store)
    return common


def refuse_removed(store: Store, columns: Indices) -> None:
    if store.removed_columns:
        columns = variables_in(store, columns)
        for column in columns[store.kind[columns] == REMOVED][:1]:
            raise messages.removed_variable(store, int(column))


def _check_sign(store: Store, column: int, denominator: int) -> None:
    """Reports an unknown sign at the line that adds the ratio. Compiling proves it again, from the bounds of then."""
    columns, values = store.arguments.terms(denominator)
    if (store.kind[columns] >= FUNCTION).any():
        return
    ends = values * store.lower[columns], values * store.upper[columns]
    constant = store.arguments.lower[denominator]
    least, greatest = constant + np.minimum(*ends).sum(), constant + np.maximum(*ends).sum()
    if least < 0:
        ratio.denominator_sign(least, greatest, printing.column(store, column))
