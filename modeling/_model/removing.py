"""Model.remove."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from linform._algebra import messages
from linform._algebra.collection import Collection
from linform._algebra.directory import Directory
from linform._algebra.handles import Handle, RowHandle, numbers_in
from linform._algebra.scalars import row_checks
from linform._storage.store import FUNCTION, REMOVED, Store
from linform.transforms._errors import InvalidTypeError


def remove(store: Store, directory: Directory, things: Any) -> None:
    """Removes all of the things or none."""
    columns: list[int] = []
    rows: list[int] = []
    for thing in _flattened(store, directory, things):
        if not isinstance(thing, Handle):
            raise InvalidTypeError(f"m.remove takes variables and constraints, not {messages.brief(thing)}.")
        (rows if isinstance(thing, RowHandle) else columns).extend(numbers_in(store, thing).tolist())
    columns, rows = sorted(set(columns)), sorted(set(rows))
    row_checks.refuse_removed(store, np.array(columns, dtype=np.int32))
    senses = store.rows.sense[rows]
    if (senses < 0).any():
        raise messages.removed_constraint(store, rows[int(senses.argmin())])
    store.kind[columns] = REMOVED
    store.rows.sense[rows] = -senses
    store.removed_columns += len(columns)
    store.removed_rows += len(rows)
    store.version += 1
    for table, naming, numbers in (
        (directory.variables, store.column_names, columns),
        (directory.constraints, store.row_names, rows),
    ):
        for name in naming.owners(numbers):
            if name in table and _is_gone(store, table[name], table is directory.variables):
                del table[name]


def _flattened(store: Store, directory: Directory, things: Any) -> Iterator[Any]:
    if isinstance(things, str):
        things = directory.find(store, things)
    if isinstance(things, Collection) or not isinstance(things, Iterable):
        yield things
        return
    for thing in things.values() if isinstance(things, Mapping) else things:
        yield from _flattened(store, directory, thing)


def _is_gone(store: Store, entry: Any, is_variable: bool) -> bool:
    """Whether all that a name stands for is removed, which frees the name."""
    if isinstance(entry, Collection):
        numbers = entry._numbers()  # type: ignore[attr-defined]
    elif isinstance(entry, list | dict):
        return all(_is_gone(store, member, False) for member in (entry.values() if isinstance(entry, dict) else entry))
    else:
        numbers = entry if isinstance(entry, int) else entry._column if is_variable else entry._row
    return bool(np.all(store.kind[numbers] >= FUNCTION if is_variable else store.rows.sense[numbers] < 0))
