"""Reads dicts, Series and DataFrames as labels with one entry each. pandas is used only if the user has loaded it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import scipy.sparse

from linform._algebra.layouts import building
from linform._algebra.layouts.labels import Labels
from linform._algebra.libraries import is_frame, is_series


def is_table(thing: object) -> bool:
    # One of SciPy's sparse formats is a dict.
    return (isinstance(thing, Mapping) and not scipy.sparse.issparse(thing)) or is_series(thing) or is_frame(thing)


def is_labelled(thing: object) -> bool:
    return is_table(thing) or isinstance(getattr(thing, "_labels", None), Labels)


def is_grid(thing: Any) -> bool:
    """Whether it is a table of rows and columns, which may be laid out either way round."""
    return is_frame(thing) or is_nested(thing)


def is_nested(thing: Any) -> bool:
    return issubclass(type(thing), dict) and isinstance(next(iter(thing.values()), None), Mapping)


def read(table: Any, subject: str) -> tuple[Labels, Any]:
    """The labels, and the entries as a flat ndarray. A dict of dicts has one level for each depth."""
    if isinstance(getattr(table, "_labels", None), Labels):
        return table._labels, table._values
    if is_frame(table):
        labels = building.crossed(axes(table, subject))
        building.checked_names(labels.names, len(labels.names), subject)
        return labels, _cells(table).reshape(-1)
    if is_series(table):
        return building.from_index(table.index, subject), _cells(table)
    keys, entries = list(table), list(table.values())
    while entries and all(isinstance(entry, Mapping) for entry in entries):
        keys = [(*_parts(key), *_parts(inner)) for key, entry in zip(keys, entries, strict=True) for inner in entry]
        entries = [inner for entry in entries for inner in entry.values()]
    labels = building.from_keys(keys, subject, distinct=True)
    if set(map(type, entries)) <= {float, int, np.float64, np.int64} or set(map(type, entries)) <= {bool, np.bool_}:
        return labels, np.array(entries)
    return labels, np.fromiter(entries, dtype=object, count=len(entries))


def axes(frame: Any, subject: str) -> tuple[Labels, Labels]:
    return building.from_index(frame.index, subject), building.from_index(frame.columns, subject)


def _cells(table: Any) -> Any:
    cells = table.to_numpy()
    return cells if cells.dtype.kind in "biuf" else table.to_numpy(dtype=object)


def _parts(key: Any) -> tuple[Any, ...]:
    return key if isinstance(key, tuple) else (key,)
