"""From a model's store to LP.General, with the maps that lead back."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from linform._algebra.scalars.definitions import table_of
from linform._results.compiled import Compiled, StoreNames
from linform._storage.sparse_rows import Rows
from linform._storage.store import BINARY, FUNCTION, INTEGER, RELATION, SEMI_INTEGER, SEMICONTINUOUS, Store
from linform.transforms._forms import General
from linform.transforms._inputs import frozen
from linform.transforms._names import Names
from linform.transforms._sparse import shared_matrix, take_rows
from linform.transforms._step import Step
from linform.transforms._types import Floats, Integers, Sparse

# From this length on, a vector costs more to copy at every solve than its owner's copy at the next edit.
SHARED_FROM = 4096


@dataclass(frozen=True)
class HelpersAppended(Step):
    variables: int

    def recover_point(self, x: Floats) -> Floats:
        return x[: self.variables]

    def recover_ray(self, direction: Floats) -> Floats:
        return direction[: self.variables]


@dataclass(frozen=True)
class Structure:
    """The part of a compiled model that outlives edits to bounds, sides and the objective."""

    version: int
    columns: Integers
    rows: Integers
    # Over the variables alone, unless a row uses a function; then over all of the store's columns.
    matrix: Sparse
    uses_functions: bool
    names: StoreNames
    vectors: dict[str, Any] = field(default_factory=dict)


def structure_of(store: Store) -> Structure:
    start, index, value, _, _, sense = store.rows.arrays()
    kinds = store.kind[: store.count]
    columns, rows = (kinds < FUNCTION).nonzero()[0], (sense > 0).nonzero()[0]
    if store.removed_rows:
        start, index, value = take_rows(start, index, value, rows)
    matrix = shared_matrix(start, index, value, store.count)
    uses_functions = bool(store.arguments.count) and _has_function(store, matrix.indices)
    if len(columns) < store.count and not uses_functions:
        matrix = matrix[:, columns]
    for array in (matrix.indptr, matrix.indices, matrix.data, columns, rows):
        array.setflags(write=False)
    return Structure(store.version, columns, rows, matrix, uses_functions, StoreNames(store, columns, rows))


def compile_store(store: Store, structure: Structure) -> Compiled:
    columns, rows = structure.columns, structure.rows
    if not (structure.uses_functions or (store.arguments.count and _has_function(store, store.objective[0]))):
        lp = _general(store, structure.matrix, columns, rows, structure.names, structure.vectors)
        return Compiled(lp, columns, rows, store.count, store.rows.count)
    from linform.transforms._functions.lowering import lower_functions

    everything = np.arange(store.count)
    narrow = structure.matrix
    index = narrow.indices if structure.uses_functions else columns[narrow.indices].astype(np.int32)
    matrix = shared_matrix(narrow.indptr, index, narrow.data, store.count)
    written = _general(store, matrix, everything, rows, StoreNames(store, everything, rows), {})
    return with_functions_lowered(store, written, lower_functions(written, table_of(store), columns), columns, rows)


def with_functions_lowered(store: Store, written: General, lowered: Any, columns: Integers, rows: Integers) -> Compiled:
    names = StoreNames(
        store, np.where(lowered.columns < store.count, lowered.columns, -1), np.append(rows, -1)[lowered.origins]
    )
    lp = General._trusted(**vars(lowered.lp) | {"_names": names, "_steps": (HelpersAppended(len(columns)),)})
    functions = (written, lowered.origins, lowered.ratios, lowered.fraction, lowered.sums, lowered.is_linear)
    return Compiled(lp, columns, rows, store.count, store.rows.count, *functions)


def _has_function(store: Store, columns: Any) -> bool:
    kinds = store.kind[columns]
    return bool(((kinds == FUNCTION) | (kinds == RELATION)).any())


def _general(
    store: Store, matrix: Sparse, columns: Integers, rows: Integers, names: Names, last: dict[str, Any]
) -> General:
    """`last` keeps the vectors from one call to the next. A backend knows an unchanged one by its identity."""
    if last.get("objective") is not store.objective:
        costly, c, _ = store.objective
        if len(costly) < store.count:
            c = np.zeros(store.count)
            c[costly] = store.objective[1]
        last["objective"], last["c"] = store.objective, frozen(c if len(c) == len(columns) else c[columns])
    of_columns = slice(store.count) if len(columns) == store.count else columns
    of_rows = slice(len(rows)) if len(rows) == store.rows.count else rows
    if (kinds := store.kind[of_columns].tobytes()) != last.get("kinds"):
        codes = np.frombuffer(kinds, store.kind.dtype)
        semi = codes == SEMI_INTEGER
        last["kinds"], last["integer"] = kinds, frozen((codes == INTEGER) | (codes == BINARY) | semi)
        last["semis"] = (semi | (codes == SEMICONTINUOUS)).nonzero()[0].tolist()
    lp = General._trusted(
        c=last["c"],
        A=matrix,
        row_lb=_read_only(last, "row_lb", store.rows.lower[of_rows], store.rows),
        row_ub=_read_only(last, "row_ub", store.rows.upper[of_rows], store.rows),
        lb=_read_only(last, "lb", store.lower[of_columns], store),
        ub=_read_only(last, "ub", store.upper[of_columns], store),
        integer=last["integer"],
        offset=store.objective[2],
        maximize=store.maximize,
        _names=names,
    )
    if last["semis"]:
        from linform.transforms._discrete.structure import with_discrete

        return with_discrete(lp, last["semis"])
    return lp


def _read_only(last: dict[str, Any], name: str, values: Floats, owner: Store | Rows) -> Floats:
    """A read-only copy of the values: the last one, if that still holds."""
    copy: Floats | None = last.get(name)
    if len(values) >= SHARED_FROM:
        # Long vectors are shared, and it is their owner who copies them, at its next edit.
        if copy is None or not np.array_equal(copy, values):
            copy = last[name] = frozen(values)
            owner.shared = True
        return copy
    data = values.tobytes()
    if copy is None or copy.base != data:
        copy = last[name] = np.frombuffer(data)
    return copy
