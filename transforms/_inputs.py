"""Turns the matrices and vectors that users give into the checked, read-only fields of a form."""

import numbers
from typing import Any, TypeVar

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from linform.transforms._errors import InvalidTypeError, InvalidValueError
from linform.transforms._types import Floats, Mask, Sparse

Array = TypeVar("Array", bound=NDArray[Any])
LARGEST_INDEX = np.iinfo(np.int32).max


def frozen(array: Array) -> Array:
    array.setflags(write=False)
    return array


def canonical(matrix: Sparse) -> Sparse:
    """The matrix as a form holds it. It takes over the argument's memory, so the caller must own that."""
    matrix = scipy.sparse.csr_array(matrix, dtype=np.float64)
    if max(matrix.nnz, *matrix.shape) > LARGEST_INDEX:
        raise InvalidValueError(
            f"A has shape {matrix.shape} and {matrix.nnz} nonzeros, but each may be at most {LARGEST_INDEX}."
        )
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    matrix.data = frozen(np.ascontiguousarray(matrix.data))
    matrix.indices = frozen(np.ascontiguousarray(matrix.indices, dtype=np.int32))
    matrix.indptr = frozen(np.ascontiguousarray(matrix.indptr, dtype=np.int32))
    return matrix


def real_array(name: str, values: Any) -> Floats:
    """A copy of `values` in double precision. NumPy alone would read text as numbers and drop imaginary parts."""
    if np.ma.is_masked(values):
        raise InvalidValueError(f"{name} has masked entries. Fill them first, with {name}.filled(value).")
    try:
        array = np.asarray(values.toarray() if scipy.sparse.issparse(values) else values)
    except ValueError as error:
        raise InvalidValueError(f"{name} is ragged. Give every row the same length.") from error
    if array.dtype.kind not in "biuf":
        for item in array.ravel().tolist():
            if not isinstance(item, numbers.Number | np.bool_) or isinstance(item, complex):
                repair = " For no bound, use math.inf or -math.inf." if item is None and name.endswith("b") else ""
                raise InvalidTypeError(f"{name} must hold real numbers, but it holds {item!r}.{repair}")
    try:
        return np.array(array, dtype=np.float64, order="C")
    except OverflowError as error:
        raise InvalidValueError(f"{name} holds a number too large for double precision. Change its units.") from error


def costs(values: Any) -> Floats:
    array = real_array("c", values)
    if array.ndim != 1:
        raise InvalidValueError(
            f"c must be a vector with one cost for each column, but it has shape {array.shape}. Use np.ravel(c)."
        )
    return vector("c", array, len(array), "column")


def matrix(values: Any, columns: int) -> Sparse:
    if scipy.sparse.issparse(values):
        if values.dtype.kind not in "biuf":
            raise InvalidTypeError(f"A must hold real numbers, but its type is {values.dtype}.")
        given = values
    else:
        given = real_array("A", [] if values is None else values)
        if given.shape == (0,):
            given = given.reshape(0, columns)
    if given.ndim != 2:
        raise InvalidValueError(f"A must be a matrix, but it has shape {given.shape}. Write a single row as [[1, 2]].")
    if given.shape[1] != columns:
        repair = "Transpose A." if given.shape[0] == columns else "Give one cost for each column."
        raise InvalidValueError(f"A has {given.shape[1]} columns, but c has {columns} entries. {repair}")
    try:
        # SciPy trusts the indices of a compressed matrix, and so does all our compiled code.
        if getattr(given, "format", None) in ("csr", "csc"):
            given.copy().check_format(full_check=True)
        result = canonical(scipy.sparse.csr_array(given.astype(np.float64), copy=True))
    except ValueError as error:
        raise InvalidValueError(f"A is not a valid sparse matrix: {error}") from error
    for entry in np.flatnonzero(~np.isfinite(result.data))[:1]:
        row = np.searchsorted(result.indptr, entry, side="right") - 1
        raise InvalidValueError(
            f"A[{row}, {result.indices[entry]}] is {result.data[entry]}, but a coefficient must be finite. "
            "Look for a missing value in the data."
        )
    return result


def vector(name: str, values: Any, size: int, each: str, *, absent: float | None = None) -> Floats:
    """One number for each row or column, or one for all. `absent` is the infinity that means "no bound"."""
    array = real_array(name, absent if values is None and absent is not None else values)
    if array.shape not in ((), (size,)):
        repair = f"Use np.ravel({name})." if array.size == size else "Give that many, or a single number for all."
        raise InvalidValueError(f"{name} has shape {array.shape}, but A has {size} {each}s. {repair}")
    bad = ~np.isfinite(array) if absent is None else ~np.isfinite(array) & (array != absent)
    for index in np.flatnonzero(bad)[:1]:
        where = f"{name}[{index}]" if array.ndim else name
        rule = "it must be finite" if absent is None else f"it must be finite, or {absent} for no bound"
        raise InvalidValueError(f"{where} is {array.flat[index]}, but {rule}. Look for a missing value in the data.")
    return frozen(array if array.ndim else np.full(size, array))


def mask(values: Any, size: int) -> Mask:
    repair = "Give True or False for each column, not the positions of the integer columns."
    array = real_array("integer", False if values is None else values)
    if array.shape not in ((), (size,)):
        raise InvalidValueError(f"integer has shape {array.shape}, but A has {size} columns. {repair}")
    for index in np.flatnonzero((array != 0) & (array != 1))[:1]:
        raise InvalidValueError(f"integer holds {array.flat[index]:g}. {repair}")
    return frozen(np.broadcast_to(array == 1, size).copy())


def constant(value: Any) -> float:
    array = real_array("offset", value)
    if array.ndim or not np.isfinite(array):
        raise InvalidValueError(f"offset must be one finite number, but it is {value!r}.")
    return float(array)


def flag(name: str, value: Any) -> bool:
    if not isinstance(value, numbers.Integral | np.bool_) or value not in (0, 1):
        raise InvalidTypeError(f"{name} must be True or False, but it is {value!r}.")
    return bool(value)
