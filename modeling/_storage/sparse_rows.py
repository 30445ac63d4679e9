"""Sparse rows in flat growing arrays.

Terms are only ever appended, and growth moves to new arrays, so a slice taken today is still true tomorrow. Edits to
coefficients wait until the whole matrix is read, and then move it to new arrays once for all of them.
Each array has a view beside it: NumPy works on the first and scalar loops on the second.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from linform._storage import vectors
from linform.transforms._errors import InvalidValueError
from linform.transforms._types import Codes, Floats, Indices

# The side that a row's `rhs` means. A removed row keeps its sense, negated.
AT_MOST, AT_LEAST, EQUAL, BETWEEN = 1, 2, 3, 4
# Numbers are 32-bit integers, and an array of starts has one entry more.
LARGEST_COUNT = 2**31 - 2
# A longer row repays the call to NumPy's sort.
MOST_FOR_INSERTION_SORT = 48


def grown(array: Any, used: int, needed: int) -> Any:
    """A larger array with the first `used` entries. Doubling keeps appending linear; unused pages cost nothing."""
    if needed > LARGEST_COUNT:
        raise InvalidValueError("A model holds at most 2³¹ − 2 variables, constraints or terms. Split it up.")
    larger = np.empty(min(2 * needed, LARGEST_COUNT + 1), dtype=array.dtype)
    larger[:used] = array[:used]
    return larger


def copied(array: Any, used: int) -> Any:
    """An array as large, with the first `used` entries."""
    twin = np.empty_like(array)
    twin[:used] = array[:used]
    return twin


def canonicalize(columns: Any, values: Any, begin: int, end: int) -> int:
    """Sorts terms by column, sums repeats and drops zeros, in place. Returns their new end, or −1 after overflow."""
    for position in range(begin + 1, end):
        column = columns[position]
        if column >= columns[position - 1]:
            continue
        if end - begin > MOST_FOR_INSERTION_SORT:
            sort_long(np.asarray(columns)[begin:end], np.asarray(values)[begin:end])
            break
        value = values[position]
        place = position
        while place > begin and columns[place - 1] > column:
            columns[place] = columns[place - 1]
            values[place] = values[place - 1]
            place -= 1
        columns[place] = column
        values[place] = value
    kept = begin
    position = begin
    while position < end:
        column = columns[position]
        value = values[position]
        position += 1
        while position < end and columns[position] == column:
            value += values[position]
            position += 1
        if not math.isfinite(value):
            return -1
        if value != 0.0:
            columns[kept] = column
            values[kept] = value
            kept += 1
    return kept


def sort_long(columns: Indices, values: Floats) -> None:
    order = np.argsort(columns, kind="stable")
    columns[:] = columns[order]
    values[:] = values[order]


def write_changed(
    columns: Any, values: Any, begin: int, end: int, changes: Any, new_columns: Any, new_values: Any, at: int
) -> int:
    """Copies canonical terms, with the values in `changes` in place of their own. Returns the end of the copy."""
    size = at
    if changes is not None:
        for key in sorted(changes):
            column, number = key, changes[key]
            while begin < end and vectors.integer(columns, begin) <= column:
                if vectors.integer(columns, begin) < column:
                    vectors.set_integer(new_columns, size, vectors.integer(columns, begin))
                    vectors.set_real(new_values, size, vectors.real(values, begin))
                    size += 1
                begin += 1
            if number != 0.0:
                vectors.set_integer(new_columns, size, column)
                vectors.set_real(new_values, size, number)
                size += 1
    while begin < end:
        vectors.set_integer(new_columns, size, vectors.integer(columns, begin))
        vectors.set_real(new_values, size, vectors.real(values, begin))
        size += 1
        begin += 1
    return size


def changed(columns: Indices, values: Floats, changes: dict[int, float]) -> tuple[Indices, Floats]:
    """Canonical terms in new arrays, with the values in `changes` in place of their own."""
    index, value = np.empty(len(columns) + len(changes), np.int32), np.empty(len(columns) + len(changes))
    old_columns, old_values = vectors.integers(columns), vectors.reals(values)
    new_columns, new_values = vectors.integers(index), vectors.reals(value)
    size = write_changed(old_columns, old_values, 0, len(columns), changes, new_columns, new_values, 0)
    return index[:size], value[:size]


class Rows:
    """Rows lower ≤ Σ value·x[index] ≤ upper in canonical CSR format: each sorted, with no repeats and no zeros."""

    def __init__(self) -> None:
        self.count = 0
        self.start: Indices = np.zeros(9, dtype=np.int32)
        self.lower: Floats = np.empty(8)
        self.upper: Floats = np.empty(8)
        self.sense: Codes = np.empty(8, dtype=np.int8)
        self.index: Indices = np.empty(32, dtype=np.int32)
        self.value: Floats = np.empty(32)
        self.refresh_views()
        # Whether a compiled problem shares the sides, so that an edit must copy them first.
        self.shared = False
        # New coefficients by row and column, which `index` and `value` do not hold yet.
        self.changes: dict[int, dict[int, float]] = {}

    def refresh_views(self) -> None:
        self.start_view: Any = self.start.data
        self.lower_view: Any = self.lower.data
        self.upper_view: Any = self.upper.data
        self.sense_view: Any = self.sense.data
        self.index_view: Any = self.index.data
        self.value_view: Any = self.value.data

    def own_sides(self) -> None:
        """Comes before any edit to `lower` or `upper`."""
        if self.shared:
            self.lower, self.upper = copied(self.lower, self.count), copied(self.upper, self.count)
            self.shared = False
            self.refresh_views()

    def reserve(self, rows: int, terms: int) -> int:
        """Makes room for more rows and terms. Returns the position of the next term."""
        count = self.count
        used: int = self.start_view[count]
        if count + rows >= len(self.lower_view):
            self.lower = grown(self.lower, count, count + rows)
            self.upper = grown(self.upper, count, count + rows)
            self.sense = grown(self.sense, count, count + rows)
            self.start = grown(self.start, count + 1, count + rows + 1)
            self.refresh_views()
        if used + terms > len(self.index_view):
            self.index = grown(self.index, used, used + terms)
            self.value = grown(self.value, used, used + terms)
            self.refresh_views()
        return used

    def close(self, end: int, lower: float, upper: float, sense: int) -> int:
        """Makes the terms written up to `end` the next row, and returns its number."""
        row = self.count
        self.start_view[row + 1] = end
        self.lower_view[row] = lower
        self.upper_view[row] = upper
        self.sense_view[row] = sense
        self.count = row + 1
        return row

    def extend(self, start: Any, index: Any, value: Floats, lower: Any, upper: Any, sense: Any) -> int:
        """Appends rows that are already canonical, with start[0] == 0. Returns the number of the first."""
        first, count, terms = self.count, len(start) - 1, len(index)
        used = self.reserve(count, terms)
        np.add(start, used, out=self.start[first : first + count + 1], casting="unsafe")
        self.index[used : used + terms] = index
        self.value[used : used + terms] = value
        self.lower[first : first + count] = lower
        self.upper[first : first + count] = upper
        self.sense[first : first + count] = sense
        self.count += count
        return first

    def change(self, row: int, column: int, value: float) -> None:
        """Sets one coefficient, which may be zero or have been so."""
        if row in self.changes:
            self.changes[row][column] = value
        else:
            self.changes[row] = {column: value}

    def apply_changes(self) -> None:
        room = self.start_view[self.count]
        for changes in self.changes.values():
            room += len(changes)
        room = max(room, len(self.index_view))
        start, index, value = np.empty(len(self.start), np.int32), np.empty(room, np.int32), np.empty(room)
        columns, values = vectors.integers(self.index), vectors.reals(self.value)
        starts, new_columns, new_values = vectors.integers(start), vectors.integers(index), vectors.reals(value)
        size = 0
        vectors.set_integer(starts, 0, 0)
        for row in range(self.count):
            begin, end = self.start_view[row], self.start_view[row + 1]
            size = write_changed(columns, values, begin, end, self.changes.get(row), new_columns, new_values, size)
            vectors.set_integer(starts, row + 1, size)
        self.start, self.index, self.value, self.changes = start, index, value, {}
        self.start_view, self.index_view, self.value_view = start.data, index.data, value.data

    def terms(self, row: int) -> tuple[Indices, Floats]:
        begin, end = self.start[row], self.start[row + 1]
        if row in self.changes:
            return changed(self.index[begin:end], self.value[begin:end], self.changes[row])
        return self.index[begin:end], self.value[begin:end]

    def matrix(self) -> tuple[Indices, Indices, Floats]:
        """The CSR arrays."""
        if self.changes:
            self.apply_changes()
        used = self.start_view[self.count]
        return self.start[: self.count + 1], self.index[:used], self.value[:used]

    def arrays(self) -> tuple[Indices, Indices, Floats, Floats, Floats, Codes]:
        """The used part of each array, in the order that `extend` takes."""
        return *self.matrix(), self.lower[: self.count], self.upper[: self.count], self.sense[: self.count]

    def __reduce__(self) -> tuple[Any, ...]:
        return rows_from, self.arrays()


def rows_from(*arrays: Any) -> Rows:
    rows = Rows()
    rows.extend(*arrays)
    return rows
