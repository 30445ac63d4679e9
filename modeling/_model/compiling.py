"""From a model's store to LP.General, with the maps that lead back."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from linform._algebra.operations.terms import starts
from linform._algebra.scalars.definitions import table_of
from linform._algebra.scalars.parametric import invalid_values
from linform._results.compiled import Compiled, StoreNames
from linform._storage import gathering, parameters
from linform._storage.sparse_rows import AT_MOST, BETWEEN, Rows
from linform._storage.store import FUNCTION, RELATION, SEMI_INTEGER, SEMI_KINDS, SEMICONTINUOUS, WHOLE_KINDS, Store
from linform._storage.substitution import has_parameters, objective_of, present_values
from linform.transforms._forms import General
from linform.transforms._inputs import frozen
from linform.transforms._names import Names
from linform.transforms._sparse import shared_matrix, take_rows
from linform.transforms._step import Step
from linform.transforms._types import Floats, Indices, Integers, Sparse

# From this length on, a vector costs more to copy at every solve than its owner's copy at the next edit.
SHARED_FROM = 4096
# For bytes.translate, from a column's kind to whether it is integer.
IS_WHOLE = bytes(kind in WHOLE_KINDS for kind in range(256))


@dataclass(frozen=True)
class HelpersAppended(Step):
    variables: int

    def recover_point(self, x: Floats) -> Floats:
        return x[: self.variables]

    def recover_ray(self, direction: Floats) -> Floats:
        return direction[: self.variables]


class Vectors:
    """The vectors of the last compiled problem. A backend knows an unchanged one by its identity."""

    def __init__(self) -> None:
        # `c` is `objective` spread over `columns`.
        self.objective: Any = None
        self.columns: Any = None
        self.c: Any = None
        # The kind of each column, and what follows from those.
        self.kinds: Any = None
        self.integer: Any = None
        self.semis: list[int] = []
        self.lb: Any = None
        self.ub: Any = None
        self.row_lb: Any = None
        self.row_ub: Any = None


class Structure:
    """The part of a compiled model that outlives edits to bounds, sides and the objective."""

    def __init__(self, store: Store, columns: Integers, rows: Integers, vectors: Vectors) -> None:
        self.version, self.columns, self.rows, self.vectors = store.version, columns, rows, vectors
        self.names = StoreNames(store, columns, rows)
        # Over the variables alone, unless a row uses a function; then over all of the store's columns.
        self.matrix: Sparse = None
        self.width, self.uses_functions = 0, False
        # Only if there are parameters in the rows: the CSR arrays with those in them, the values that were last put in,
        # and what `substituted` gave for those.
        self.stated: Any = None
        self.values: Floats | None = None
        self.plain: Any = None


def structure_of(store: Store, last: Structure | None = None) -> Structure:
    """What has not changed since the `last` structure of this store remains the same object."""
    start, index, value = store.rows.matrix()
    columns = gathering.positions(store.kind_view, store.count, 0, FUNCTION, None if last is None else last.columns)
    old_rows = None if last is None else last.rows
    rows = gathering.positions(store.rows.sense_view, store.rows.count, AT_MOST, BETWEEN + 1, old_rows)
    if store.removed_rows:
        start, index, value = take_rows(start, index, value, rows)
    structure = Structure(store, columns, rows, Vectors() if last is None else last.vectors)
    if store.parameters is not None and has_parameters(store, index):
        structure.stated = start, index, value
    else:
        _set_matrix(store, structure, start, index, value)
    return structure


def _set_matrix(store: Store, structure: Structure, start: Indices, index: Indices, value: Floats) -> None:
    columns, width = structure.columns, store.count
    uses_functions = store.arguments.count > 0 and _has_function(store, index)
    if len(columns) < width and not uses_functions:
        places, width = np.full(width, -1, dtype=np.int32), len(columns)
        places[columns] = np.arange(width, dtype=np.int32)
        index = places.take(index)
        if store.removed_columns and not (kept := index >= 0).all():
            start, index, value = starts(kept)[start], index[kept], value[kept]
    structure.matrix = shared_matrix(frozen(start), frozen(index), frozen(value), width)
    structure.width, structure.uses_functions = width, uses_functions


def _substitute(store: Store, structure: Structure) -> None:
    """Puts in the parameters' present values. A matrix that those leave as it was remains the same object."""
    start, index, value = structure.stated
    old, new = structure.plain, store.parameters.substituted(store, start, index, value, store.parameters.current)
    if old is None or not (gathering.same_integers(old[0], new[0]) and gathering.same_integers(old[1], new[1])):
        _set_matrix(store, structure, new[0], new[1], new[2])
    elif not gathering.same_reals(old[2], new[2]):
        matrix = structure.matrix
        if len(matrix.data) == len(new[2]):
            structure.matrix = shared_matrix(matrix.indptr, matrix.indices, frozen(new[2]), structure.width)
        else:
            _set_matrix(store, structure, new[0], new[1], new[2])
    structure.plain, structure.values = new, store.parameters.current


def compile_store(store: Store, structure: Structure) -> Compiled:
    columns, rows, values = structure.columns, structure.rows, present_values(store)
    if structure.stated is not None and structure.values is not values:
        _substitute(store, structure)
    if not (structure.uses_functions or (store.arguments.count and _has_function(store, objective_of(store)[0]))):
        lp = _general(store, structure, structure.matrix, columns, structure.names, structure.vectors)
        return Compiled(lp, columns, rows, store.count, store.rows.count, values)
    from linform.transforms._functions.lowering import lower_functions

    everything = np.arange(store.count)
    narrow = structure.matrix
    index = narrow.indices if structure.uses_functions else columns[narrow.indices].astype(np.int32)
    matrix = shared_matrix(narrow.indptr, index, narrow.data, store.count)
    written = _general(store, structure, matrix, everything, StoreNames(store, everything, rows), Vectors())
    return with_functions_lowered(store, written, lower_functions(written, table_of(store), columns), columns, rows)


def with_functions_lowered(store: Store, written: General, lowered: Any, columns: Integers, rows: Integers) -> Compiled:
    names = StoreNames(
        store, np.where(lowered.columns < store.count, lowered.columns, -1), np.append(rows, -1)[lowered.origins]
    )
    lp = General._trusted(**vars(lowered.lp) | {"_names": names, "_steps": (HelpersAppended(len(columns)),)})
    functions = (written, lowered.origins, lowered.ratios, lowered.fraction, lowered.sums, lowered.is_linear)
    return Compiled(lp, columns, rows, store.count, store.rows.count, present_values(store), *functions)


def _has_function(store: Store, columns: Any) -> bool:
    kinds = store.kind[columns]
    return bool(((kinds == FUNCTION) | (kinds == RELATION)).any())


def _general(
    store: Store, structure: Structure, matrix: Sparse, columns: Integers, names: Names, last: Vectors
) -> General:
    """The problem over these columns. It takes what still holds from `last`, and leaves the rest there."""
    rows, objective = store.rows, store.objective if store.parameters is None else objective_of(store)
    if last.objective is not objective or last.columns is not columns:
        costly, c, constant = objective
        if not math.isfinite(constant):
            raise invalid_values(store)
        is_dense = len(costly) == store.count == len(columns)
        last.c = frozen(c) if is_dense else gathering.scattered(costly, c, columns)
        last.objective, last.columns = objective, columns
    kinds = gathering.codes_at(store.kind_view, columns)
    if kinds != last.kinds:
        has_semis = SEMICONTINUOUS in kinds or SEMI_INTEGER in kinds
        last.semis = np.isin(np.frombuffer(kinds, np.int8), SEMI_KINDS).nonzero()[0].tolist() if has_semis else []
        last.kinds, last.integer = kinds, np.frombuffer(kinds.translate(IS_WHOLE), np.bool_)
    last.lb = _read_only(last.lb, store.lower, columns, store.count, store)
    last.ub = _read_only(last.ub, store.upper, columns, store.count, store)
    if structure.stated is None:
        last.row_lb = _read_only(last.row_lb, rows.lower, structure.rows, rows.count, rows)
        last.row_ub = _read_only(last.row_ub, rows.upper, structure.rows, rows.count, rows)
    else:
        last.row_lb = _moved(store, last.row_lb, rows.lower, structure.rows, structure.plain[3], -math.inf)
        last.row_ub = _moved(store, last.row_ub, rows.upper, structure.rows, structure.plain[4], math.inf)
    lp = General._of(
        {
            "c": last.c,
            "A": matrix,
            "row_lb": last.row_lb,
            "row_ub": last.row_ub,
            "lb": last.lb,
            "ub": last.ub,
            "integer": last.integer,
            "offset": objective[2],
            "maximize": store.maximize,
            "_names": names,
        }
    )
    # A fixed variable has its value, and not zero besides.
    if last.semis and (semis := [place for place in last.semis if columns.item(place) not in store.fixed]):
        from linform.transforms._discrete.structure import with_discrete

        return with_discrete(lp, semis)
    return lp


def _read_only(last: Floats | None, values: Floats, places: Integers, count: int, owner: Store | Rows) -> Any:
    """A read-only copy of the values at these places, of which `owner` has `count`: the last one, if that holds."""
    if len(places) < SHARED_FROM or len(places) < count:
        return gathering.gathered(values, places, last)
    if last is not None and np.array_equal(last, values[:count]):
        return last
    # Long vectors are shared, and it is their owner who copies them, at its next edit.
    owner.shared = True
    return frozen(values[:count])


def _moved(store: Store, last: Floats | None, sides: Floats, rows: Integers, shifts: Floats, absent: float) -> Any:
    """The same for sides to which the constants of parameters move."""
    moved, met = parameters.shifted(sides if len(rows) == store.rows.count else sides.take(rows), shifts, absent)
    if not met:
        raise invalid_values(store)
    return last if last is not None and gathering.same_reals(last, moved) else frozen(moved)
