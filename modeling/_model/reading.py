"""`read`: a model from a file, by way of matrices and names in bulk."""

from __future__ import annotations

import os
from collections.abc import Sequence

import numpy as np

from linform._algebra.directory import Directory
from linform._algebra.scalars.bound_checks import senses_of
from linform._model.model import Model
from linform._storage.store import BINARY, CONTINUOUS, INTEGER, Store
from linform.formats._conventions import MAX_LINE_LENGTH, MAX_SIZE
from linform.transforms._forms import General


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

    lp = read_form(path, format, encoding, max_size, max_line_length)
    return model_from(lp, lp.name, lp.column_names, lp.row_names)


def model_from(lp: General, name: str, column_names: Sequence[str], row_names: Sequence[str | None]) -> Model:
    """Takes the numbers as they are. The names are distinct among the columns, and among the rows."""
    store = Store(name)
    kinds = np.where(lp.integer, np.where((lp.lb == 0) & (lp.ub == 1), BINARY, INTEGER), CONTINUOUS)
    store.add_columns(len(lp.c), lp.lb, lp.ub, kinds)
    lower, upper = lp.row_lb, lp.row_ub
    store.rows.extend(lp.A.indptr, lp.A.indices, lp.A.data, lower, upper, senses_of(lower, upper))
    costs = np.flatnonzero(lp.c).astype(np.int32)
    store.objective, store.maximize = (costs, lp.c[costs], lp.offset), lp.maximize
    store.column_names.add_block(0, column_names, None)
    store.row_names.add_block(0, row_names, None)  # type: ignore[arg-type]
    return Model._of(store, Directory(column_names, row_names))
