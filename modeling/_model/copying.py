"""Finds a copy's counterpart to a variable, a parameter or a constraint of its original."""

from __future__ import annotations

from typing import Any

from linform._algebra import messages
from linform._algebra.arrays.parameters import Parameters
from linform._algebra.collection import Collection
from linform._algebra.handles import Handle, RowHandle, numbers_of
from linform._algebra.scalars.constraint import constraint_at
from linform._algebra.scalars.expression import variable_at
from linform._algebra.scalars.parameter import Parameter, parameter_at
from linform._storage.store import Store
from linform.transforms._errors import InvalidTypeError


def counterpart(store: Store, key: Any) -> Any:
    """A copy has its original's numbers, for as many columns and rows as there were when it was made."""
    if isinstance(key, Parameter | Parameters):
        is_row, numbers = False, key._terms()[0] if isinstance(key, Parameter) else key._numbers()
    elif isinstance(key, Handle):
        is_row, numbers = isinstance(key, RowHandle), numbers_of(key)
    else:
        raise InvalidTypeError(
            f"m[...] takes a name, a variable, a parameter or a constraint, not {messages.brief(key)}."
        )
    if key._store is store:
        return key
    if (numbers >= store.ancestors.get(key._store.token, (0, 0))[is_row]).any():
        raise messages.other_model(key, key._store, store)
    if isinstance(key, Collection):
        return key._rebound(store)  # type: ignore[attr-defined]
    handle_at = constraint_at if is_row else parameter_at if isinstance(key, Parameter) else variable_at
    return handle_at(store, int(numbers[0]))
