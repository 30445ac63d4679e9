"""The loops under terms.py, over vectors and over the rows of CSR matrices.

Each function first says in NumPy or SciPy what it does, which is what the interpreter runs on all but a few entries.
Compiled, its loop serves every size: it makes one pass and no temporary arrays, and starts in a fraction of the time.
Lengths and row numbers are checked here. The starts of rows are trusted.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import scipy.sparse

from linform._algebra.layouts.layout import require_room
from linform._storage import sparse_rows, vectors
from linform._storage.sparse_rows import LARGEST_COUNT
from linform.transforms._types import Floats, Indices, Sparse

INDEX, empty = np.dtype(np.int32), np.empty
ADD, SUBTRACT, MULTIPLY, DIVIDE = 0, 1, 2, 3
CODES = {np.add: ADD, np.subtract: SUBTRACT, np.multiply: MULTIPLY, np.divide: DIVIDE}


def consecutive(first: int, count: int) -> Any:
    """`count` numbers from `first` on."""
    if not vectors.loop_pays(count):
        return np.arange(first, first + count, dtype=np.int32)
    numbers = empty(count, INDEX)
    target = vectors.integers(numbers)
    for place in range(count):
        vectors.set_integer(target, place, first + place)
    return numbers


def all_finite(numbers: Floats) -> bool:
    vector = vectors.reals(numbers)
    count = vector.count if vector.stride else min(vector.count, 1)
    if not vectors.loop_pays(count):
        return bool(np.isfinite(numbers).all())
    for place in range(count):
        if not math.isfinite(vectors.real(vector, place)):
            return False
    return True


def all_zero(numbers: Floats) -> bool:
    vector = vectors.reals(numbers)
    count = vector.count if vector.stride else min(vector.count, 1)
    if not vectors.loop_pays(count):
        return not numbers.any()
    for place in range(count):
        if vectors.real(vector, place) != 0.0:
            return False
    return True


def all_regular(numbers: Floats) -> bool:
    """Whether all are finite and none is zero, as coefficients must be."""
    vector = vectors.reals(numbers)
    count = vector.count if vector.stride else min(vector.count, 1)
    if not vectors.loop_pays(count):
        return bool(np.isfinite(numbers).all() and numbers.all())
    for place in range(count):
        number = vectors.real(vector, place)
        if number == 0.0 or not math.isfinite(number):
            return False
    return True


def increasing(numbers: Indices) -> bool:
    vector = vectors.integers(numbers)
    if not vectors.loop_pays(vector.count):
        return bool((np.diff(numbers) > 0).all())
    for place in range(1, vector.count):
        if vectors.integer(vector, place) <= vectors.integer(vector, place - 1):
            return False
    return True


def all_rising(start: Indices, columns: Indices) -> bool:
    """Whether the columns of each row increase."""
    starts, own = vectors.integers(start), vectors.integers(columns)
    if not vectors.loop_pays(starts.count + own.count):
        rising = np.ones(len(columns) + 1, dtype=bool)
        rising[1 : own.count] = np.diff(columns) > 0
        rising[start] = True
        return bool(rising.all())
    for row in range(starts.count - 1):
        for entry in range(vectors.integer(starts, row) + 1, vectors.integer(starts, row + 1)):
            if vectors.integer(own, entry) <= vectors.integer(own, entry - 1):
                return False
    return True


def _operate(code: int, left: float, right: float) -> float:
    if code == MULTIPLY:
        return left * right
    return left + right if code == ADD else left - right if code == SUBTRACT else left / right


def _require_length(count: int, expected: int) -> None:
    if count != expected:
        raise ValueError(f"An array has {count} entries in place of {expected}.")


def by_number(operation: Any, left: float, right: float) -> float:
    """One of np.add, np.subtract, np.multiply and np.divide, with no warning of overflow. No divisor may be zero."""
    return _operate(CODES[operation], left, right)


def by_entry(operation: Any, left: Floats, right: Floats) -> Any:
    """The same, between two vectors."""
    first, second = vectors.reals(left), vectors.reals(right)
    _require_length(second.count, first.count)
    if not vectors.loop_pays(first.count):
        with np.errstate(over="ignore"):
            return operation(left, right)
    code, results = CODES[operation], empty(first.count)
    target = vectors.reals(results)
    for place in range(first.count):
        vectors.set_real(target, place, _operate(code, vectors.real(first, place), vectors.real(second, place)))
    return results


def by_row(operation: Any, start: Indices, values: Floats, factors: Floats) -> Any:
    """The same, between each value and the factor of its row."""
    starts, own, others = vectors.integers(start), vectors.reals(values), vectors.reals(factors)
    _require_length(others.count, starts.count - 1)
    if not vectors.loop_pays(starts.count + own.count):
        return by_entry(operation, values, np.repeat(factors, np.diff(start)))
    code, results = CODES[operation], empty(own.count)
    target = vectors.reals(results)
    for row in range(others.count):
        factor = vectors.real(others, row)
        for entry in range(vectors.integer(starts, row), vectors.integer(starts, row + 1)):
            vectors.set_real(target, entry, _operate(code, vectors.real(own, entry), factor))
    return results


def taken(start: Indices, columns: Indices, values: Any, rows: Any) -> tuple[Indices, Indices, Any]:
    """These rows, which may repeat. `values` may be None, for the pattern alone."""
    starts, wanted, own = vectors.integers(start), vectors.integers(rows), vectors.integers(columns)
    new_start = empty(wanted.count + 1, INDEX)
    new_start[0] = 0
    if not vectors.loop_pays(wanted.count + own.count):
        ends = start[1:][rows]
        counts = ends - start[: starts.count - 1][rows]
        require_room(int(counts.sum(dtype=np.int64)))
        np.cumsum(counts, out=new_start[1:])
        entries = np.repeat(ends - new_start[1:], counts) + np.arange(counts.sum(), dtype=np.int32)
        return new_start, columns[entries], None if values is None else values[entries]
    new_starts, size = vectors.integers(new_start), 0
    for place in range(wanted.count):
        row = _row_number(vectors.integer(wanted, place), starts.count - 1)
        size += vectors.integer(starts, row + 1) - vectors.integer(starts, row)
        vectors.set_integer(new_starts, place + 1, size & 0x7FFFFFFF)
    require_room(size)
    new_columns, new_values = empty(size, INDEX), None if values is None else empty(size)
    target = numbers = new_numbers = vectors.integers(new_columns)
    if values is not None:
        numbers, new_numbers = vectors.reals(values), vectors.reals(new_values)
    size = 0
    for place in range(wanted.count):
        row = _row_number(vectors.integer(wanted, place), starts.count - 1)
        for entry in range(vectors.integer(starts, row), vectors.integer(starts, row + 1)):
            vectors.set_integer(target, size, vectors.integer(own, entry))
            if values is not None:
                vectors.set_real(new_numbers, size, vectors.real(numbers, entry))
            size += 1
    return new_start, new_columns, new_values


def _row_number(row: int, count: int) -> int:
    if not -count <= row < count:
        raise IndexError(row)
    return row + count if row < 0 else row


def merged(left: Any, right: Any, sign: float) -> tuple[Indices, Indices, Floats]:
    """left + sign·right, for the start, columns and values of two sets of canonical rows. It may be infinite."""
    starts, columns, values = vectors.integers(left[0]), vectors.integers(left[1]), vectors.reals(left[2])
    other_starts, other_columns = vectors.integers(right[0]), vectors.integers(right[1])
    other_values, room = vectors.reals(right[2]), columns.count + other_columns.count
    _require_length(other_starts.count, starts.count)
    require_room(room)
    if not vectors.loop_pays(starts.count + room):
        first, second = _matrix(left[0], left[1], left[2]), _matrix(right[0], right[1], right[2])
        return _parts(first + second if sign > 0.0 else first - second)
    start, index, value = empty(starts.count, INDEX), empty(room, INDEX), empty(room)
    new_starts, new_columns, new_values = vectors.integers(start), vectors.integers(index), vectors.reals(value)
    size = entry = other = 0
    vectors.set_integer(new_starts, 0, 0)
    for row in range(1, starts.count):
        end, other_end = vectors.integer(starts, row), vectors.integer(other_starts, row)
        while entry < end or other < other_end:
            # A row that has run out stands beyond every column.
            column = vectors.integer(columns, entry) if entry < end else 0x7FFFFFFF
            other_column = vectors.integer(other_columns, other) if other < other_end else 0x7FFFFFFF
            number = 0.0
            if column <= other_column:
                number = vectors.real(values, entry)
                entry += 1
            if other_column <= column:
                number += sign * vectors.real(other_values, other)
                other += 1
            if number != 0.0:
                vectors.set_integer(new_columns, size, min(column, other_column))
                vectors.set_real(new_values, size, number)
                size += 1
        vectors.set_integer(new_starts, row, size)
    return (
        (start, index[:size], value[:size]) if 2 * size >= room else (start, index[:size].copy(), value[:size].copy())
    )


def regrouped(start: Indices, columns: Indices, values: Any, groups: Any, count: int) -> tuple[Indices, Indices, Any]:
    """One row for each of `count` groups, with the entries of its rows end to end. `values` may be None."""
    starts, own, members = vectors.integers(start), vectors.integers(columns), vectors.integers(groups)
    _require_length(members.count, starts.count - 1)
    ends = np.zeros(count + 2, np.int32)
    if not vectors.loop_pays(starts.count + own.count + count):
        rows = np.repeat(groups, np.diff(start))
        order = np.argsort(rows, kind="stable")
        np.cumsum(np.bincount(rows, minlength=count), out=ends[1 : count + 1])
        return ends[: count + 1], columns[order], None if values is None else values[order]
    # A counting sort: entry g + 1 of `ends` moves from the start of group g to its end.
    filled = vectors.integers(ends)
    for row in range(members.count):
        slot = _row_number(vectors.integer(members, row), count) + 2
        length = vectors.integer(starts, row + 1) - vectors.integer(starts, row)
        vectors.set_integer(filled, slot, vectors.integer(filled, slot) + length)
    for slot in range(2, count + 2):
        vectors.set_integer(filled, slot, vectors.integer(filled, slot) + vectors.integer(filled, slot - 1))
    new_columns, new_values = empty(own.count, INDEX), None if values is None else empty(own.count)
    target = numbers = new_numbers = vectors.integers(new_columns)
    if values is not None:
        numbers, new_numbers = vectors.reals(values), vectors.reals(new_values)
    for row in range(members.count):
        slot = _row_number(vectors.integer(members, row), count) + 1
        place = vectors.integer(filled, slot)
        for entry in range(vectors.integer(starts, row), vectors.integer(starts, row + 1)):
            vectors.set_integer(target, place, vectors.integer(own, entry))
            if values is not None:
                vectors.set_real(new_numbers, place, vectors.real(numbers, entry))
            place += 1
        vectors.set_integer(filled, slot, place)
    return ends[: count + 1], new_columns, new_values


def ordered(start: Indices, columns: Indices, values: Floats) -> tuple[Indices, Indices, Floats]:
    """The rows sorted by column, with repeats summed. Values may be zero or infinite."""
    starts, longest = vectors.integers(start), 0
    if vectors.loop_pays(starts.count + len(columns)):
        for row in range(1, starts.count):
            longest = max(longest, vectors.integer(starts, row) - vectors.integer(starts, row - 1))
    if not 0 < longest <= sparse_rows.MOST_FOR_INSERTION_SORT:
        matrix = _matrix(start, columns, values).copy()
        matrix.sum_duplicates()
        return _parts(matrix)
    new_start, index, value = empty(starts.count, INDEX), columns.astype(np.int32), np.array(values)
    new_starts, size = vectors.integers(new_start), 0
    index_view: Any = index.data
    value_view: Any = value.data
    vectors.set_integer(new_starts, 0, 0)
    for row in range(1, starts.count):
        begin = vectors.integer(starts, row - 1)
        end = sparse_rows.canonicalize(index_view, value_view, begin, vectors.integer(starts, row))
        if end < 0:
            return start, columns, np.full(len(columns), np.inf)
        for entry in range(begin, end):
            index_view[size], value_view[size] = index_view[entry], value_view[entry]
            size += 1
        vectors.set_integer(new_starts, row, size)
    return new_start, index[:size], value[:size]


def _matrix(start: Indices, columns: Indices, values: Floats) -> Sparse:
    return scipy.sparse.csr_array((np.ascontiguousarray(values), columns, start), (len(start) - 1, LARGEST_COUNT))


def _parts(matrix: Sparse) -> tuple[Indices, Indices, Floats]:
    return matrix.indptr.astype(np.int32, copy=False), matrix.indices.astype(np.int32, copy=False), matrix.data
