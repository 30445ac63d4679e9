"""The terms of a scalar expression: immutable to their owners, yet extended in constant time.

An expression is the first `_length` entries of an append-only buffer. When it reaches to the end of its buffer, a sum
may append to that buffer and share it. That makes `sum` and `+=` linear, and leaves no tree to recurse over. Repeated
columns are summed when the terms are read.

A buffer lies on a page, after three header entries: how many entries it has, how many fit, and how often its terms
have been rescaled. An entry whose column is −1 multiplies all the entries before it by its value. A single term needs
no buffer, and is held in `_column` and `_coefficient`. With a buffer, `_column` is where it starts on its page; sharing
that field keeps a variable within one cache line.
"""

from __future__ import annotations

import math

import numpy as np

from linform._algebra import messages
from linform._storage import sparse_rows, vectors
from linform._storage.sparse_rows import Rows
from linform._storage.store import Page, Store
from linform.transforms._types import Floats, Indices

try:
    import cython
except ImportError:
    from linform._algebra.scalars import directives as cython

# The entries of a shared page. Larger pages are allocated less often, but one live expression keeps more memory.
PAGE_SIZE = 2048
# Up to this many terms, or rescalings, doing the work at once costs less than putting it off.
SHORT = 16


# Collecting cycles among a million variables, which are in none, would take longer than making them.
@cython.no_gc
@cython.freelist(16)
@cython.cclass
class Affine:
    __slots__ = ("_coefficient", "_column", "_constant", "_length", "_page", "_store")

    def _set(self, store: Store, length: int, column: int, coefficient: float, constant: float) -> None:
        """Starts as a constant (length 0, where `store` may be None) or a single term (length 1)."""
        self._store = store
        self._page: Page = None  # type: ignore[assignment]
        self._length = length
        self._column = column
        self._coefficient = coefficient
        self._constant = constant

    def _share(self, other: Affine) -> None:
        self._store = other._store
        self._page = other._page
        self._length = other._length
        self._column = other._column
        self._coefficient = other._coefficient
        self._constant = other._constant

    def _open(self, capacity: int, scalings: int) -> None:
        """Moves to a new buffer, of which the caller fills `_length` entries."""
        size = capacity + 3
        page = self._store.page
        if size > PAGE_SIZE // 4:
            page = Page(size)
        elif page.used + size > len(page.columns):
            page = Page(PAGE_SIZE)
            self._store.page = page
        start = page.used + 3
        page.used += size
        page.columns[start - 3] = self._length
        page.columns[start - 2] = capacity
        page.columns[start - 1] = scalings
        self._page = page
        self._column = start

    def _write(self, columns: Indices, values: Floats, at: int, factor: float) -> None:
        """Writes `_length` plain terms, times `factor`. A multiplying entry becomes a zero term."""
        page = self._page
        if page is None:
            if self._length:
                columns[at] = self._column
                values[at] = factor * self._coefficient
            return
        start = self._column
        for entry in range(self._length - 1, -1, -1):
            column = page.columns[start + entry]
            if column < 0:
                factor *= page.values[start + entry]
                columns[at + entry] = page.columns[start]
                values[at + entry] = 0.0
            else:
                columns[at + entry] = column
                values[at + entry] = factor * page.values[start + entry]

    def _make_room(self, source: Affine, extra: int) -> None:
        """Becomes `source`, at the end of a buffer with room for `extra` more entries."""
        self._share(source)
        page = source._page
        start = source._column
        length = source._length
        scalings = 0
        if page is not None:
            if page.columns[start - 3] == length and length + extra <= page.columns[start - 2]:
                return
            scalings = page.columns[start - 1]
        self._open(2 * (length + extra), scalings)
        source._write(self._page.columns, self._page.values, self._column, 1.0)

    def _can_append(self) -> bool:
        page, start, length = self._page, self._column, self._length
        if page is None or page.columns[start - 3] != length:
            return False
        capacity: int = page.columns[start - 2]
        return length < capacity

    def _canonicalize(self) -> None:
        """Sums repeats, in a new buffer."""
        shared = Affine.__new__(Affine)
        shared._share(self)
        self._open(self._length, self._page.columns[self._column - 1])
        shared._write(self._page.columns, self._page.values, self._column, 1.0)
        end = sparse_rows.canonicalize(self._page.columns, self._page.values, self._column, self._column + self._length)
        if end < 0:
            raise messages.overflow()
        self._resize(end - self._column)

    def _resize(self, length: int) -> None:
        self._length = length
        self._page.columns[self._column - 3] = length

    def _become_sum(self, left: Affine, right: Affine, sign: float) -> None:
        """Becomes left + sign·right, by appending the terms of `right`."""
        page, end = left._page, left._column + left._length
        if right._length == 0:
            self._share(left)
        elif right._page is None and left._can_append():
            # The step of every long sum: one more term, at the end of a buffer that has room.
            page.columns[end] = right._column
            page.values[end] = sign * right._coefficient
            self._share(left)
            self._resize(left._length + 1)
        else:
            self._make_room(left, right._length)
            right._write(self._page.columns, self._page.values, self._column + self._length, sign)
            self._resize(self._length + right._length)
            # More entries than variables means repeats; summing them keeps `e = e + e` from doubling for ever.
            if self._length > 2 * self._store.count + SHORT:
                self._canonicalize()
        self._constant = left._constant + sign * right._constant
        if not math.isfinite(self._constant):
            raise messages.overflow()

    def _become_multiple(self, source: Affine, factor: float, divisor: float) -> None:
        """Becomes source·factor/divisor. Dividing, rather than multiplying by 1/divisor, keeps 49·x/49 exact."""
        page = source._page
        if page is None:
            self._share(source)
            self._coefficient = source._coefficient * factor / divisor
            finite = math.isfinite(self._coefficient)
        elif source._length > SHORT and page.columns[source._column - 1] > SHORT:
            # A recurrence such as e = 0.9·e + x would take quadratic time if every step rescaled every term.
            self._make_room(source, 1)
            self._page.columns[self._column + self._length] = -1 if self._length else 0
            self._page.values[self._column + self._length] = factor / divisor if self._length else 0.0
            self._resize(self._length + 1)
            finite = True
        else:
            self._share(source)
            self._open(source._length + 2, page.columns[source._column - 1] + 1)
            page = self._page
            source._write(page.columns, page.values, self._column, factor)
            finite = True
            for position in range(self._column, self._column + self._length):
                page.values[position] /= divisor
                finite = finite and math.isfinite(page.values[position])
        self._constant = source._constant * factor / divisor
        if not (finite and math.isfinite(self._constant)):
            raise messages.overflow()

    def _append_to(self, rows: Rows, lower: float, upper: float, sense: int) -> int:
        """Adds the terms, without the constant, as the next row. Returns its number."""
        begin = rows.reserve(1, self._length)
        self._write(rows.index_view, rows.value_view, begin, 1.0)
        end = sparse_rows.canonicalize(rows.index_view, rows.value_view, begin, begin + self._length)
        if end < 0:
            raise messages.overflow()
        return rows.close(end, lower, upper, sense)

    def _load(self, store: Store, columns: Indices, values: Floats, constant: float) -> None:
        """Becomes Σ values·x[columns] + constant."""
        length = len(columns)
        if length <= 1:
            self._set(store, length, int(columns[0]) if length else 0, float(values[0]) if length else 0.0, constant)
            return
        self._set(store, length, 0, 0.0, constant)
        self._open(length + 2, 0)
        page, start = self._page, self._column
        if not vectors.loop_pays(length):
            np.asarray(page.columns)[start : start + length] = columns
            np.asarray(page.values)[start : start + length] = values
            return
        index, value = vectors.integers(columns), vectors.reals(values)
        for entry in range(min(length, value.count)):
            page.columns[start + entry] = vectors.integer(index, entry)
            page.values[start + entry] = vectors.real(value, entry)

    def _terms(self) -> tuple[Indices, Floats]:
        """The columns in increasing order, and their nonzero coefficients, in new arrays."""
        columns = np.empty(self._length, dtype=np.int32)
        values = np.empty(self._length)
        column_view, value_view = columns, values
        self._write(column_view, value_view, 0, 1.0)
        end = sparse_rows.canonicalize(column_view, value_view, 0, self._length)
        if end < 0:
            raise messages.overflow()
        return columns[:end], values[:end]
