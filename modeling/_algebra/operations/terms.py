"""Algebra on many expressions at once, held as the rows of a sparse matrix with a constant each.

Every function takes and gives rows in SciPy's canonical format: sorted by column, with no repeats; and with no zeros.
None changes its arguments, or takes time in proportion to the number of columns, so a small array stays cheap.
Values or constants that are all the same, as those of variables are, take no memory: they are a broadcast number.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import scipy.sparse

from linform._algebra import messages
from linform._algebra.collection import Terms
from linform._algebra.layouts.codes import pattern_of
from linform._algebra.layouts.layout import require_room
from linform._storage.sparse_rows import LARGEST_COUNT
from linform.transforms._types import Floats, Indices, Sparse

NO_COLUMNS, NO_VALUES = np.empty(0, dtype=np.int32), np.empty(0)
# Taking fewer than one row in this many does not repay a look at all of them.
FEW_ROWS = 4


def uniform(number: Any, count: int, dtype: type = np.float64) -> Any:
    """np.broadcast_to(number, count), in a tenth of its time."""
    return np.ndarray((count,), dtype, np.array(number, dtype).tobytes(), strides=(0,))


def is_uniform(numbers: Any) -> bool:
    return bool(numbers.strides == (0,) and len(numbers))


def distinct(numbers: Any) -> Any:
    """Enough of the numbers to test them all."""
    return numbers[:1] if is_uniform(numbers) else numbers


def picked(numbers: Floats, places: Any) -> Floats:
    return uniform(numbers[0], len(places)) if is_uniform(numbers) else numbers[places]  # type: ignore[no-any-return]


def computed(operation: np.ufunc, left: Floats, right: Floats) -> Floats:
    """The operation on two arrays of one length, never with −0 from two uniform ones. It may be infinite."""
    with np.errstate(over="ignore"):
        if is_uniform(left) and is_uniform(right):
            return uniform(operation(left[0], right[0]) + 0.0, len(left))  # type: ignore[no-any-return]
        return operation(left, right)  # type: ignore[no-any-return]


def of_numbers(constants: Floats) -> Terms:
    return Terms(np.zeros(len(constants) + 1, dtype=np.int32), NO_COLUMNS, NO_VALUES, constants)


def of_row(columns: Indices, values: Floats, constant: float) -> Terms:
    return Terms(np.array([0, len(columns)], dtype=np.int32), columns, values, np.array([constant]))


def of_columns(columns: Indices) -> Terms:
    count = len(columns)
    return Terms(np.arange(count + 1, dtype=np.int32), columns, uniform(1.0, count), uniform(0.0, count))


def lengths(terms: Terms) -> Indices:
    return terms.start[1:] - terms.start[:-1]


def is_single(terms: Terms) -> bool:
    """Whether every row has exactly one term."""
    return len(terms.columns) == len(terms.constants) and bool((terms.start[1:] > terms.start[:-1]).all())


def starts(counts: Any) -> Indices:
    """Where each run of these lengths begins, and where the last one ends."""
    require_room(int(counts.sum(dtype=np.int64)))
    start = np.zeros(len(counts) + 1, dtype=np.int32)
    np.cumsum(counts, out=start[1:])
    return start


def runs(firsts: Any, counts: Any) -> tuple[Indices, Indices]:
    """The ranges of `counts[i]` numbers from `firsts[i]`, end to end; and where each begins."""
    start = starts(counts)
    numbers = np.repeat((firsts - start[:-1]).astype(np.int32, copy=False), counts)
    numbers += np.arange(len(numbers), dtype=np.int32)
    return numbers, start


def take(terms: Terms, rows: Any) -> Terms:
    """These rows, which may repeat."""
    constants = picked(terms.constants, rows)
    if not len(terms.columns):
        return of_numbers(constants)
    if len(rows) * FEW_ROWS >= len(terms.constants) and is_single(terms):
        return Terms(
            np.arange(len(rows) + 1, dtype=np.int32), terms.columns[rows], picked(terms.values, rows), constants
        )
    firsts = terms.start[rows]
    entries, start = runs(firsts, terms.start[1:][rows] - firsts)
    return Terms(start, terms.columns[entries], picked(terms.values, entries), constants)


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
    values, constants = (computed(np.subtract, uniform(0.0, len(part)), part) for part in terms[2:])
    return Terms(terms.start, terms.columns, values, constants)


def add(left: Terms, right: Terms, operation: np.ufunc = np.add) -> Terms:
    """Row by row; `operation` is np.add or np.subtract."""
    constants = _finite(computed(operation, left.constants, right.constants))
    if not len(right.columns):
        return Terms(left.start, left.columns, left.values, constants)
    if not len(left.columns):
        return (right if operation is np.add else negate(right))._replace(constants=constants)
    require_room(len(left.columns) + len(right.columns))
    if is_single(left) and is_single(right):
        return _paired(left, right if operation is np.add else negate(right), constants)
    matrix = _matrix(left) + _matrix(right) if operation is np.add else _matrix(left) - _matrix(right)
    return _of_matrix(matrix, constants)


def _paired(left: Terms, right: Terms, constants: Floats) -> Terms:
    """The sums of single terms, as in x − y."""
    if left.columns[0] > right.columns[0]:
        left, right = right, left
    count = 2 * len(constants)
    columns, values = np.empty(count, dtype=np.int32), np.empty(count)
    columns[::2], columns[1::2], values[::2], values[1::2] = left.columns, right.columns, left.values, right.values
    terms = Terms(np.arange(0, count + 1, 2, dtype=np.int32), columns, values, constants)
    return terms if (left.columns < right.columns).all() else canonicalize(*terms)


def scale(terms: Terms, factors: Floats, operation: np.ufunc = np.multiply) -> Terms:
    """Each row by its factor; `operation` is np.multiply or np.divide."""
    if is_uniform(factors):
        spread = uniform(factors[0], len(terms.values))
    else:
        spread = factors if is_single(terms) else np.repeat(factors, lengths(terms))
    values, constants = _finite(computed(operation, terms.values, spread)), uniform(0.0, len(factors))
    if distinct(terms.constants).any():
        constants = _finite(computed(operation, terms.constants, factors))
    return _without_zeros(Terms(terms.start, terms.columns, values, constants))


def sum_runs(terms: Terms, count: int) -> Terms:
    """The sums of `count` runs of rows, all of one length."""
    length = len(terms.constants) // count if count else 0
    if not length:
        return of_numbers(np.zeros(count))
    constants = uniform(0.0, count)
    if distinct(terms.constants).any():
        with np.errstate(over="ignore", invalid="ignore"):
            constants = _finite(terms.constants.reshape(count, length).sum(axis=1))
    return canonicalize(terms.start[::length].copy(), terms.columns, terms.values, constants)


def sum_groups(terms: Terms, groups: Any, count: int) -> Terms:
    """The sum of the rows in each of `count` groups."""
    constants = uniform(0.0, count)
    if distinct(terms.constants).any():
        constants = _finite(np.bincount(groups, terms.constants, count).astype(np.float64, copy=False))
    rows = groups if is_single(terms) else np.repeat(groups, lengths(terms))
    coordinates = rows.astype(np.int32, copy=False), terms.columns
    if is_uniform(terms.values):
        pattern = pattern_of(*coordinates, count)
        if pattern.nnz == len(terms.columns):
            return _of_matrix(pattern, constants)._replace(values=terms.values)
    matrix = scipy.sparse.coo_array((terms.values, coordinates), shape=(count, LARGEST_COUNT)).tocsr()
    return _without_zeros(_of_matrix(matrix, constants))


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
    terms = Terms(start, columns, values, constants)
    rising = np.ones(len(columns) + 1, dtype=bool)
    np.greater(columns[1:], columns[:-1], out=rising[1:-1])
    rising[start] = True
    if not rising.all():
        matrix = _matrix(terms, copy=True)
        matrix.sum_duplicates()
        terms = _of_matrix(matrix, constants)
    return _without_zeros(terms)


def _without_zeros(terms: Terms) -> Terms:
    if distinct(terms.values).all():
        return terms
    kept = terms.values != 0
    return Terms(starts(kept)[terms.start], terms.columns[kept], terms.values[kept], terms.constants)


def _matrix(terms: Terms, copy: bool = False) -> Sparse:
    parts = np.ascontiguousarray(terms.values), terms.columns, terms.start
    return scipy.sparse.csr_array(parts, (len(terms.constants), LARGEST_COUNT), copy=copy)


def _of_matrix(matrix: Sparse, constants: Floats) -> Terms:
    start, columns = (part.astype(np.int32, copy=False) for part in (matrix.indptr, matrix.indices))
    return Terms(start, columns, _finite(matrix.data), constants)


def _finite(values: Any) -> Floats:
    if not np.isfinite(distinct(values)).all():
        raise messages.overflow()
    return values  # type: ignore[no-any-return]
