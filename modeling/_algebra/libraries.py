"""Recognises the objects of optional libraries without importing them: whoever holds one has imported its library."""

import importlib
import sys
from typing import Any

from linform.transforms._errors import MissingPackageError


def is_frame(thing: object) -> bool:
    return isinstance(thing, _loaded("pandas", "DataFrame"))


def is_series(thing: object) -> bool:
    return isinstance(thing, _loaded("pandas", "Series"))


def is_index(thing: object) -> bool:
    return isinstance(thing, _loaded("pandas", "Index"))


def is_polars(thing: object) -> bool:
    return _is_any(thing, "polars", "Series", "DataFrame", "LazyFrame")


def is_column(thing: object) -> bool:
    """Whether it is one column of polars or Arrow, which has no labels."""
    return _is_any(thing, "polars", "Series") or _is_any(thing, "pyarrow", "Array", "ChunkedArray")


def is_long_table(thing: object) -> bool:
    """Whether it is a table of polars or Arrow, whose labels are among its columns."""
    return _is_any(thing, "polars", "DataFrame", "LazyFrame") or _is_any(thing, "pyarrow", "Table", "RecordBatch")


def is_data_array(thing: object) -> bool:
    return _is_any(thing, "xarray", "DataArray")


def is_dataset(thing: object) -> bool:
    return _is_any(thing, "xarray", "Dataset")


def _is_any(thing: object, library: str, *names: str) -> bool:
    return library in sys.modules and issubclass(type(thing), tuple(_loaded(library, name) for name in names))


def pandas_blank() -> Any:
    """pandas' NA, or None without pandas."""
    return _loaded("pandas", "NA", None)


def _loaded(library: str, name: str, default: Any = ()) -> Any:
    return getattr(sys.modules.get(library), name, default)


def imported(library: str, user: str, alternative: str) -> Any:
    """An optional library, for the method `user` that returns one of its objects."""
    try:
        return importlib.import_module(library)
    except ImportError as error:
        raise MissingPackageError(f"{user} needs {library}. Install it, or {alternative}.") from error


def imported_pandas() -> Any:
    return imported("pandas", "to_pandas", "use dict(values) without")
