"""Algebra on many expressions at once, held as the rows of a sparse matrix with a constant each.

Every function takes and gives rows in SciPy's canonical format: sorted by column, with no repeats; and with no zeros.
None changes its arguments, or takes time in proportion to the number of columns, so a small array stays cheap.
Values or constants that are all the same, as those of variables are, take no memory: they are a broadcast number.
"""

from __future__ import annotations

import struct
from collections.abc import Sequence
from typing import Any

import numpy as np
import scipy.sparse

from linform._algebra import messages
from linform._algebra.collection import Terms
from linform._algebra.layouts.layout import require_room
from linform._algebra.operations import kernels
from linform.transforms._types import Floats, Indices, Sparse

NO_COLUMNS, NO_VALUES = np.empty(0, dtype=np.int32), np.empty(0)
# Constant vectors shorter than this are made once and shared, since making one takes longer than using it.
SHARED_BELOW = 64
# Terms(...) runs a Python function, and this does not.
new_tuple: Any = tuple.__new__
pack_float = struct.Struct("d").pack


def uniform(number: Any, count: int, dtype: type = np.float64) -> Any:
    """np.broadcast_to(number, count), in a tenth of its time."""
    data = pack_float(number) if dtype is np.float64 else np.array(number, dtype).tobytes()
    return np.ndarray((count,), dtype, data, 0, (0,))


ZEROS = tuple(uniform(0.0, count) for count in range(SHARED_BELOW))
ONES = tuple(uniform(1.0, count) for count in range(SHARED_BELOW))
COUNTING = tuple(np.frombuffer(np.arange(count, dtype=np.int32).tobytes(), np.int32) for count in range(SHARED_BELOW))


def zeros(count: int) -> Any:
    return ZEROS[count] if count < len(ZEROS) else uniform(0.0, count)


def are_zero(numbers: Floats) -> bool:
    return (len(numbers) < len(ZEROS) and numbers is ZEROS[len(numbers)]) or kernels.all_zero(numbers)


def counting(count: int) -> Any:
    """The numbers below `count`, not to be changed."""
    return COUNTING[count] if count < len(COUNTING) else kernels.consecutive(0, count)


def is_uniform(numbers: Any) -> bool:
    return bool(numbers.strides[0] == 0 and len(numbers))


def distinct(numbers: Any) -> Any:
    """Enough of the numbers to test them all."""
    return numbers[:1] if is_uniform(numbers) else numbers


def picked(numbers: Floats, places: Any) -> Floats:
    return uniform(numbers.item(0), len(places)) if is_uniform(numbers) else numbers[places]  # type: ignore[no-any-return]


def computed(operation: np.ufunc, left: Floats, right: Floats) -> Any:
    """The operation on two arrays of one length, never with −0 from two uniform ones. It may be infinite."""
    if is_uniform(left) and is_uniform(right):
        number = kernels.by_number(operation, left.item(0), right.item(0))
        return uniform(number, len(left)) if number else zeros(len(left))
    return kernels.by_entry(operation, left, right)


def _terms(start: Indices, columns: Indices, values: Floats, constants: Floats) -> Terms:
    return new_tuple(Terms, (start, columns, values, constants))  # type: ignore[no-any-return]


def of_numbers(constants: Floats) -> Terms:
    return _terms(np.zeros(len(constants) + 1, np.int32), NO_COLUMNS, NO_VALUES, constants)


def of_row(columns: Indices, values: Floats, constant: float) -> Terms:
    return _terms(np.array([0, len(columns)], np.int32), columns, values, np.array([constant]))


def of_columns(columns: Indices) -> Terms:
    count = len(columns)
    return _terms(counting(count + 1), columns, ONES[count] if count < len(ONES) else uniform(1.0, count), zeros(count))


def lengths(terms: Terms) -> Indices:
    return terms.start[1:] - terms.start[: len(terms.start) - 1]


def is_single(terms: Terms) -> bool:
    """Whether every row has exactly one term."""
    return len(terms.columns) == len(terms.constants) and kernels.increasing(terms.start)


def starts(counts: Any) -> Indices:
    """Where each run of these lengths begins, and where the last one ends."""
    require_room(int(counts.sum(dtype=np.int64)))
    start = np.zeros(len(counts) + 1, dtype=np.int32)
    np.cumsum(counts, out=start[1:])
    return start


def runs(firsts: Any, counts: Any) -> tuple[Indices, Indices]:
    """The ranges of `counts[i]` numbers from `firsts[i]`, end to end; and where each begins."""
    start = starts(counts)
    numbers = np.repeat((firsts - start[: len(counts)]).astype(np.int32, copy=False), counts)
    numbers += np.arange(len(numbers), dtype=np.int32)
    return numbers, start


def take(terms: Terms, rows: Any) -> Terms:
    """These rows, which may repeat."""
    constants = (
        zeros(len(rows)) if is_uniform(terms.constants) and are_zero(terms.constants) else picked(terms.constants, rows)
    )
    if not len(terms.columns):
        return of_numbers(constants)
    rows = np.asarray(rows)
    values = None if is_uniform(terms.values) else terms.values
    start, columns, values = kernels.taken(terms.start, terms.columns, values, rows)
    return _terms(start, columns, picked(terms.values, columns) if values is None else values, constants)


def concatenate(parts: Sequence[Terms]) -> Terms:
    start = starts(np.concatenate([lengths(part) for part in parts]))
    constants = np.concatenate([part.constants for part in parts])
    filled = [part for part in parts if len(part.columns)] or parts[:1]
    if len(filled) == 1:
        return Terms(start, filled[0].columns, filled[0].values, constants)
    _, columns, values, _ = zip(*filled, strict=True)
    return Terms(start, np.concatenate(columns), np.concatenate(values), constants)


def interleave(parts: Sequence[Terms]) -> Terms:
    """The first row of each part, then the second of each, and so on."""
    joined = concatenate(parts)
    return take(joined, np.arange(len(joined.constants)).reshape(len(parts), -1).T.ravel())


def negate(terms: Terms) -> Terms:
    start, columns, values, constants = terms
    values = computed(np.subtract, zeros(len(values)), values)
    return _terms(start, columns, values, computed(np.subtract, zeros(len(constants)), constants))


def add(left: Terms, right: Terms, operation: np.ufunc = np.add) -> Terms:
    """Row by row; `operation` is np.add or np.subtract."""
    constants = left.constants
    if constants is not right.constants or not are_zero(constants):
        constants = _finite(computed(operation, constants, right.constants))
    if not len(right.columns):
        start, columns, values, _ = left
    elif not len(left.columns):
        start, columns, values, _ = right if operation is np.add else negate(right)
    else:
        start, columns, values = kernels.merged(left, right, 1.0 if operation is np.add else -1.0)
        _finite(values)
    return _terms(start, columns, values, constants)


def scale(terms: Terms, factors: Floats, operation: np.ufunc = np.multiply) -> Terms:
    """Each row by its factor; `operation` is np.multiply or np.divide."""
    start, columns, values, constants = terms
    if operation is np.multiply and _are_few_variables(start, values, len(factors)):
        values = factors.copy()
    elif is_uniform(factors) and is_uniform(values):
        values = uniform(kernels.by_number(operation, values.item(0), factors.item(0)), len(values))
    else:
        values = kernels.by_row(operation, start, values, factors)
    if are_zero(constants):
        return _checked(start, columns, values, zeros(len(factors)))
    return _checked(start, columns, values, _finite(computed(operation, constants, factors)))


def _are_few_variables(start: Indices, values: Floats, count: int) -> bool:
    """Whether these are the shared vectors of `count` rows that each hold one variable once."""
    return count + 1 < len(COUNTING) and start is COUNTING[count + 1] and values is ONES[count]


def sum_runs(terms: Terms, count: int) -> Terms:
    """The sums of `count` runs of rows, all of one length."""
    start, columns, values, constants = terms
    length = len(constants) // count if count else 0
    if not length:
        return of_numbers(np.zeros(count))
    if are_zero(constants):
        constants = zeros(count)
    else:
        with np.errstate(over="ignore", invalid="ignore"):
            constants = _finite(constants.reshape(count, length).sum(axis=1))
    return canonicalize(start[::length].copy(), columns, values, constants)


def sum_groups(terms: Terms, groups: Any, count: int) -> Terms:
    """The sum of the rows in each of `count` groups."""
    constants = zeros(count)
    if not are_zero(terms.constants):
        constants = _finite(np.bincount(groups, terms.constants, count).astype(np.float64, copy=False))
    values = None if is_uniform(terms.values) else terms.values
    start, columns, values = kernels.regrouped(terms.start, terms.columns, values, groups, count)
    return canonicalize(start, columns, terms.values if values is None else values, constants)


def multiply(matrix: Sparse, terms: Terms) -> Terms:
    """matrix @ rows, for a CSR matrix of finite numbers."""
    require_room(matrix.nnz)
    constants = _finite(matrix @ terms.constants)
    if is_single(terms):
        with np.errstate(over="ignore"):
            values = _finite(matrix.data * picked(terms.values, matrix.indices))
        return canonicalize(matrix.indptr.astype(np.int32), terms.columns[matrix.indices], values, constants)
    # SciPy's product needs room for every column, so those in use are numbered afresh.
    used, columns = np.unique(terms.columns, return_inverse=True)
    product = matrix @ scipy.sparse.csr_array((terms.values, columns, terms.start), (len(terms.constants), len(used)))
    require_room(product.nnz)
    return canonicalize(product.indptr.astype(np.int32), used[product.indices], _finite(product.data), constants)


def sparse_rows(dense: Any) -> Sparse:
    """Several times as fast as SciPy's conversion, which goes through coordinates."""
    nonzero = dense != 0
    columns = np.broadcast_to(np.arange(dense.shape[1], dtype=np.int32), dense.shape)[nonzero]
    return scipy.sparse.csr_array((dense[nonzero], columns, starts(nonzero.sum(axis=1))), dense.shape)


def canonicalize(start: Indices, columns: Indices, values: Floats, constants: Floats) -> Terms:
    """Rows with their terms in any order, in canonical format."""
    if not kernels.all_rising(start, columns):
        start, columns, values = kernels.ordered(start, columns, values)
    return _checked(start, columns, values, constants)


def _checked(start: Indices, columns: Indices, values: Floats, constants: Floats) -> Terms:
    """Refuses values that have overflowed, and drops those that are zero."""
    if kernels.all_regular(values):
        return _terms(start, columns, values, constants)
    kept = _finite(values) != 0
    return _terms(starts(kept)[start], columns[kept], values[kept], constants)


def _finite(values: Any) -> Floats:
    if not kernels.all_finite(values):
        raise messages.overflow()
    return values  # type: ignore[no-any-return]
