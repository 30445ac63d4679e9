"""A form that came from a file."""

from collections.abc import Sequence
from typing import Any, Self

import numpy as np

from linform.transforms._forms import General, Names
from linform.transforms._types import Sparse


class FileNames(Names):
    def __init__(self, columns: Sequence[str], rows: Sequence[str | None]) -> None:
        self.columns = columns
        self.rows = rows

    def column(self, index: int) -> str:
        return self.columns[index]

    def row(self, index: int) -> str:
        return self.rows[index] or super().row(index)


class NamedForm(General):
    """An LP.General with the names that its file gives: `name`, `column_names` and `row_names`.

    A row that the file leaves unnamed has the name None.
    """

    name: str
    column_names: tuple[str, ...]
    row_names: tuple[str | None, ...]

    @classmethod
    def _assemble(
        cls, name: str, columns: Sequence[str], rows: Sequence[str | None], matrix: Sparse, **fields: Any
    ) -> Self:
        matrix.indices, matrix.indptr = (
            array.astype(np.int32, copy=False) for array in (matrix.indices, matrix.indptr)
        )
        for value in (*fields.values(), matrix.data, matrix.indices, matrix.indptr):
            if isinstance(value, np.ndarray):
                value.flags.writeable = False
        names = FileNames(tuple(columns), tuple(rows))
        return cls._trusted(
            name=name, column_names=names.columns, row_names=names.rows, _names=names, A=matrix, **fields
        )
