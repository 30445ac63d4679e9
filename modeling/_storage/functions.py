"""Reads a store's functions: as a table, and with the partial sums written out in the user's own terms."""

from __future__ import annotations

import numpy as np

from linform._storage.store import FUNCTION, Store
from linform.transforms._functions import kinds
from linform.transforms._functions.table import Table
from linform.transforms._types import Floats, Indices


def table_of(store: Store, first_column: int = 0, end_column: int | None = None, at: Floats | None = None) -> Table:
    """The functions in the columns from `first_column` up to `end_column`, in plain numbers.

    The parameters in their arguments have the earlier values `at`, or else their present ones.
    """
    table = _as_stated(store, first_column, end_column)
    if store.parameters is None or not len(table.column):
        return table
    first = np.asarray(table.first)
    begin, end, stated = first[0], first[-1], store.arguments
    entries = slice(stated.start[begin], stated.start[end])
    start, index, value, lower, upper = store.parameters.substituted(
        store,
        stated.start[begin : end + 1] - entries.start,
        stated.index[entries],
        stated.value[entries],
        store.parameters.current if at is None else at,
    )
    first, constant = first - begin, stated.lower[begin:end].copy()
    # The constant of an implication's expression belongs in its two sides, which follow it.
    bodies = first[:-1][np.asarray(table.kind) == kinds.IMPLICATION] + 1
    constant[bodies + 1] -= lower[bodies]
    constant[bodies + 2] -= upper[bodies]
    lower[bodies] = 0.0
    return Table(table.column, table.kind, first.data, start.data, index.data, value.data, (constant + lower).data)


def _as_stated(store: Store, first_column: int = 0, end_column: int | None = None) -> Table:
    columns = np.frombuffer(store.function_column, dtype=np.int32)
    begin = int(np.searchsorted(columns, first_column))
    end = len(columns) if end_column is None else int(np.searchsorted(columns, end_column))
    start, index, value, constant, _, _ = store.arguments.arrays()
    # The copies let the store's own arrays go on growing.
    parts = (store.function_column[begin:end], store.function_kind[begin:end], store.function_first[begin : end + 1])
    return Table(*parts, start.data, index.data, value.data, constant.data)


def has_sums(store: Store | None, columns: Indices) -> bool:
    """Whether any of these columns is a partial sum."""
    if store is None or not store.arguments.count:
        return False
    functions = np.searchsorted(
        np.frombuffer(store.function_column, np.int32), columns[store.kind[columns] == FUNCTION]
    )
    return bool((np.frombuffer(store.function_kind, np.int8)[functions] == kinds.SUM).any())


def expanded(store: Store, columns: Indices, values: Floats) -> tuple[Indices, Floats]:
    """The same terms with no partial sum among them, in canonical order. They may include removed variables."""
    return _as_stated(store).expanded(columns, values) if has_sums(store, columns) else (columns, values)
