"""The three matrix forms.

A form is immutable, and its arrays are read-only. `A` is a CSR array with int32 indices, sorted within each row,
with no duplicates and no stored zeros. No field holds NaN, and only bounds are infinite.
"""

from __future__ import annotations

from typing import Any, Self, TypeAlias

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

from linform.transforms._step import Step
from linform.transforms._types import Floats, Mask, Sparse


class Names:
    """How messages refer to the rows and columns of a form. A model supplies its users' names instead."""

    def column(self, index: int) -> str:
        return f"x[{index}]"

    def row(self, index: int) -> str:
        return f"row {index}"


class Form:
    """What the three forms share."""

    c: Floats
    A: Sparse
    integer: Mask
    offset: float
    # The rewrites that led from the model to this form, oldest first.
    _steps: tuple[Step, ...] = ()
    _names: Names = Names()

    @classmethod
    def _trusted(cls, **fields: Any) -> Self:
        """Builds a form from fields that already keep this module's rules, without copying or checking them."""
        form = object.__new__(cls)
        form.__dict__.update(fields)
        return form

    def recover(self, x: ArrayLike) -> Floats:
        """Maps a point of this form to the model's variables, in creation order."""
        point = np.asarray(x, dtype=np.float64)
        for step in reversed(self._steps):
            point = step.recover_point(point)
        return point


class General(Form):
    """Minimise or maximise cᵀx + offset subject to row_lb ≤ Ax ≤ row_ub and lb ≤ x ≤ ub."""

    row_lb: Floats
    row_ub: Floats
    lb: Floats
    ub: Floats
    maximize: bool

    def __init__(
        self,
        c: ArrayLike,
        A: ArrayLike | Sparse,
        row_lb: ArrayLike = -np.inf,
        row_ub: ArrayLike = np.inf,
        lb: ArrayLike = -np.inf,
        ub: ArrayLike = np.inf,
        integer: ArrayLike = False,
        offset: float = 0.0,
        maximize: bool = False,
    ) -> None:
        matrix = scipy.sparse.csr_array(A, dtype=np.float64, copy=True)
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
        matrix.indices, matrix.indptr = matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32)
        rows, columns = matrix.shape
        self.__dict__.update(
            c=_vector(c, columns),
            A=matrix,
            row_lb=_vector(row_lb, rows),
            row_ub=_vector(row_ub, rows),
            lb=_vector(lb, columns),
            ub=_vector(ub, columns),
            integer=_vector(integer, columns, np.bool_),
            offset=float(offset),
            maximize=bool(maximize),
        )


class Standard(Form):
    """Minimise cᵀx + offset subject to Ax = b and x ≥ 0."""

    b: Floats


class Inequality(Form):
    """Minimise cᵀx + offset subject to Ax ≤ b."""

    b: Floats


def _vector(values: ArrayLike, size: int, dtype: type = np.float64) -> Any:
    vector: Any = np.broadcast_to(np.asarray(values, dtype=dtype), size).copy()
    vector.flags.writeable = False
    return vector


class LP:
    """The matrix forms: LP.General, LP.Standard and LP.Inequality."""

    General: TypeAlias = General
    Standard: TypeAlias = Standard
    Inequality: TypeAlias = Inequality
