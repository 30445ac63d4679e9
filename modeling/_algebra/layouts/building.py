"""Labels from whatever users give as an index."""

from __future__ import annotations

import math
import operator
import weakref
from collections.abc import Iterable, KeysView, Mapping, Sequence, Set
from datetime import tzinfo
from typing import Any

import numpy as np

from linform._algebra import libraries, messages
from linform._algebra.layouts.codes import Level, compacted, factorize, has_repeats
from linform._algebra.layouts.columns import Column, column_of, columns_of
from linform._algebra.layouts.labels import Labels
from linform._algebra.layouts.layout import require_room
from linform._algebra.layouts.times import Times, holds_times
from linform._algebra.messages import listed
from linform._display import printing
from linform.transforms._errors import InvalidTypeError, InvalidValueError
from linform.transforms._types import Indices

# The pandas indexes that were read last, for as long as they live: a weak reference, the names then, and the labels.
RECENT: dict[int, tuple[Any, tuple[Any, ...], Labels]] = {}
MOST_RECENT = 8


def product(*factors: Iterable[Any], **levels: Iterable[Any]) -> Labels:
    """Every combination of labels, as an index: `lf.product(plant=plants, city=cities)`. The last varies fastest.

    A keyword names one level. A positional argument brings its own levels, as in `lf.product(ship.index, week=weeks)`.
    """
    parts = [labels_from(factor, None, "An argument of lf.product") for factor in factors]
    parts += [labels_from(values, [name], f"The level {name!r} of lf.product") for name, values in levels.items()]
    if not parts:
        raise InvalidTypeError("lf.product needs at least one level, as in lf.product(plant=plants, city=cities).")
    result = crossed(parts)
    return result._renamed(checked_names(result.names, len(result.names), "lf.product"))


def crossed(parts: Sequence[Labels]) -> Labels:
    sizes = [part._size for part in parts]
    require_room(math.prod(sizes))
    names = [name for part in parts for name in part._names]
    levels = [level for part in parts for level in part._levels]
    codes = []
    for position, part in enumerate(parts):
        before, after = math.prod(sizes[:position]), math.prod(sizes[position + 1 :])
        codes += [np.tile(np.repeat(each, after), before) for each in part._codes]
    return Labels(names, levels if all(sizes) else [Level([])] * len(levels), codes)


def joined(parts: Sequence[Labels]) -> Labels:
    names = next((part.names for part in parts if any(name is not None for name in part.names)), parts[0].names)
    for part in parts:
        if len(part.names) != len(names) or any(
            own not in (None, name) for own, name in zip(part.names, names, strict=True)
        ):
            raise InvalidValueError(
                f"lf.concatenate cannot join labels with the levels {names} and {part.names}. Give them the same "
                "levels in the same order, with .rename or .reindex."
            )
    return labels_from([label for part in parts for label in part], names, "The index of lf.concatenate")


def labels_from(index: Any, names: Any, subject: str) -> Labels:
    """Checked labels. `names`, if given, names the levels; one name keeps tuples whole, as the values of one level."""
    names = None if names is None else given_names(names)
    labels = _read(index, names, subject)
    if names is not None and len(names) == 1 and len(labels.names) > 1:
        labels = folded(labels)
    names = checked_names(labels.names if names is None else names, len(labels.names), subject)
    if names != labels.names and set(names) == set(labels.names) and None not in names:
        raise InvalidValueError(
            f"{subject} has the levels {labels.names}, and names={names} would swap their meanings. "
            "Leave names out, or reorder the levels of the index itself."
        )
    return labels._renamed(names)


def given_names(names: Any) -> tuple[Any, ...]:
    if isinstance(names, Set | Mapping) or not isinstance(names, Iterable):
        raise InvalidTypeError(f'names is {messages.brief(names)}. Give a tuple, as in ("plant", "city").')
    return (names,) if isinstance(names, str) else tuple(names)


def checked_names(names: Sequence[Any], depth: int, subject: str) -> tuple[Any, ...]:
    if len(names) != depth:
        raise InvalidValueError(
            f"{subject} has {printing.counted(depth, 'level')}, but the names are {tuple(names)}. Give one for each."
        )
    given = [name for name in names if name is not None]
    if any(given.count(name) > 1 for name in given):
        raise InvalidValueError(f"{subject} has levels named {tuple(names)}. Give each level a name of its own.")
    return tuple(names)


def folded(labels: Labels) -> Labels:
    """The same labels as one level, whose values are tuples."""
    return Labels([None], [Level(list(labels))], [np.arange(labels._size, dtype=np.int32)])


def _read(index: Any, names: Sequence[Any] | None, subject: str) -> Labels:
    if isinstance(index, Labels):
        return index
    if isinstance(own := getattr(index, "_labels", None), Labels):
        return own
    if libraries.is_index(index):
        return from_index(index, subject)
    if libraries.is_series(index) or libraries.is_frame(index):
        return _from_table(index, subject)
    if libraries.is_column(index):
        return from_label_columns([column_of(index)], subject)
    if libraries.is_long_table(index):
        return from_label_columns(_label_columns(columns_of(index), names, subject), subject)
    if libraries.is_data_array(index) and index.ndim:
        if index.ndim == 1 and index.dtype.kind not in "biuf" and index.name not in index.dims:
            return _from_table(index.to_series(), subject)
        return from_coordinates(index, subject)
    if isinstance(index, Set) and not isinstance(index, KeysView):
        raise InvalidTypeError(f"{subject} is a set, which has no order, so answers would vary by run. Sort it first.")
    if isinstance(index, str | bytes) or not isinstance(index, Iterable):
        raise InvalidTypeError(
            f"{subject} is {messages.brief(index)}, but it must be a list of labels or of tuples, a dict, a table "
            "of labels or lf.product(...). For the labels 0 to n − 1, pass range(n)."
        )
    if isinstance(index, np.ndarray):
        if index.ndim not in (1, 2) or 0 in index.shape[1:]:
            raise InvalidValueError(f"{subject} has shape {index.shape}. Give one label, or one row of them, a line.")
        columns = [index] if index.ndim == 1 else list(index.T)
        if index.ndim == 2 or index.dtype != object:
            return from_columns([each if each.dtype.kind in "mM" else each.tolist() for each in columns], subject)
    return from_keys(list(index), subject, len(names) if names else None)


def from_keys(keys: list[Any], subject: str, depth: int | None = None, distinct: bool = False) -> Labels:
    """`depth` is the number of levels that is expected; `distinct` says that no key can repeat."""
    types = set(map(type, keys))
    tuples = [issubclass(kind, tuple) for kind in types]
    if not keys:
        return from_columns([[]] * (depth or 1), subject)
    lengths = set(map(len, keys)) if all(tuples) else set()
    if not any(tuples) or (depth == 1 and lengths != {1}):
        return from_columns([keys], subject, distinct)
    if len(lengths) != 1 or 0 in lengths:
        sizes = [len(key) if isinstance(key, tuple) else -1 for key in keys]
        odd = [key for key, size in zip(keys, sizes, strict=True) if size != sizes[0] or not size]
        raise InvalidValueError(
            f"{subject} has labels like {keys[0]!r} and also {listed(odd)}. Give every label the same number of levels."
        )
    columns = [list(map(operator.itemgetter(each), keys)) for each in range(lengths.pop())]
    return from_columns(columns, subject, distinct)


def from_columns(columns: Sequence[Any], subject: str, distinct: bool = False, repeats: bool = False) -> Labels:
    """`distinct` says that Python tells all labels apart, and `repeats` that they are allowed to repeat."""
    try:
        parts = [from_times(column, None, subject) if _is_times(column) else factorize(column) for column in columns]
    except TypeError as error:
        raise InvalidTypeError(
            f"{subject} has a label that cannot be a dict's key ({error}). Use text, numbers, dates or tuples of them."
        ) from None
    labels = Labels([None] * len(parts), *zip(*parts, strict=True))  # type: ignore[arg-type]
    for level, codes in parts:
        if not isinstance(level.values, Times) and not set(map(type, level.values)) <= {str, int}:
            # Keys of a dict that Python tells apart can still be one instant.
            distinct = distinct and not holds_times(level.values)
            blanks = [code for code, value in enumerate(level.values) if is_blank(value)]
            _refuse_blanks(np.isin(codes, blanks), subject)
    return labels if distinct or repeats else _without_repeats(labels, subject)


def is_blank(value: Any) -> bool:
    return value is None or value is libraries.pandas_blank() or bool(value != value)


def from_times(
    column: Any, zone: tzinfo | str | None, subject: str, dates: bool = False, unit: str | None = None
) -> tuple[Level, Indices]:
    """A level and its codes from an ndarray of datetime64, which are in UTC if there is a zone."""
    _refuse_blanks(np.isnat(column), subject)
    if isinstance(zone, str):
        import zoneinfo

        zone = zoneinfo.ZoneInfo(zone)
    whole = column.astype("M8[us]")
    if (whole != column).any():
        if zone is None and unit is None:
            return factorize(list(column))
        index = libraries.imported_pandas().DatetimeIndex(column)
        return factorize((index if zone is None else index.tz_localize("UTC").tz_convert(zone)).tolist())
    ticks, codes = np.unique(whole.view(np.int64), return_inverse=True)
    return Level(Times(ticks, zone, dates, unit) if len(ticks) else []), codes.astype(np.int32)


def _is_times(column: Any) -> bool:
    return isinstance(column, np.ndarray) and column.dtype.kind == "M"


def from_index(index: Any, subject: str) -> Labels:
    """From a pandas index. The columns of one table share theirs, which is read only once."""
    for reference, names, labels in list(RECENT.values()):
        if (earlier := reference()) is not None and earlier.is_(index) and names == tuple(index.names):
            return labels
    labels, known = _read_index(index, subject), id(index)
    for oldest in list(RECENT)[: 1 - MOST_RECENT]:
        RECENT.pop(oldest, None)
    RECENT[known] = weakref.ref(index, lambda _: RECENT.pop(known, None)), tuple(index.names), labels
    return labels


def _read_index(index: Any, subject: str) -> Labels:
    if hasattr(index, "levels"):
        parts = [_from_codes(level, codes, subject) for level, codes in zip(index.levels, index.codes, strict=True)]
    elif index.dtype == object:
        labels = from_keys(index.tolist(), subject, None if index.name is None else 1)
        return labels if index.name is None else labels._renamed([index.name])
    else:
        codes, values = index.factorize()
        parts = [_from_codes(values, codes, subject)]
    labels = Labels(checked_names(index.names, len(parts), subject), *zip(*parts, strict=True))  # type: ignore[arg-type]
    return _without_repeats(labels, subject)


def _from_table(index: Any, subject: str) -> Labels:
    pandas = libraries.imported_pandas()
    if libraries.is_series(index):
        if index.dtype.kind not in "biuf":
            return from_index(pandas.Index(index, tupleize_cols=False), subject)
        if index.index.dtype.kind not in "iu":
            return from_index(index.index, subject)
        raise InvalidTypeError(
            f"{subject} is a Series of numbers, so either its index or its values could be meant. "
            "Pass series.index, or series.tolist()."
        )
    if not len(index.columns) or any(dtype.kind == "f" for dtype in index.dtypes):
        raise InvalidTypeError(
            f"{subject} is a DataFrame that holds numbers. Pass its columns of labels alone, as in "
            'table[["plant", "city"]]; or table.index; or, for its filled cells, table.stack().dropna().index.'
        )
    return from_index(pandas.MultiIndex.from_frame(index), subject)


def from_coordinates(array: Any, subject: str) -> Labels:
    """The labels of the cells of a DataArray, in flat order. xarray keeps each coordinate as a pandas index."""
    labels = crossed([from_index(array.get_index(dimension), subject) for dimension in array.dims])
    return labels._renamed(checked_names(labels.names, len(labels.names), subject))


def _label_columns(found: list[Column], names: Sequence[Any] | None, subject: str) -> list[Column]:
    by_name = {column.name: column for column in found}
    if names and set(names) < set(by_name):
        return [by_name[name] for name in names]
    kept = [column for column in found if column.kind() != "real"]
    if not kept or len(kept) < len(found):
        raise InvalidTypeError(
            f"{subject} is a table that holds numbers. Pass its columns of labels alone, as in "
            f"table[{[column.name for column in kept] or ['plant', 'city']}]."
        )
    return kept


def from_label_columns(found: Sequence[Column], subject: str) -> Labels:
    """From columns of polars or Arrow, each a level of that name."""
    parts = []
    for column in found:
        _refuse_blanks(column.blanks(), subject if column.name is None else f"{subject}, in {column.name!r},")
        if (instants := column.instants()) is not None:
            parts.append(from_times(instants.array, instants.zone, subject, instants.dates))
        else:
            values, places = column.encoded()
            distinct = from_columns([values], subject, repeats=True)
            parts.append((distinct._levels[0], distinct._codes[0][places]))
        if libraries.is_polars(column.entries):
            parts[-1][0].polars_type = column.entries.dtype
    names = checked_names([column.name for column in found], len(found), subject)
    return _without_repeats(Labels(names, *zip(*parts, strict=True)), subject)  # type: ignore[arg-type]


def _from_codes(values: Any, codes: Any, subject: str) -> tuple[Level, Indices]:
    blank = codes < 0
    if values.hasnans:
        blank = blank | np.asarray(values.isna())[codes]
    _refuse_blanks(blank, subject)
    if hasattr(values, "tz") and not values.hasnans:
        instants = values if values.tz is None else values.tz_convert(None)
        level, renumbered = from_times(instants.to_numpy(), values.tz, subject, unit=values.unit)
    elif holds_times(objects := values.tolist()):
        level, renumbered = factorize(objects)
    else:
        return compacted(Level(objects), np.array(codes, dtype=np.int32))
    return compacted(level, renumbered[codes])


def _refuse_blanks(blank: Any, subject: str) -> None:
    if blank.any():
        raise InvalidValueError(
            f"{subject} has a blank label (None or NaN) in row {listed(np.flatnonzero(blank).tolist())}, counting "
            "from 0. Fill in or drop those rows."
        )


def _without_repeats(labels: Labels, subject: str) -> Labels:
    if any(len(level.values) == labels._size for level in labels._levels):
        return labels
    if has_repeats(labels._codes, [len(level.values) for level in labels._levels]):
        keys, _ = labels._keys(range(len(labels._levels)))
        _, firsts, counts = np.unique(keys, return_index=True, return_counts=True)
        raise InvalidValueError(
            f"{subject} has duplicate labels: {labels._listed(np.sort(firsts[counts > 1]))}. Each label stands for "
            "one element, so drop the repeats, sum them, or add a level that tells them apart."
        )
    return labels
