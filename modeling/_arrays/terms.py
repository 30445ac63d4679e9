"""Algebra on many expressions at once, held as the rows of a sparse matrix with a constant each.

Every function takes and gives tidy rows: sorted by column, with no repeats and no zeros. None changes its arguments,
and none costs time in proportion to the number of columns, so a small array stays cheap in a large model.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import scipy.sparse

from linform import _complaints
from linform._collection import Terms
from linform._rows import LARGEST_COUNT
from linform.transforms._errors import InvalidValueError
from linform.transforms._types import Floats, Indices, Sparse

NO_COLUMNS, NO_VALUES = np.empty(0, dtype=np.int32), np.empty(0)


def of_numbers(constants: Floats) -> Terms:
    return Terms(np.zeros(len(constants) + 1, dtype=np.int32), NO_COLUMNS, NO_VALUES, constants)


def of_columns(columns: Indices) -> Terms:
    count = len(columns)
    return Terms(np.arange(count + 1, dtype=np.int32), columns, np.ones(count), np.zeros(count))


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


def require_room(count: int) -> None:
    if count > LARGEST_COUNT:
        raise InvalidValueError(
            f"An array of {count:,} elements or terms is more than a model can hold, 2³¹ − 2. Check the shapes that "
            "broadcast, and give a long sum that is used many times a variable of its own."
        )


def take(terms: Terms, rows: Any) -> Terms:
    """These rows, which may repeat."""
    constants = terms.constants[rows]
    if not len(terms.columns):
        return of_numbers(constants)
    if len(rows) * 4 >= len(terms.constants) and is_single(terms):
        return Terms(np.arange(len(rows) + 1, dtype=np.int32), terms.columns[rows], terms.values[rows], constants)
    firsts = terms.start[rows]
    entries, start = runs(firsts, terms.start[1:][rows] - firsts)
    return Terms(start, terms.columns[entries], terms.values[entries], constants)


def concatenate(parts: Sequence[Terms]) -> Terms:
    _, *fields = zip(*parts, strict=True)
    return Terms(starts(np.concatenate([lengths(part) for part in parts])), *map(np.concatenate, fields))


def interleave(parts: Sequence[Terms]) -> Terms:
    """The first row of each part, then the second of each, and so on."""
    joined = concatenate(parts)
    return take(joined, np.arange(len(joined.constants)).reshape(len(parts), -1).T.ravel())


def negate(terms: Terms) -> Terms:
    return Terms(terms.start, terms.columns, -terms.values, 0.0 - terms.constants)


def add(left: Terms, right: Terms, operation: np.ufunc = np.add) -> Terms:
    """Row by row; `operation` is np.add or np.subtract."""
    with np.errstate(over="ignore"):
        constants = _finite(operation(left.constants, right.constants))
    if not len(right.columns):
        return Terms(left.start, left.columns, left.values, constants)
    if not len(left.columns):
        return Terms(right.start, right.columns, operation(0.0, right.values), constants)
    require_room(len(left.columns) + len(right.columns))
    matrix = _matrix(left) + _matrix(right) if operation is np.add else _matrix(left) - _matrix(right)
    return _of_matrix(matrix, constants)


def scale(terms: Terms, factors: Floats, operation: np.ufunc = np.multiply) -> Terms:
    """Each row by its factor; `operation` is np.multiply or np.divide."""
    spread = factors if is_single(terms) else np.repeat(factors, lengths(terms))
    with np.errstate(over="ignore"):
        values, constants = _finite(operation(terms.values, spread)), _finite(operation(terms.constants, factors))
    return _without_zeros(Terms(terms.start, terms.columns, values, constants))


def sum_runs(terms: Terms, count: int) -> Terms:
    """The sums of `count` runs of rows, all of one length."""
    length = len(terms.constants) // count if count else 0
    if not length:
        return of_numbers(np.zeros(count))
    with np.errstate(over="ignore", invalid="ignore"):
        constants = _finite(terms.constants.reshape(count, length).sum(axis=1))
    return tidy(terms.start[::length].copy(), terms.columns, terms.values, constants)


def sum_groups(terms: Terms, groups: Any, count: int) -> Terms:
    """The sum of the rows in each of `count` groups."""
    constants = np.zeros(count)
    if terms.constants.any():
        constants = _finite(np.bincount(groups, terms.constants, count).astype(np.float64, copy=False))
    rows = groups if is_single(terms) else np.repeat(groups, lengths(terms))
    coordinates = rows.astype(np.int32, copy=False), terms.columns
    matrix = scipy.sparse.coo_array((terms.values, coordinates), shape=(count, LARGEST_COUNT)).tocsr()
    return _without_zeros(_of_matrix(matrix, constants))


def multiply(matrix: Sparse, terms: Terms) -> Terms:
    """matrix @ rows, for a CSR matrix of finite numbers."""
    require_room(matrix.nnz)
    constants = _finite(matrix @ terms.constants)
    if is_single(terms):
        with np.errstate(over="ignore"):
            values = _finite(matrix.data * terms.values[matrix.indices])
        return tidy(matrix.indptr.astype(np.int32), terms.columns[matrix.indices], values, constants)
    # SciPy's product needs room for every column, so those in use are numbered afresh.
    used, columns = np.unique(terms.columns, return_inverse=True)
    product = matrix @ scipy.sparse.csr_array((terms.values, columns, terms.start), (len(terms.constants), len(used)))
    require_room(product.nnz)
    return tidy(product.indptr.astype(np.int32), used[product.indices], _finite(product.data), constants)


def sparse_rows(dense: Any) -> Sparse:
    """Several times as fast as SciPy's conversion, which goes through coordinates."""
    nonzero = dense != 0
    columns = np.broadcast_to(np.arange(dense.shape[1], dtype=np.int32), dense.shape)[nonzero]
    return scipy.sparse.csr_array((dense[nonzero], columns, starts(nonzero.sum(axis=1))), dense.shape)


def tidy(start: Indices, columns: Indices, values: Floats, constants: Floats) -> Terms:
    """Rows with their terms in any order, made tidy."""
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
    if terms.values.all():
        return terms
    kept = terms.values != 0
    return Terms(starts(kept)[terms.start], terms.columns[kept], terms.values[kept], terms.constants)


def _matrix(terms: Terms, copy: bool = False) -> Sparse:
    shape = (len(terms.constants), LARGEST_COUNT)
    return scipy.sparse.csr_array((terms.values, terms.columns, terms.start), shape, copy=copy)


def _of_matrix(matrix: Sparse, constants: Floats) -> Terms:
    start, columns = (part.astype(np.int32, copy=False) for part in (matrix.indptr, matrix.indices))
    return Terms(start, columns, _finite(matrix.data), constants)


def _finite(values: Any) -> Floats:
    if not np.isfinite(values).all():
        raise _complaints.overflow()
    return values  # type: ignore[no-any-return]
