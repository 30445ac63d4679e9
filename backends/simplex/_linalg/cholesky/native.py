"""Views of NumPy arrays, and the BLAS routines on them, as the interpreter runs them.

Compiled modules take `native_inline.pxd` under this module's name. There a view is a C pointer, which must not outlive
its array, and the routines are those of SciPy's BLAS. A block is stored by columns that lie `stride` apart.

A module that says `with cython.nogil` imports `cython` only under TYPE_CHECKING, which is enough for Cython to release
the GIL. At run time it takes this module under that name.
"""

from __future__ import annotations

import contextlib
import math
from typing import TYPE_CHECKING, Any, cast

import numpy as np

if TYPE_CHECKING:
    from linform.backends.simplex._linalg.raw import Ints, Reals
    from linform.transforms._types import Floats, Indices, Integers

nogil = contextlib.nullcontext()
sqrt, pow = math.sqrt, math.pow
whole = int


def reals(array: Floats) -> Reals:
    return cast("Reals", array.data)


def ints(array: Indices) -> Ints:
    return array.data


def longs(array: Integers) -> Ints:
    return array.data


def reals_from(view: Reals, first: int) -> Reals:
    return view[first:]


def ints_from(view: Ints, first: int) -> Ints:
    return view[first:]


def clear(view: Any, count: int) -> None:
    view[:count] = memoryview(bytes(8 * count)).cast("d")


def flush_tiny() -> int:
    """Makes this thread round subnormal results to zero, where they would be slow. Returns the mode to restore."""
    return 0


def restore_mode(mode: int) -> None:
    """Undoes `flush_tiny`."""


def load_blas() -> None:
    """Must come before this module's first use of the routines below."""


def _block(view: Reals, rows: int, columns: int, stride: int) -> Floats:
    return np.ndarray((rows, columns), np.float64, np.asarray(view), strides=(8, 8 * stride))


def gemm(
    rows: int, columns: int, width: int, alpha: float, a: Reals, b: Reals, stride: int, beta: float, c: Reals, step: int
) -> None:
    """C = αABᵀ + βC, for β of 0 or 1. The stride of C is `step`."""
    target = _block(c, rows, columns, step)
    product = alpha * _block(a, rows, width, stride) @ _block(b, columns, width, stride).T
    target[:] = target + product if beta else product


def syrk(rows: int, width: int, alpha: float, a: Reals, stride: int, beta: float, c: Reals, step: int) -> None:
    """C = αAAᵀ + βC, of which only the lower triangle is to be read."""
    gemm(rows, rows, width, alpha, a, a, stride, beta, c, step)


def trsm(rows: int, width: int, triangle: Reals, b: Reals, stride: int) -> None:
    """B = BL⁻ᵀ."""
    from scipy.linalg import solve_triangular

    target = _block(b, rows, width, stride)
    target[:] = solve_triangular(_block(triangle, width, width, stride), target.T, lower=True, check_finite=False).T


def gemv(transposed: bool, rows: int, width: int, a: Reals, stride: int, x: Reals, y: Reals) -> None:
    """y = y − Ax, or y = y − Aᵀx."""
    matrix = _block(a, rows, width, stride).T if transposed else _block(a, rows, width, stride)
    np.asarray(y)[: matrix.shape[0]] -= matrix @ np.asarray(x)[: matrix.shape[1]]


def trsv(transposed: bool, width: int, triangle: Reals, stride: int, x: Reals) -> None:
    """x = L⁻¹x, or x = L⁻ᵀx."""
    from scipy.linalg import solve_triangular

    target, matrix = np.asarray(x)[:width], _block(triangle, width, width, stride)
    target[:] = solve_triangular(matrix, target, trans=int(transposed), lower=True, check_finite=False)
