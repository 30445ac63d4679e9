"""A form that came from a file."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Self

import numpy as np

from linform.transforms._forms import General
from linform.transforms._names import Names
from linform.transforms._objectives import Objective
from linform.transforms._types import Sparse


class Definition(NamedTuple):
    """One of Gurobi's general constraints: a column equals the MAX, MIN or ABS of columns and numbers."""

    name: str | None
    column: str
    function: str
    arguments: list[str | float]


class NamedForm(General):
    """An LP.General with the names that its file gives.

    Attributes:
        name: The problem's name.
        column_names: The name of each column.
        row_names: The name of each row; None where the file gives none.
    """

    name: str
    column_names: tuple[str, ...]
    row_names: tuple[str | None, ...]
    # The objectives after the first. Like discrete structure, they are only on a form that users do not hold.
    _later: tuple[Objective, ...] = ()
    # Only `lf.read` is given a form with these, since only a model can state them.
    _definitions: tuple[Definition, ...] = ()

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
        columns, rows = tuple(columns), tuple(rows)
        return cls._trusted(
            name=name, column_names=columns, row_names=rows, _names=Names(columns, rows), A=matrix, **fields
        )
