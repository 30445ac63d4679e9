"""Arrays of variables: their bounds and kinds."""

from __future__ import annotations

import functools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from linform._algebra import workarounds
from linform._algebra.arrays.base import Linears, Many, Rows
from linform._algebra.arrays.editing import editable_property
from linform._algebra.arrays.lookup import Lookup
from linform._algebra.collection import VariableCollection
from linform._algebra.layouts import tables
from linform._algebra.layouts.layout import Layout
from linform._algebra.operations import aligning
from linform._algebra.operations.operands import Operand, cells_of, is_array_like
from linform._algebra.scalars import bound_checks, row_checks
from linform._algebra.scalars.expression import Variable, variable_at
from linform._display import latex, printing
from linform._storage import binaries
from linform._storage.store import BINARY, KINDS, REMOVED, Store
from linform.transforms._types import Floats, Indices


class Variables(Lookup, Linears[Many, Rows], VariableCollection):
    _noun = "variables"

    def __init__(self, layout: Layout, store: Store, columns: Indices, name: str | None = None) -> None:
        self._prepare(layout, store, np.ascontiguousarray(columns, np.int32), getattr(layout, "shape", ()))
        if name is not None:
            self._name = name
        workarounds.make_pandas_yield()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._layout, self._store, self._columns, self._name)

    def _elements(self) -> Iterator[Variable]:
        return map(functools.partial(variable_at, self._store), self._columns.tolist())

    def _numbers(self) -> Indices:
        return self._columns  # type: ignore[no-any-return]

    def _aligned(self, values: Any, subject: str) -> Floats:
        return aligning.numbers_for(self._layout, self._title(), values, subject)

    def _rebound(self, store: Store) -> VariableCollection:
        return type(self)(self._layout, store, self._columns, self._name)

    def _element(self, place: int) -> Variable:
        return variable_at(self._store, self._columns.item(place))

    def _picked(self, layout: Layout, places: Any) -> Any:
        return type(self)(layout, self._store, self._columns[places])

    def _line(self, place: int) -> str:
        column = self._columns.item(place)
        if self._store.kind[column] == REMOVED:
            return f"{self._element(place)!r}, removed"
        return printing.domain(self._store, column)

    def _latex_line(self, place: int) -> str:
        return f"& {latex.domain(self._store, self._columns.item(place))}"

    def _title(self) -> str:
        return self._name or self._title_from(self._columns, "of")

    def _state(self) -> dict[str, Any]:
        """The store's array behind each attribute."""
        store = self._store
        row_checks.refuse_removed(store, self._columns)
        return {"lb": store.lower, "ub": store.upper, "kind": store.kind}

    def _read(self, attribute: str) -> Any:
        values = self._state()[attribute][self._columns]
        return np.array(list(KINDS))[values] if attribute == "kind" else values

    def _edit(self, attribute: str, given: Any) -> None:
        store, columns, layout, title = self._store, self._columns, self._layout, self._title()
        kinds = self._state()["kind"][columns]
        lower, upper = binaries.given_bounds(store, columns)
        if attribute == "kind":
            kinds = kinds_for(layout, title, given)
        elif attribute == "lb":
            lower = bounds_for(layout, title, attribute, given, kinds)
        else:
            upper = bounds_for(layout, title, attribute, given, kinds)
        store.own_bounds()
        store.lower[columns], store.upper[columns] = binaries.cut(store, columns, lower, upper, kinds)
        store.kind[columns] = kinds

    @property
    def name(self) -> str | None:
        """The name that the array was created with; None for a part of an array."""
        return self._name

    lb = editable_property("lb", "The lower bounds; −inf where there is none.")
    ub = editable_property("ub", "The upper bounds; inf where there is none.")
    kind = editable_property("kind", "Each variable's kind, as in `Model.variable`.")


def bounds_for(layout: Layout, owner: str, side: str, given: Any, kinds: Any) -> Any:
    """A lower ("lb") or upper ("ub") bound for each element, or one for all. Where a binary gets none, it is 0 or 1."""
    absent = math.inf if side == "ub" else -math.inf
    if is_array_like(given):
        bounds: Any = aligning.numbers_for(layout, owner, given, f"The {side} of {owner}", absent)
    else:
        bounds = bound_checks.bound(given, side, owner)
    binary = kinds == BINARY
    return np.where(binary & (bounds == absent), float(side == "ub"), bounds) if np.any(binary) else bounds


def kinds_for(layout: Layout, owner: str, given: Any) -> Any:
    """The code of each element's kind, or one for all."""
    if not is_array_like(given):
        return bound_checks.kind_code(given, owner)
    subject = f"The kind of {owner}"
    given = tables.prepared(given, subject, layout)
    own_layout, cells = cells_of(given, subject)
    codes = np.array([bound_checks.kind_code(kind, owner) for kind in cells.tolist()], dtype=np.float64)
    return aligning.onto(layout, owner, Operand(given, own_layout, codes)).numbers.astype(np.int8)
