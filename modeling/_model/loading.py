"""A model from matrices and names in bulk, and its names in bulk."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from linform._algebra.bound_checks import senses_of
from linform._algebra.directory import Directory
from linform._model.compiling import Compiled
from linform._model.model import Model
from linform._storage.naming import Naming
from linform._storage.store import BINARY, CONTINUOUS, INTEGER, Store
from linform.transforms._forms import General
from linform.transforms._types import Integers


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


def names_of(store: Store, compiled: Compiled) -> tuple[list[str | None], list[str | None]]:
    """The name of each column and row of the compiled problem, as the model shows it; None for a helper."""
    height, width = compiled.lp.A.shape
    return _shown(store.column_names, compiled.columns, width), _shown(store.row_names, compiled.rows, height)


def _shown(naming: Naming, numbers: Integers, length: int) -> list[str | None]:
    names, prefix = naming.listed(numbers, length), naming.prefix
    if not all(names):
        names[: len(numbers)] = [
            name or f"{prefix}{number}" for name, number in zip(names, numbers.tolist(), strict=False)
        ]
    return names
