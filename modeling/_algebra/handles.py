"""A handle is a variable, a constraint, or an array of either. It stands for some columns or rows of one store."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np

from linform._algebra import messages
from linform._algebra.arrays.constraints import Constraints
from linform._algebra.collection import VariableCollection
from linform._algebra.scalars.constraint import Constraint
from linform._algebra.scalars.expression import Variable
from linform._storage.store import Store
from linform.transforms._errors import InvalidValueError
from linform.transforms._types import Indices

ColumnHandle: TypeAlias = Variable | VariableCollection
RowHandle: TypeAlias = Constraint | Constraints
Handle: TypeAlias = ColumnHandle | RowHandle


def numbers_of(handle: Handle) -> Indices:
    """Its columns or rows, in flat order."""
    # An isinstance that fails would run the `__class__` of workarounds.py.
    if type(handle) is Variable:
        return np.array([handle._column], dtype=np.int32)
    if type(handle) is Constraint:
        rows = np.array([handle._row]) if handle._row >= 0 else None
    else:
        rows = handle._numbers()  # type: ignore[union-attr]
    if rows is None:
        raise InvalidValueError(
            f"The constraint {messages.brief(handle)} was never added to a model. "
            "Keep what m.add returns, as in cap = m.add(x <= 3), and use that."
        )
    return rows


def numbers_in(store: Store, handle: Handle) -> Indices:
    """As `numbers_of`, for a handle that must be this store's."""
    numbers = numbers_of(handle)
    require_own(store, handle)
    return numbers


def require_own(store: Store, thing: Any) -> None:
    """Refuses a handle or an expression of another model. A constant belongs to every model."""
    if thing._store is not None and thing._store is not store:
        raise messages.other_model(thing, thing._store, store)
