"""Matrix products and running sums: maps of an array's elements by a sparse matrix."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import scipy.sparse

from linform._algebra import libraries, messages
from linform._algebra.collection import Terms
from linform._algebra.layouts import tables
from linform._algebra.layouts.labels import Labels
from linform._algebra.layouts.layout import SCALAR, Layout, Shape, require_room
from linform._algebra.operations import aligning, contracting, parametric, sums
from linform._algebra.operations import terms as algebra
from linform._algebra.operations.operands import Operand, common_store, read, title
from linform._algebra.operations.operators import expressions, vector_product
from linform._storage.store import Store
from linform.transforms._errors import InvalidTypeError, InvalidValueError
from linform.transforms._types import Sparse


def matmul(left: Any, right: Any) -> Any:
    if (product := vector_product(left, right)) is not None:
        return product
    subject = f"The coefficient of {title(left if hasattr(left, '_store') else right)}"
    given = [_read_factor(left, subject, right), _read_factor(right, subject, left)]
    if SCALAR in (given[0].layout, given[1].layout):
        raise InvalidTypeError(f"{title(left)} @ {title(right)} has a scalar on one side. Use * to scale an array.")
    if given[0].has_variables and given[1].has_variables:
        raise messages.not_linear(f"({title(left)}) @ ({title(right)})")
    store = common_store(given)
    has_parameters = given[0].has_terms and given[1].has_terms
    on_left = given[0].is_value if has_parameters else given[1].has_terms or given[0].is_data
    factors, linear = given if on_left else given[::-1]
    if has_parameters:
        layout, terms = _with_parameters(store, factors, linear, on_left, subject)
    else:
        layout, terms = _with_numbers(factors, linear, on_left, subject)
    return expressions(layout, store, terms)


def _with_parameters(
    store: Store, values: Operand, linear: Operand, on_left: bool, subject: str
) -> tuple[Layout, Terms]:
    """The product of stand-ins, which number the elements of both, shows which pairs meet in each sum."""
    size, source = linear.layout._size, aligning.table_behind(values)
    numbered = Operand(source, values.layout, np.arange(1.0, values.layout._size + 1))
    elements = Operand(linear.source, linear.layout, np.zeros(size), algebra.of_columns(algebra.counting(size)))
    layout, pairs = _with_numbers(numbered, elements, on_left, subject)
    factors = algebra.take(values.terms(), pairs.values.astype(np.intp) - 1)
    terms = parametric.times(store, factors, algebra.take(linear.terms(), pairs.columns))
    return layout, algebra.sum_groups(terms, np.repeat(np.arange(layout._size), algebra.lengths(pairs)), layout._size)


def _with_numbers(numbers: Operand, linear: Operand, on_left: bool, subject: str) -> tuple[Layout, Terms]:
    if isinstance(linear.layout, Labels):
        if isinstance(numbers.layout, Labels):
            return contracting.contract(numbers, linear, on_left, subject)
        if linear.layout._as_shape() is None:
            aligning.by_label(numbers, title(linear.source), linear.layout)
        linear = aligning.by_position(linear, title(numbers.source))
    if libraries.is_frame(numbers.source):
        # Only the axis that is summed over meets the array's positions; the other may keep its labels.
        kept, summed = tables.axes(numbers.source, subject)[:: 1 if on_left else -1]
        if len(aligning.shape_of(linear)) == 1 and summed._as_shape() == aligning.shape_of(linear):
            if kept._as_shape() is None:
                return contracting.contract(numbers, linear.moved(summed, None), on_left, subject)
    numbers = aligning.by_position(numbers, title(linear.source))
    numbers.finite(subject)
    shape, terms = _by_shape(numbers, linear, on_left)
    return Shape(shape), terms


def cumulative(store: Store, terms: Terms, count: int, length: int) -> Terms:
    """The running sums within each of `count` runs of `length` rows."""
    return sums.of_terms(store, terms, np.repeat(np.arange(count) * length, length), np.arange(count * length) + 1)


def _read_factor(factor: Any, subject: str, other: Any) -> Operand:
    """A sparse matrix is checked and stays sparse, as the operand's source."""
    if not scipy.sparse.issparse(factor) or factor.ndim != 2:
        if tables.is_table(factor):
            factor = tables.prepared(factor, subject, other, widening=True)
        return read(factor.toarray() if scipy.sparse.issparse(factor) else factor, subject)
    if factor.dtype.kind not in "biuf":
        raise InvalidTypeError(f"{subject} has the type {factor.dtype}, but it must be real numbers.")
    try:
        matrix = scipy.sparse.csr_array(factor.astype(np.float64))
        matrix.check_format(full_check=True)
    except ValueError as error:
        raise InvalidValueError(f"{subject} is not a valid sparse matrix: {error}.") from None
    layout = Shape(matrix.shape)
    if not np.isfinite(matrix.data).all():
        places = np.ravel_multi_index(matrix.tocoo().coords, matrix.shape)
        Operand(factor, layout, matrix.data, origin=(layout, places)).finite(subject)
    return Operand(matrix, layout, matrix.data)


def _by_shape(numbers: Operand, linear: Operand, on_left: bool) -> tuple[tuple[int, ...], Terms]:
    left, right = (numbers, linear) if on_left else (linear, numbers)
    first, second = aligning.shape_of(left), aligning.shape_of(right)
    inner = second[-min(2, len(second))]
    try:
        batch = np.broadcast_shapes(first[:-2], second[:-2])
    except ValueError:
        inner = -1
    if first[-1] != inner:
        raise InvalidValueError(
            f"The shapes {first} of {title(left.source)} and {second} of {title(right.source)} do not fit a matrix "
            "product, which sums over the last axis of the left and the first of the right. Transpose one with .T."
        )
    shape = (*batch, *first[-2:-1], *(second[-1:] if len(second) > 1 else ()))
    require_room(math.prod(shape))
    # As NumPy does, a vector on the left is a row and on the right a column.
    first, second = (1, *first)[-max(2, len(first)) :], (*second, 1)[: max(2, len(second))]
    own, other = (first, second) if on_left else (second, first)
    terms = linear.terms()
    if len(own) == 2:
        blocks = [numbers.source if scipy.sparse.issparse(numbers.source) else numbers.numbers.reshape(own)]
        repeats = math.prod(batch)
    else:
        dense = np.broadcast_to(numbers.numbers.reshape(own), (*batch, *own[-2:]))
        blocks, repeats = list(dense.reshape(math.prod(batch), *own[-2:])), 1
        terms = algebra.take(terms, np.broadcast_to(Shape(other).places, (*batch, *other[-2:])).reshape(-1))
    if not math.prod(shape) or not inner:
        return shape, algebra.of_numbers(np.zeros(math.prod(shape)))
    # In row-major order, A @ X is (A ⊗ I) applied to the elements of X, and X @ A is (I ⊗ Aᵀ).
    maps = [
        _between_identities(repeats, block, other[-1])
        if on_left
        else _between_identities(repeats * other[-2], block.T, 1)
        for block in blocks
    ]
    return shape, algebra.multiply(maps[0] if len(maps) == 1 else scipy.sparse.block_diag(maps, format="csr"), terms)


def _between_identities(before: int, block: Any, after: int) -> Sparse:
    """I ⊗ block ⊗ I, with identities of the sizes `before` and `after`."""
    matrix = block.tocsr() if scipy.sparse.issparse(block) else algebra.sparse_rows(block)
    require_room(before * matrix.nnz * after)
    if after > 1:
        matrix = scipy.sparse.kron(matrix, scipy.sparse.eye_array(after), format="csr")
    if before > 1:
        matrix = scipy.sparse.kron(scipy.sparse.eye_array(before), matrix, format="csr")
    return matrix
