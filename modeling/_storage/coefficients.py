"""Reads and edits the coefficients of variables, in a row or in the objective.

A variable may stand in several terms: alone, times parameters, and inside partial sums. Its coefficient is their total,
and an edit replaces them all. An edit is a dict of new values by column, as `sparse_rows.changed` takes.
"""

from __future__ import annotations

import collections

import numpy as np

from linform._storage.functions import expanded, has_sums
from linform._storage.parameters import CONSTANT, LOWER_SIDE, UPPER_SIDE, Form
from linform._storage.store import FUNCTION, Store
from linform._storage.substitution import bases, has_parameters, objective_of, variables_in
from linform.transforms._types import Floats, Indices


def coefficient_in(columns: Indices, values: Floats, variable: int) -> float:
    place = columns.searchsorted(variable)
    return values.item(place) if place < len(columns) and columns[place] == variable else 0.0


def cost_of(store: Store, variable: int) -> float:
    if store.parameters is not None:
        return coefficient_in(*objective_of(store)[:2], variable)
    if variable in store.new_costs:
        return store.new_costs[variable]
    return coefficient_in(*store.old_objective[:2], variable)


def costs_of(store: Store, variables: Indices) -> Floats:
    columns, values, _ = objective_of(store)
    costs = np.zeros(store.count)
    costs[columns] = values
    return costs[variables]


def clear_costs(store: Store, variables: Indices | int) -> None:
    """Comes before new costs for variables that may have had some."""
    if store.parameters is not None:
        columns, values, _ = store.objective
        store.new_costs.update(without(store, columns, values, variables))


def without(store: Store, columns: Indices, values: Floats, variables: Indices | int) -> dict[int, float]:
    """The edit that takes the variables out of these terms. Partial sums are written out only if they hold one."""
    changes: dict[int, float] = {}
    if has_sums(store, variables_in(store, columns)):
        found = bases(store, columns)
        inside = (found >= 0) & (store.kind[found] == FUNCTION)
        if np.isin(bases(store, _written_out(store, columns[inside], values[inside])[0]), variables).any():
            changes = dict.fromkeys(columns.tolist(), 0.0)
            columns, values = _written_out(store, columns, values)
            changes.update(zip(columns.tolist(), values.tolist(), strict=True))
    found = bases(store, columns)
    held = found == variables if isinstance(variables, int) else np.isin(found, variables)
    return changes | dict.fromkeys(columns[held].tolist(), 0.0)


def _written_out(store: Store, columns: Indices, values: Floats) -> tuple[Indices, Floats]:
    """The same terms with no partial sum among them, and with their parameters still in them."""
    columns, values = expanded(store, columns, values)
    if not (has_parameters(store, columns) and has_sums(store, variables_in(store, columns))):
        return columns, values
    terms: dict[int, float] = collections.defaultdict(float)
    for column, base, value in zip(columns.tolist(), bases(store, columns).tolist(), values.tolist(), strict=True):
        if base < 0 or not has_sums(store, inner := np.array([base], dtype=np.int32)):
            terms[column] += value
            continue
        inner, weights = _written_out(store, inner, np.array([value]))
        factors = np.full(len(inner), store.parameters.factor[column])
        for each, weight in zip(store.parameters.products(store, factors, inner), weights.tolist(), strict=True):
            terms[int(each)] += weight
    order = sorted(terms)
    return np.array(order, dtype=np.int32), np.array([terms[column] for column in order])


def with_side(
    store: Store, columns: Indices, values: Floats, side: str, form: Form, has_other: bool
) -> tuple[dict[int, float], bool]:
    """The edit that makes a row's "lb", "ub" or "rhs" follow the parameters of `form`, and no others.

    `has_other` says whether the row has an opposite side, which goes on following its own. Also returns whether any
    side follows a parameter then.
    """
    parameters = store.parameters
    own, other = {"lb": (LOWER_SIDE, UPPER_SIDE), "ub": (UPPER_SIDE, LOWER_SIDE), "rhs": (CONSTANT, None)}[side]
    changes, found = {}, bases(store, columns)
    for column, base, value in zip(*(part[found < 0].tolist() for part in (columns, found, values)), strict=True):
        changes[column] = value if base == other and has_other else 0.0
        if base == CONSTANT and other is not None and has_other:
            changes[parameters.add(store, other, column)] = value
    for column, value in zip(form[1], form[2], strict=True):
        changes[column if own == CONSTANT else parameters.add(store, own, column)] = -value
    return changes, any(changes.values())
