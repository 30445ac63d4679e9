"""From terms with parameters and partial sums in them to the plain numbers that they stand for."""

from __future__ import annotations

from typing import Any

import numpy as np

from linform._storage.functions import expanded, has_sums
from linform._storage.parameters import shifted
from linform._storage.store import PARAMETRIC, Store
from linform.transforms._types import Floats, Indices

NO_VALUES = np.empty(0)


def has_parameters(store: Store | None, columns: Indices) -> bool:
    return store is not None and store.parameters is not None and PARAMETRIC in store.kind[columns].tobytes()


def are_values(store: Store | None, columns: Indices) -> bool:
    """Whether these columns hold parameters and no variable."""
    return store is not None and store.parameters is not None and bool(store.parameters.are_values(store, columns))


def bases(store: Store | None, columns: Indices) -> Indices:
    """The columns without their factors: the variable or function in each, or a negative base where there is none."""
    if store is None or store.parameters is None:
        return columns
    return np.where(store.kind[columns] == PARAMETRIC, store.parameters.base.take(columns, mode="clip"), columns)


def variables_in(store: Store, columns: Indices) -> Indices:
    """The variables and functions that these columns hold, with or without a factor."""
    if store.parameters is None:
        return columns
    found = bases(store, columns)
    return found[found >= 0]


def present_values(store: Store) -> Floats:
    return NO_VALUES if store.parameters is None else store.parameters.current


def substituted(store: Store, start: Indices, columns: Indices, values: Floats, at: Floats | None = None) -> Any:
    """`Parameters.substituted`, at earlier values or else at the present ones."""
    return store.parameters.substituted(store, start, columns, values, store.parameters.current if at is None else at)


def of_row(store: Store, columns: Indices, values: Floats, at: Floats | None = None) -> tuple[Any, Any, float, float]:
    """`substituted` for one row."""
    if store is None or store.parameters is None:
        return columns, values, 0.0, 0.0
    _, columns, values, lower, upper = substituted(store, np.array([0, len(columns)], np.int32), columns, values, at)
    return columns, values, lower.item(), upper.item()


def plain(store: Store, columns: Indices, values: Floats, at: Floats | None = None) -> tuple[Indices, Floats, float]:
    """An expression's terms with neither parameters nor partial sums, and the constant that the parameters add.

    Each can stand inside the other, so they are taken out by turns.
    """
    columns, values, constant, _ = of_row(store, columns, values, at)
    while has_sums(store, columns):
        columns, values, more, _ = of_row(store, *expanded(store, columns, values), at)
        constant += more
    return columns, values, constant


def objective_of(store: Store) -> tuple[Indices, Floats, float]:
    """The objective in plain numbers. It is the same object for as long as it has to hold the same ones."""
    objective, parameters = store.objective, store.parameters
    if parameters is None:
        return objective
    last = parameters.last_objective
    if last is None or last[0] is not objective:
        last = parameters.last_objective = [objective, has_parameters(store, objective[0]), None, objective]
    if last[1] and last[2] is not parameters.current:
        columns, values, constant = plain(store, objective[0], objective[1])
        last[2:] = parameters.current, (columns, values, objective[2] + constant)
    return last[3]  # type: ignore[no-any-return]


def sides_of(store: Store, start: Indices, columns: Indices, values: Floats, lower: Any, upper: Any) -> tuple[Any, Any]:
    """The sides of some rows, once the present values of their parameters have moved there."""
    if not has_parameters(store, columns):
        return lower, upper
    below, above = substituted(store, start, columns, values)[3:]
    return shifted(lower, below, -np.inf)[0], shifted(upper, above, np.inf)[0]
