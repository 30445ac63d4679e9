"""`X[i, j]` and `ship[plant, city]`, which plain Python loops call a million times."""

from __future__ import annotations

from typing import Any

from linform._algebra.operations import terms as algebra
from linform._algebra.operations.operands import layout_with
from linform._algebra.scalars import expression
from linform._storage import vectors
from linform._storage.store import Store

# No axis is this long, and an integer in between fits a C index.
LEAST_INDEX, GREATEST_INDEX = -(2**31), 2**31
# What all vectors share in place of a dict each, since they have no rows to remember.
NO_ROWS: dict[Any, Any] = {}


class Lookup:
    """Finds one variable of an array by its whole position or label, and leaves any other key to `_select`."""

    def _prepare(self, layout: Any, store: Store, columns: Any, shape: tuple[int, ...]) -> None:
        """An array by label has the shape ()."""
        self._set(layout, store, columns, shape)

    def _set(self, layout: Any, store: Store, columns: Any, shape: tuple[int, ...]) -> None:
        self._layout: Any = layout
        self._store = store
        self._columns: Any = columns
        self._column_vector = vectors.integers(columns)
        self._lengths = shape
        # By label: each label's place, once a first look-up has needed it. By shape: the rows X[i] made so far.
        self._known: dict[Any, Any] = NO_ROWS if len(shape) == 1 else {}
        self._row_layout: Any = None

    def _flat(self) -> Any:
        return algebra.of_columns(self._columns)

    def _place(self, key: Any) -> int:
        """The flat place of one element; −1 if the key is anything else."""
        lengths = self._lengths
        if len(lengths) == 0:
            try:
                return self._known.get(key, -1)  # type: ignore[no-any-return]
            except TypeError:
                return -1
        if type(key) is not tuple:
            return position(key, lengths[0]) if len(lengths) == 1 else -1
        parts = key
        if len(parts) != len(lengths):
            return -1
        place = 0
        for axis in range(len(lengths)):
            length = lengths[axis]
            offset = position(parts[axis], length)
            if offset < 0:
                return -1
            place = place * length + offset
        return place

    def __getitem__(self, key: Any) -> Any:
        place = self._place(key)
        if place >= 0:
            return expression.variable_at(self._store, vectors.integer(self._column_vector, place))
        if type(key) is not int or len(self._lengths) < 2:
            return self._select(key)
        row = self._known.get(key)
        if row is None:
            row = self._known[key] = self._row(key)
        return row

    def _row(self, key: int) -> Any:
        """X[i], which is one run of the columns."""
        offset = position(key, self._lengths[0])
        if offset < 0:
            return self._select(key)
        size = self._column_vector.count // self._lengths[0]
        if self._row_layout is None:
            self._row_layout = layout_with(self._lengths[1:], size)
        row, columns = type(self).__new__(type(self)), self._columns[offset * size : (offset + 1) * size]
        row._set(self._row_layout, self._store, columns, self._row_layout.shape)
        return row

    def _select(self, key: Any) -> Any:
        raise NotImplementedError


def position(index: Any, length: int) -> int:
    """Where a Python integer points on an axis; −1 if outside, or for any other index."""
    if type(index) is not int or not LEAST_INDEX < index < GREATEST_INDEX:
        return -1
    offset: int = index
    if offset < 0:
        offset += length
    return offset if 0 <= offset < length else -1
