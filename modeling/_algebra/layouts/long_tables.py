"""Which columns of a long table are its labels, and which one is its value."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from linform._algebra.layouts.columns import Kind
from linform._algebra.layouts.labels import Labels
from linform.transforms._errors import InvalidValueError


def roles(
    columns: Sequence[tuple[Any, Kind]], levels: Sequence[Any] | None, subject: str, widening: bool = False
) -> tuple[list[int], int]:
    """The positions of the label columns, and of the value column, beside an array with these levels or beside none.

    Columns named like levels are labels, and the one left is the value. If more are left, text and times are labels
    too, as long as the array has that many levels or the operation is `widening`: a stray column of notes would
    otherwise tell repeated keys apart. A column of numbers is never taken for labels on a guess.
    """
    names = [name for name, _ in columns]
    if len(set(names)) < len(names):
        raise InvalidValueError(f"{subject} is a table with the columns {names}. Give each a name of its own.")
    left = [place for place, name in enumerate(names) if name not in (levels or ())]
    if len(left) > 1:
        numeric = [place for place in left if columns[place][1] != "other"]
        if len(numeric) == 1 and (levels is None or widening or len(names) - 1 <= len(levels)):
            left = numeric
    if len(left) != 1 or len(names) < 2:
        raise InvalidValueError(f"{subject} is a table with the columns {names}, {_trouble(names, levels, left)}")
    return [place for place in range(len(names)) if place != left[0]], left[0]


def _trouble(names: list[Any], levels: Sequence[Any] | None, left: list[int]) -> str:
    labels = [name for name in names if name in (levels or ())]
    if not left:
        return (
            "all named like levels, so none is left to be the value. To select its labels, use .reindex(table). If "
            "one is the value, leave it out of the table that the array's labels came from."
        )
    if len(names) == 1:
        return f"so it has no labels. Add a column of them; or, for an array by shape, pass table[{names[0]!r}]."
    if labels:
        return (
            f"and besides the labels {labels} just one must be left, as the value. Select it, as in "
            f"table[[{', '.join(map(repr, labels))}, name]]. To keep more levels, use "
            "lf.LabelledValues(table, names=[...])."
        )
    beside = "" if levels is None else f" None is named like one of the levels {tuple(levels)}."
    return (
        f"and it is not clear which are labels and which one is the value.{beside} Name columns and levels alike, or "
        "name the label columns with lf.LabelledValues(table, names=[...]). For an array by shape, use .to_numpy()."
    )


def as_long(frame: Any, labels: Labels, subject: str, widening: bool) -> Any:
    """A pandas DataFrame as a Series by its label columns if it is long, and otherwise as it is: a grid of numbers.

    It is long if a column is named like a level, unless it also makes sense as a grid beside these labels.
    """
    named = [name for name in labels.names if name is not None and name in frame.columns]
    if not named or frame.columns.nlevels > 1 or _has_any(labels, named):
        return frame
    has_index = any(name is not None for name in frame.index.names)
    if all(kind != "other" for name, kind in _kinds(frame) if name in named):
        if has_index or not _is_numbered(frame):
            return frame
        if len(frame.columns) != len(named) + 1 and _has_all(labels, frame.index):
            return frame
    elif has_index:
        frame = frame.reset_index([name for name in frame.index.names if name not in (None, *frame.columns)])
    return as_series(frame, labels.names, subject, widening)


def as_series(frame: Any, levels: Sequence[Any], subject: str, widening: bool = False) -> Any:
    keys, value = roles(_kinds(frame), levels, subject, widening)
    return frame.set_index([frame.columns[place] for place in keys])[frame.columns[value]]


def _kinds(frame: Any) -> list[tuple[Any, Kind]]:
    return [(name, "real" if dtype.kind in "biuf" else "other") for name, dtype in frame.dtypes.items()]


def _is_numbered(frame: Any) -> bool:
    return frame.index.nlevels == 1 and frame.index.dtype.kind in "iu"


def _has_any(labels: Labels, values: Any) -> bool:
    return any(level.find(value) is not None for level in labels._levels for value in values)


def _has_all(labels: Labels, values: Any) -> bool:
    return any(all(level.find(value) is not None for value in values) for level in labels._levels)
