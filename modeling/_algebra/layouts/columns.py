"""The columns of polars and Arrow as NumPy arrays. Only the distinct labels of a column become Python objects.

Each library is asked directly. A layer such as narwhals would be one more requirement for three methods, and would not
cover xarray.
"""

from __future__ import annotations

import datetime
import math
import sys
from abc import ABC, abstractmethod
from typing import Any, Literal, NamedTuple

import numpy as np

from linform._algebra import libraries

# Floats and decimals are "real". Booleans are "whole", and text, categories and times are "other".
Kind = Literal["real", "whole", "other"]


class Instants(NamedTuple):
    """Dates or times, as datetime64. With a zone, they are in UTC."""

    array: Any
    zone: datetime.tzinfo | str | None
    dates: bool


class Column(ABC):
    def __init__(self, name: str | None, entries: Any) -> None:
        self.name, self.entries = name, entries

    @abstractmethod
    def kind(self) -> Kind: ...

    @abstractmethod
    def blanks(self) -> Any:
        """A mask of the nulls and NaNs."""

    @abstractmethod
    def instants(self) -> Instants | None:
        """The entries, if they are dates or times. For a column without blanks."""

    @abstractmethod
    def encoded(self) -> tuple[list[Any], Any]:
        """Some Python values, and each row's place among them. For a column without blanks."""

    @abstractmethod
    def cells(self) -> Any:
        """The entries as an ndarray. A null is NaN, since None would mean "no bound"."""


class PolarsColumn(Column):
    def kind(self) -> Kind:
        polars, dtype = sys.modules["polars"], self.entries.dtype
        if dtype.is_integer() or dtype == polars.Boolean:
            return "whole"
        return "real" if dtype.is_numeric() or dtype == polars.Null else "other"

    def blanks(self) -> Any:
        return (self.entries.fill_nan(None) if self.entries.dtype.is_float() else self.entries).is_null().to_numpy()

    def instants(self) -> Instants | None:
        polars, dtype = sys.modules["polars"], self.entries.dtype
        if dtype not in (polars.Date, polars.Datetime):
            return None
        # By way of the ticks, since early versions of polars crash when they make a datetime64 for NumPy 2.
        ticks = self.entries.to_physical().to_numpy().astype(f"M8[{getattr(dtype, 'time_unit', 'D')}]")
        return Instants(ticks, getattr(dtype, "time_zone", None), dtype == polars.Date)

    def encoded(self) -> tuple[list[Any], Any]:
        polars, rows = sys.modules["polars"], np.arange(len(self.entries))
        if self.entries.dtype == polars.Object or self.entries.dtype.is_nested():
            return self.entries.to_list(), rows
        frame = polars.DataFrame({"row": rows, "label": self.entries})
        first_row = frame.select(polars.col("row").min().over("label")).to_series().to_numpy()
        is_first = first_row == rows
        return self.entries.gather(rows[is_first]).to_list(), (np.cumsum(is_first) - 1)[first_row]

    def cells(self) -> Any:
        polars, entries = sys.modules["polars"], self.entries
        if self.kind() == "other":
            return _objects(entries.to_list())
        if entries.dtype.is_decimal():
            # Only by way of its digits is a decimal sure to become the nearest float.
            entries = entries.cast(polars.String)
        elif not entries.null_count() and entries.dtype not in (polars.Null, getattr(polars, "Int128", None)):
            return entries.to_numpy()
        return entries.cast(polars.Float64).to_numpy()


class ArrowColumn(Column):
    def __init__(self, name: str | None, entries: Any) -> None:
        arrow = sys.modules["pyarrow"]
        if arrow.types.is_dictionary(entries.type):
            # Each chunk may have a dictionary of its own, with repeats or nulls in it.
            chunks = [chunk.dictionary_decode() for chunk in getattr(entries, "chunks", [entries])]
            entries = arrow.chunked_array(chunks, entries.type.value_type)
        super().__init__(name, entries.combine_chunks() if isinstance(entries, arrow.ChunkedArray) else entries)

    def _is(self, *families: str) -> bool:
        return any(getattr(sys.modules["pyarrow"].types, f"is_{family}")(self.entries.type) for family in families)

    def kind(self) -> Kind:
        if self._is("integer", "boolean"):
            return "whole"
        return "real" if self._is("floating", "decimal", "null") else "other"

    def blanks(self) -> Any:
        return self.entries.is_null(nan_is_null=True).to_numpy(zero_copy_only=False)

    def instants(self) -> Instants | None:
        if not self._is("date", "timestamp"):
            return None
        zone = getattr(self.entries.type, "tz", None)
        if zone and zone[0] in "+-":
            zone = datetime.datetime.strptime(zone, "%z").tzinfo
        return Instants(self.entries.to_numpy(zero_copy_only=False), zone, self._is("date"))

    def encoded(self) -> tuple[list[Any], Any]:
        if self._is("nested", "null"):
            return self.entries.to_pylist(), np.arange(len(self.entries))
        encoded = self.entries.dictionary_encode()
        return encoded.dictionary.to_pylist(), encoded.indices.to_numpy()

    def cells(self) -> Any:
        if self.kind() == "other":
            return _objects(self.entries.to_pylist())
        entries = self.entries.cast("string") if self._is("decimal") else self.entries
        if entries.null_count or self._is("decimal", "null"):
            entries = entries.cast("float64", safe=False)
        return entries.to_numpy(zero_copy_only=False)


def column_of(thing: Any) -> Column:
    """For a polars Series or an Arrow array."""
    return PolarsColumn(thing.name or None, thing) if libraries.is_polars(thing) else ArrowColumn(None, thing)


def as_list(thing: Any) -> Any:
    """A column as a list of Python values, and anything else as it is."""
    if not libraries.is_column(thing):
        return thing
    return thing.to_list() if libraries.is_polars(thing) else thing.to_pylist()


def columns_of(table: Any) -> list[Column]:
    """For a polars DataFrame or LazyFrame, or an Arrow Table or RecordBatch."""
    if not libraries.is_polars(table):
        return [ArrowColumn(name, entries) for name, entries in zip(table.schema.names, table.columns, strict=True)]
    return [PolarsColumn(series.name, series) for series in table.lazy().collect().get_columns()]


def _objects(entries: list[Any]) -> Any:
    return np.fromiter((math.nan if entry is None else entry for entry in entries), dtype=object, count=len(entries))
