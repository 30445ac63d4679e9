"""Labelled numbers as objects of polars and xarray."""

from __future__ import annotations

from typing import Any

import numpy as np

from linform._algebra import libraries
from linform._algebra.layouts.codes import Level
from linform._algebra.layouts.labels import Labels
from linform._algebra.layouts.layout import require_room


def to_polars(labels: Labels, values: Any, name: str | None) -> Any:
    polars = libraries.imported("polars", "to_polars", "use .to_dict()")
    titles = _titles(labels, "level")
    columns = {
        title: _polars_series(level, polars).gather(codes)
        for title, level, codes in zip(titles, labels._levels, labels._codes, strict=True)
    }
    return polars.DataFrame(columns | {_unused(name or "value", titles): values.copy()})


def to_xarray(labels: Labels, values: Any, name: str | None) -> Any:
    xarray = libraries.imported("xarray", "to_xarray", "use .to_dict()")
    titles, shape = _titles(labels, "dim"), [len(level.values) for level in labels._levels]
    require_room(int(np.prod(shape, dtype=object)))
    is_full = np.prod(shape) == len(values)
    cells = np.empty(shape, values.dtype) if is_full else np.full(shape, np.nan, np.result_type(values, np.float64))
    cells[labels._codes] = values
    coordinates = {
        title: Labels([title], [level], [np.arange(len(level.values), dtype=np.int32)]).to_pandas()
        for title, level in zip(titles, labels._levels, strict=True)
    }
    return xarray.DataArray(cells, coordinates, titles, name=name and _unused(name, titles))


def _titles(labels: Labels, stem: str) -> list[str]:
    return [
        _unused(f"{stem}_{depth}", labels.names) if name is None else str(name)
        for depth, name in enumerate(labels.names)
    ]


def _unused(title: str, taken: Any) -> str:
    while title in taken:
        title += "_"
    return title


def _polars_series(level: Level, polars: Any) -> Any:
    series = _inferred_series(level, polars)
    return series if level.polars_type in (None, polars.Object) else series.cast(level.polars_type)


def _inferred_series(level: Level, polars: Any) -> Any:
    if (times := level.times) is None:
        values = list(level.values)
        kinds = set(map(type, values))
        if kinds == {int, float}:
            return polars.Series(values, dtype=polars.Float64)
        # Left to itself, polars would turn tuples into lists, and refuse a mixture.
        return polars.Series(values, dtype=polars.Object if len(kinds) > 1 or tuple in kinds else None)
    series = polars.Series(times.to_numpy())
    if not times.aware:
        return series.cast(polars.Date) if times.dates else series
    # polars knows zones by their IANA names only, which zoneinfo calls `key` and pytz `zone`.
    zone = getattr(times.zone, "key", None) or getattr(times.zone, "zone", None) or "UTC"
    return series.dt.replace_time_zone("UTC").dt.convert_time_zone(zone)
