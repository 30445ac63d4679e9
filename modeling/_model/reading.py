"""`read`: a model from a file, by way of matrices and names in bulk."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import scipy.sparse

from linform._algebra import functions
from linform._algebra.collection import Terms
from linform._algebra.directory import Directory
from linform._algebra.operations import terms as algebra
from linform._algebra.scalars.bound_checks import senses_of
from linform._algebra.scalars.definitions import define_many
from linform._algebra.scalars.expression import variable_at
from linform._model.model import Model
from linform._storage.store import BINARY, CONTINUOUS, INTEGER, SEMI_INTEGER, SEMICONTINUOUS, Store
from linform.formats._conventions import MAX_LINE_LENGTH, MAX_SIZE
from linform.formats._named import NamedForm
from linform.transforms._forms import General
from linform.transforms._functions.kinds import IMPLICATION, SOS1, SOS2
from linform.transforms._inputs import canonical
from linform.transforms._names import unused
from linform.transforms._objectives import Objective
from linform.transforms._sparse import take_rows
from linform.transforms._types import Floats, Sparse

if TYPE_CHECKING:
    from linform.transforms._discrete.structure import Discrete


def read(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    encoding: str | None = None,
    max_size: int = MAX_SIZE,
    max_line_length: int = MAX_LINE_LENGTH,
) -> Model:
    """Reads an MPS file (free or fixed) or a CPLEX LP file, perhaps compressed, as a model with the file's names.

    A broken file, or one that holds more than a linear model, raises an error that gives the line and the cause.
    Where readers differ, a warning gives the line and the rule that was followed.

    Args:
        path: The file. Compression by gzip, bzip2 or xz is recognised from its first bytes.
        format: "mps" or "lp". By default it comes from the file's name, or else from its text.
        encoding: Needed only for a code page other than Windows-1252.
        max_size: The most bytes of text, after decompression.
        max_line_length: The most bytes in one line.
    """
    from linform.formats._read.reading import read_form

    lp = read_form(path, format, encoding, max_size, max_line_length, for_model=True)
    model = model_from(lp, lp.name, lp.column_names, lp.row_names, lp._later)
    if lp._definitions:
        _add_definitions(model, lp)
    return model


def _add_definitions(model: Model, lp: NamedForm) -> None:
    """One that has the name of a column or a row gets a number after it."""
    taken = {*lp.column_names, *filter(None, lp.row_names)}
    numbers = {name: column for column, name in enumerate(lp.column_names)}
    for name, column, function, arguments in lp._definitions:
        result, *values = (
            variable_at(model._store, numbers[word]) if isinstance(word, str) else word for word in (column, *arguments)
        )
        value = abs(values[0]) if function == "ABS" else (functions.max if function == "MAX" else functions.min)(values)
        free = name and unused(name, taken)
        taken.add(free or "")
        model.add(result == value, name=free)


def model_from(
    lp: General,
    name: str,
    column_names: Sequence[str],
    row_names: Sequence[str | None],
    later: Sequence[Objective] = (),
) -> Model:
    """Takes the numbers as they are. The names are distinct among the columns, and among the rows."""
    from linform.transforms._discrete.structure import stated

    store, (lp, discrete) = Store(name), stated(lp)
    kinds = np.where(lp.integer, np.where((lp.lb == 0) & (lp.ub == 1), BINARY, INTEGER), CONTINUOUS)
    semis = discrete.semis.columns
    kinds[semis] = np.where(lp.integer[semis], SEMI_INTEGER, SEMICONTINUOUS)
    store.add_columns(len(lp.c), lp.lb, lp.ub, kinds)
    matrix, lower, upper = _with_relations(store, lp, discrete) if discrete.counts() else (lp.A, lp.row_lb, lp.row_ub)
    store.rows.extend(matrix.indptr, matrix.indices, matrix.data, lower, upper, senses_of(lower, upper))
    costs = np.flatnonzero(lp.c).astype(np.int32)
    store.objective, store.maximize = (costs, lp.c[costs], lp.offset), lp.maximize
    store.later_objectives = tuple(later)
    store.column_names.add_block(0, column_names, None)
    store.row_names.add_block(0, row_names, None)  # type: ignore[arg-type]
    directory = Directory(column_names, row_names)
    directory.had_indicators = len(discrete.indicators.rows) > 0
    return Model._of(store, directory)


def _with_relations(store: Store, lp: General, discrete: Discrete) -> tuple[Sparse, Floats, Floats]:
    """Defines a column for each set and indicator. Returns the rows, in which each of those stands alone."""
    rows, columns, values, lower, upper, *_ = discrete.indicators
    owned, defined = [rows[:0]], [np.empty(0, dtype=np.int32)]
    if len(rows):
        switches = algebra.of_columns(columns.astype(np.int32))._replace(
            values=2.0 * values - 1, constants=np.where(values, 0.0, 1.0)
        )
        bodies = Terms(*take_rows(lp.A.indptr, lp.A.indices, lp.A.data, rows), np.zeros(len(rows)))
        arguments = algebra.interleave([switches, bodies, algebra.of_numbers(lower), algebra.of_numbers(upper)])
        owned.append(rows)
        defined.append(define_many(store, IMPLICATION, arguments, 4 * np.arange(1, len(rows) + 1)))
    for order, kind in ((1, SOS1), (2, SOS2)):
        # A set with no members asks nothing, and stays a row without sides.
        sets = discrete.sets.only((discrete.sets.order == order) & (np.diff(discrete.sets.start) > 0))
        if len(sets.rows):
            arguments = algebra.of_columns(sets.members.astype(np.int32))._replace(constants=sets.weights)
            owned.append(sets.rows)
            defined.append(define_many(store, kind, arguments, sets.start[1:]))
    rows, entries = np.concatenate(owned), lp.A.tocoo()
    kept, lower, upper = ~np.isin(entries.row, rows), lp.row_lb.copy(), lp.row_ub.copy()
    lower[rows], upper[rows] = -np.inf, 0.0
    places = np.append(entries.row[kept], rows), np.concatenate([entries.col[kept], *defined])
    matrix = scipy.sparse.csr_array(
        (np.append(entries.data[kept], np.ones(len(rows))), places), (len(lower), store.count)
    )
    return canonical(matrix), lower, upper
