"""`@` by label: multiplies a table with a labelled array, and sums over the levels that they share."""

from __future__ import annotations

import numpy as np
import scipy.sparse

from linform._algebra import libraries
from linform._algebra.collection import Terms
from linform._algebra.layouts import building, matching, tables
from linform._algebra.layouts.labels import Labels
from linform._algebra.layouts.layout import SCALAR, Layout
from linform._algebra.operations import aligning
from linform._algebra.operations import terms as algebra
from linform._algebra.operations.operands import Operand, title
from linform.transforms._errors import InvalidValueError
from linform.transforms._types import Sparse


def contract(table: Operand, linear: Operand, on_left: bool, subject: str) -> tuple[Layout, Terms]:
    """A DataFrame meets the array with its columns from the left, and with its index from the right."""
    if libraries.is_frame(table.source):
        return _with_frame(table, linear, on_left, subject)
    first, second = aligning.indexed(table), aligning.indexed(linear)
    if type(table.source) is tables.Table and _crosses(first.labels, second.labels):
        return _by_names(table, linear, on_left, subject)
    first = matching.with_tuples_whole(first, second)
    narrow, wide = (second, first) if len(first.labels.names) > len(second.labels.names) else (first, second)
    shared = matching.paired_levels(narrow, wide)
    factors, expressions = aligning.together([table, linear])
    terms = algebra.scale(expressions.terms(), factors.finite(subject))
    labels = expressions.layout
    assert isinstance(labels, Labels)
    kept = [depth for depth in range(len(labels.names)) if depth not in shared]
    if not kept:
        return SCALAR, algebra.sum_runs(terms, 1)
    result, groups = labels._groups(kept)
    return result, algebra.sum_groups(terms, groups, result._size)


def _with_frame(table: Operand, linear: Operand, on_left: bool, subject: str) -> tuple[Layout, Terms]:
    outer, inner = tables.axes(table.source, subject)[:: 1 if on_left else -1]
    array = aligning.indexed(linear)
    labels = array.labels
    side = f"the DataFrame's {'columns' if on_left else 'index'}"
    axis = matching.Indexed(inner, side, np.zeros(inner._size), from_pandas=True)
    axis = matching.with_tuples_whole(axis, array)
    if _is_among(outer, labels) and not _is_among(axis.labels, labels):
        raise InvalidValueError(
            f"`@` sums over {axis.title}, {inner._listed(range(inner._size))}, but the labels of "
            f"{title(linear.source)} are on its other axis. Transpose it with .T, or put it on the other side."
        )
    numbers = table.finite(subject).reshape(table.source.shape)
    return _with_matrix(algebra.sparse_rows(numbers if on_left else numbers.T), outer, axis, linear, on_left)


def _crosses(own: Labels, other: Labels) -> bool:
    """Whether they share a level by name, and each has others that cannot be the same under two names."""
    if None in (*own.names, *other.names) or set(own.names).isdisjoint(other.names):
        return False
    extra, rest = (
        [level for name, level in zip(first.names, first._levels, strict=True) if name not in second.names]
        for first, second in ((own, other), (other, own))
    )
    alike = (isinstance(a.values[0], str) and (a.codes_in(b) >= 0).any() for a in extra for b in rest if len(a.values))
    return bool(extra and rest) and not any(alike)


def _by_names(table: Operand, linear: Operand, on_left: bool, subject: str) -> tuple[Layout, Terms]:
    """As a matrix whose columns are the table's levels that the array has too, and whose rows are its others."""
    labels, names = aligning.indexed(table).labels, aligning.indexed(linear).labels.names
    outer, rows = labels._groups([depth for depth, name in enumerate(labels.names) if name not in names])
    inner, columns = labels._groups([depth for depth, name in enumerate(labels.names) if name in names])
    matrix = scipy.sparse.csr_array((table.finite(subject), (rows, columns)), shape=(outer._size, inner._size))
    matrix.eliminate_zeros()
    axis = matching.Indexed(inner, title(table.source), np.zeros(inner._size))
    return _with_matrix(matrix, outer, axis, linear, on_left)


def _with_matrix(
    matrix: Sparse, outer: Labels, axis: matching.Indexed, linear: Operand, on_left: bool
) -> tuple[Layout, Terms]:
    """The product with a matrix whose rows are `outer`, summed over its columns, which are `axis`."""
    array = aligning.indexed(linear)
    labels = array.labels
    depths = matching.paired_levels(axis, array)
    places = matching.matched(axis, array, depths)
    if places is not None:
        matrix = matrix[:, places]
    kept = [depth for depth in range(len(labels.names)) if depth not in depths]
    if not kept:
        return outer, algebra.multiply(matrix, linear.terms())
    rest, groups = labels._groups(kept)
    result = building.crossed([outer, rest] if on_left else [rest, outer])
    building.checked_names(result.names, len(result.names), f"The product of the DataFrame and {array.title}")
    entries = matrix.tocoo()
    own, group = entries.coords[0].astype(np.intp), groups[entries.coords[1]].astype(np.intp)
    rows = own * rest._size + group if on_left else group * outer._size + own
    spread = scipy.sparse.csr_array((entries.data, (rows, entries.coords[1])), shape=(result._size, labels._size))
    return result, algebra.multiply(spread, linear.terms())


def _is_among(axis: Labels, labels: Labels) -> bool:
    if any(name is not None and name in labels.names for name in axis.names):
        return True
    named = None not in (*axis.names, *labels.names)
    values = [value for value in axis._levels[0].values if not (named and isinstance(value, int))]
    return any(not level.code_of.keys().isdisjoint(values) for level in labels._levels)
