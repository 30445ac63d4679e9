"""The matrix [A I], from whose columns a basis is drawn."""

from __future__ import annotations

from typing import TYPE_CHECKING

from linform.backends.simplex._linalg import raw
from linform.backends.simplex._linalg.sparse import Vector

if TYPE_CHECKING:
    from linform.transforms._types import Floats, Indices


class Matrix:
    """Stored by columns. Variable j is column j of A, and variable `columns` + i is the logical of row i."""

    def __init__(self, rows: int, columns: int, nonzeros: int) -> None:
        self.owner: list[bytearray] = []
        self.rows = rows
        self.columns = columns
        self.size = rows + columns
        self.nonzeros = nonzeros
        self.start = raw.ints(self.owner, self.size + 2)
        self.index = raw.ints(self.owner, nonzeros + rows)
        self.value = raw.reals(self.owner, nonzeros + rows)

    def load(self, row_start: Indices, row_index: Indices, row_value: Floats) -> None:
        """Takes the unscaled A by rows."""
        start, index, value = self.start, self.index, self.value
        for k in range(self.nonzeros):
            if not 0 <= row_index[k] < self.columns:
                raise ValueError("the matrix has an entry outside its columns")
            start[row_index[k] + 2] += 1
        for j in range(self.columns):
            start[j + 2] += start[j + 1]
        for i in range(self.rows):
            if not 0 <= row_start[i] <= row_start[i + 1] <= self.nonzeros:
                raise ValueError("the rows of the matrix are out of order")
            for k in range(row_start[i], row_start[i + 1]):
                place = start[row_index[k] + 1]
                start[row_index[k] + 1] = place + 1
                index[place] = i
                value[place] = row_value[k]
        for i in range(self.rows):
            start[self.columns + i + 1] = self.nonzeros + i + 1
            index[self.nonzeros + i] = i
            value[self.nonzeros + i] = 1.0

    def unpack(self, variable: int, target: Vector) -> None:
        """Sets `target` to a variable's column."""
        target.clear()
        first = self.start[variable]
        target.count = self.start[variable + 1] - first
        for k in range(target.count):
            target.index[k] = self.index[first + k]
            target.value[self.index[first + k]] = self.value[first + k]

    def add_column(self, variable: int, multiple: float, target: raw.Reals) -> None:
        index, value = self.index, self.value
        for k in range(self.start[variable], self.start[variable + 1]):
            target[index[k]] += multiple * value[k]

    def dot(self, variable: int, dense: raw.Reals) -> float:
        index, value = self.index, self.value
        total = 0.0
        for k in range(self.start[variable], self.start[variable + 1]):
            total += dense[index[k]] * value[k]
        return total

    def absolute_dot(self, variable: int, dense: raw.Reals) -> float:
        """The sum of the sizes of the terms of `dot`, to which its rounding error is proportional."""
        index, value = self.index, self.value
        total = 0.0
        for k in range(self.start[variable], self.start[variable + 1]):
            total += abs(dense[index[k]] * value[k])
        return total
