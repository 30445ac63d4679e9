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


def contract(table: Operand, linear: Operand, on_left: bool, subject: str) -> tuple[Layout, Terms]:
    """A DataFrame meets the array with its columns from the left, and with its index from the right."""
    if libraries.is_frame(table.source):
        return _with_frame(table, linear, on_left, subject)
    first, second = aligning.indexed(table), aligning.indexed(linear)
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
    depths = matching.paired_levels(axis, array)
    places = matching.matched(axis, array, depths)
    numbers = table.finite(subject).reshape(table.source.shape)
    matrix = algebra.sparse_rows(numbers if on_left else numbers.T)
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
