"""Reads dicts and the tables of pandas, polars, Arrow and xarray as labels with one entry each."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import scipy.sparse

from linform._algebra import libraries
from linform._algebra.layouts import building, columns, long_tables
from linform._algebra.layouts.labels import Labels
from linform._algebra.libraries import is_frame, is_series
from linform.transforms._errors import InvalidTypeError


class Table:
    """A long table or a DataArray, once it is read."""

    def __init__(self, labels: Labels, values: Any, any_order: bool = False) -> None:
        self._labels, self._values, self.any_order = labels, values, any_order


def is_table(thing: Any) -> bool:
    if isinstance(thing, Mapping):
        # One of SciPy's sparse formats is a dict.
        return not scipy.sparse.issparse(thing)
    if is_series(thing) or is_frame(thing) or type(thing) is Table:
        return True
    return libraries.is_long_table(thing) or (libraries.is_data_array(thing) and thing.ndim > 0)


def is_labelled(thing: object) -> bool:
    return is_table(thing) or isinstance(getattr(thing, "_labels", None), Labels)


def is_grid(thing: Any) -> bool:
    """Whether it is a table of rows and columns, which may be laid out either way round."""
    return thing.any_order if type(thing) is Table else is_frame(thing) or is_nested(thing)


def is_nested(thing: Any) -> bool:
    return issubclass(type(thing), dict) and isinstance(next(iter(thing.values()), None), Mapping)


def prepared(thing: Any, subject: str, beside: Any = None, widening: bool = False) -> Any:
    """A long table or a DataArray as a Table, and anything else as it is.

    `beside` is what it meets, whose levels tell which columns are labels: labels, an array, or a tuple of operands.
    `widening` says that a long table may bring levels that those lack, as the matrix of a product does.
    """
    if libraries.is_long_table(thing):
        labels = _labels_of(beside)
        return from_long(thing, None if labels is None else labels.names, subject, widening)
    if libraries.is_data_array(thing):
        cells = thing.to_numpy()
        return Table(building.from_coordinates(thing, subject), cells.reshape(-1), True) if thing.ndim else cells
    if libraries.is_dataset(thing):
        raise InvalidTypeError(f"{subject} is a Dataset of {list(thing)}. Pick one of those, as in dataset[name].")
    if is_frame(thing) and (labels := _labels_of(beside)) is not None:
        if is_series(series := long_tables.as_long(thing, labels, subject, widening)):
            return Table(*read(series, subject))
    return thing


def from_long(table: Any, levels: Sequence[Any] | None, subject: str, widening: bool = False) -> Table:
    found = columns.columns_of(table)
    keys, value = long_tables.roles([(column.name, column.kind()) for column in found], levels, subject, widening)
    return Table(building.from_label_columns([found[place] for place in keys], subject), found[value].cells())


def by_names(table: Any, names: tuple[Any, ...], subject: str) -> Any:
    """A long table with the columns `names` as its levels, in that order; any other table as it is."""
    if libraries.is_long_table(table):
        long = from_long(table, names, subject)
    elif is_frame(table) and len(table.columns) > len(names) and set(names) <= set(table.columns):
        long = Table(*read(long_tables.as_series(table, names, subject), subject))
    else:
        return table
    if set(long._labels.names) != set(names):
        return long
    depths = [long._labels.names.index(name) for name in names]
    return Table(long._labels._taken(np.arange(len(long._values)), depths), long._values)


def _labels_of(beside: Any) -> Labels | None:
    """Of several operands, the labels with the most levels."""
    found = [getattr(each, "_labels", each) for each in (beside if type(beside) is tuple else [beside])]
    return max((each for each in found if isinstance(each, Labels)), key=lambda each: len(each.names), default=None)


def read(table: Any, subject: str, beside: Any = None) -> tuple[Labels, Any]:
    """The labels, and the entries as a flat ndarray. A dict of dicts has one level for each depth."""
    table = prepared(table, subject, beside)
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
