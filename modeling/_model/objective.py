"""Model.minimize and Model.maximize, and the objectives that rank after theirs."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from linform._algebra import messages, real_numbers
from linform._algebra.arrays.base import Linears
from linform._algebra.arrays.constraints import Constraints
from linform._algebra.handles import require_own
from linform._algebra.scalars import row_checks
from linform._algebra.scalars.expression import Linear, constant_expression, expression_from
from linform._algebra.scalars.parametric import invalid_values
from linform._display.printing import without_removed
from linform._results.compiled import Compiled, places
from linform._storage.functions import expanded
from linform._storage.store import FUNCTION, NO_OBJECTIVE, RELATION, Store
from linform._storage.substitution import bases, plain
from linform.backends._pipeline.request import ENDLESS, checked_amount
from linform.transforms._errors import InvalidTypeError, InvalidValueError
from linform.transforms._objectives import Objective
from linform.transforms._types import Floats, Indices


def set_objective(store: Store, objective: Any, maximize: bool) -> None:
    """Replaces the first objective, and keeps any that rank after it."""
    objective = _one_expression(store, objective)
    if store.penalties:
        objective = _with_penalties(store, objective, maximize)
    store.objective, store.maximize = _stored(store, objective), maximize


def add_objective(store: Store, objective: Any, maximize: bool, tolerance: Any) -> None:
    if store.objective is NO_OBJECTIVE:
        raise InvalidValueError(
            f"Model {store.name!r} has no objective for this one to follow. Call m.minimize or m.maximize first."
        )
    meaning = "a finite share of the optimum before, such as 0.01"
    if (share := checked_amount("tolerance", tolerance, meaning)) == ENDLESS:
        raise InvalidValueError(f"tolerance must be {meaning}, but it is {tolerance!r}.")
    store.later_objectives += (Objective(*_stored(store, _one_expression(store, objective)), maximize, share),)


def all_objectives(store: Store) -> list[Objective]:
    """The first and the later ones as they stand, in the store's columns and in plain numbers."""
    ranked = []
    for objective in (Objective(*store.objective, store.maximize), *store.later_objectives):
        columns, values, constant = plain(store, objective.columns, objective.values)
        if not math.isfinite(constant):
            raise invalid_values(store)
        columns, values = without_removed(store, columns, values)
        ranked.append(objective._replace(columns=columns, values=values, constant=objective.constant + constant))
    return ranked


def refuse_ranking(store: Store) -> None:
    if store.later_objectives:
        raise InvalidValueError(
            f"Model {store.name!r} has {len(store.later_objectives) + 1} ranked objectives, and a matrix form only "
            "one. To keep one alone, give it to minimize or maximize in a copy of the model."
        )


def later_in_columns(store: Store, compiled: Compiled) -> tuple[Objective, ...]:
    """The later objectives in the columns of the compiled problem, for a file."""
    later = all_objectives(store)[1:]
    for rank, objective in enumerate(later, 2):
        if (store.kind[objective.columns] >= FUNCTION).any():
            raise InvalidValueError(
                f"Objective {rank} of model {store.name!r} holds a function such as abs, which a file cannot state. "
                "Give the function a variable and a constraint of its own, and rank that variable."
            )
    return tuple(each._replace(columns=places(store, compiled, each.columns)) for each in later)


def _one_expression(store: Store, objective: Any) -> Linear:
    if isinstance(objective, Linears) and objective.size == 1:
        objective = objective._element(0)
    if not isinstance(objective, Linear):
        number = real_numbers.as_float(objective)
        if number is None:
            is_sum = hasattr(objective, "__iter__") and not isinstance(objective, Constraints)
            repair = "Sum it with lf.sum" if is_sum else "A constraint goes to m.add"
            raise InvalidTypeError(f"An objective is one expression, not {messages.brief(objective)}. {repair}.")
        objective = constant_expression(number)
    require_own(store, objective)
    return objective  # type: ignore[no-any-return]


def _stored(store: Store, objective: Linear) -> tuple[Indices, Floats, float]:
    # Written out, the objective has each variable's own cost, and is still no longer than the list of variables.
    columns, values = expanded(store, *objective._terms())
    row_checks.check_terms(store, columns, values, needs_sign=True)
    return columns, values, objective._constant + 0.0


def _with_penalties(store: Store, objective: Linear, maximize: bool) -> Linear:
    """The objective, charged for each violation that it does not price itself."""
    priced = set(bases(store, expanded(store, *objective._terms())[0]).tolist())
    charges = {
        column: -price if maximize else price
        for column, price in store.penalties.items()
        if price and column not in priced and store.kind[column] < RELATION
    }
    if not charges:
        return objective
    return objective + expression_from(store, np.array(list(charges), np.int32), np.array(list(charges.values())), 0.0)
