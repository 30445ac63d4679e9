"""Finds the entries in which a matrix or a vector differs from the one that a solver holds, and reads its lists."""

from __future__ import annotations

from typing import Any

import numpy as np

from linform.transforms._types import Floats, Indices


def changed_entries(
    old_start: Indices,
    old_index: Indices,
    old_value: Floats,
    start: Indices,
    index: Indices,
    value: Floats,
    width: int,
    most: int,
) -> Any:
    """Compares the rows of an old CSR matrix, which has `width` columns, with as many first rows of a new one.

    Returns the changes in the old columns as (row, column, value); how many of those add or drop an entry; and the
    entries of the further columns as (column, row, value). Returns None if there are more than `most` changes.
    """
    if len(start) < len(old_start):
        return None
    changed, appended, shifts = [], [], 0
    for row in range(len(old_start) - 1):
        old, new = old_start[row], start[row]
        while old < old_start[row + 1] or new < start[row + 1]:
            # A row that has run out stands beyond every column.
            old_column = old_index[old] if old < old_start[row + 1] else 0x7FFFFFFF
            new_column = index[new] if new < start[row + 1] else 0x7FFFFFFF
            if old_column < new_column:
                changed.append((row, old_column, 0.0))
                shifts += 1
                old += 1
                continue
            if new_column >= width:
                appended.append((new_column, row, value[new]))
            elif old_column > new_column:
                changed.append((row, new_column, value[new]))
                shifts += 1
            else:
                if old_value[old] != value[new]:
                    changed.append((row, new_column, value[new]))
                old += 1
            new += 1
        if len(changed) > most:
            return None
    return changed, shifts, appended


def differences(old: Floats, fresh: Floats) -> list[int]:
    """The positions at which `fresh` differs from `old`. It may be longer."""
    if len(fresh) < len(old):
        raise ValueError("The fresh vector is shorter than the old one.")
    return [position for position in range(len(old)) if old[position] != fresh[position]]


def floats(values: list[float]) -> Floats:
    """Compiled, several times as fast as NumPy's own conversion."""
    array = np.empty(len(values))
    view = array
    for position in range(len(values)):
        view[position] = values[position]
    return array
