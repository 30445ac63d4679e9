"""Model.minimize and Model.maximize."""

from __future__ import annotations

from typing import Any

import numpy as np

from linform._algebra import messages, real_numbers
from linform._algebra.arrays.base import Linears
from linform._algebra.arrays.constraints import Constraints
from linform._algebra.handles import require_own
from linform._algebra.scalars import row_checks
from linform._algebra.scalars.expression import Linear, constant_expression, expression_from
from linform._storage.functions import expanded
from linform._storage.store import RELATION, Store
from linform.transforms._errors import InvalidTypeError


def set_objective(store: Store, objective: Any, maximize: bool) -> None:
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
    if store.penalties:
        objective = _with_penalties(store, objective, maximize)
    # Written out, the objective has each variable's own cost, and is still no longer than the list of variables.
    columns, values = expanded(store, *objective._terms())
    row_checks.check_terms(store, columns, values, needs_sign=True)
    store.objective, store.maximize = (columns, values, objective._constant + 0.0), maximize


def _with_penalties(store: Store, objective: Linear, maximize: bool) -> Linear:
    """The objective, charged for each violation that it does not price itself."""
    priced = set(expanded(store, *objective._terms())[0].tolist())
    charges = {
        column: -price if maximize else price
        for column, price in store.penalties.items()
        if price and column not in priced and store.kind[column] < RELATION
    }
    if not charges:
        return objective
    return objective + expression_from(store, np.array(list(charges), np.int32), np.array(list(charges.values())), 0.0)
