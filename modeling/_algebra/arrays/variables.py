"""Arrays of variables: their bounds and kinds."""

from __future__ import annotations

import functools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from linform._algebra import messages, workarounds
from linform._algebra.arrays.base import Linears, Many, Rows
from linform._algebra.arrays.editing import editable_property
from linform._algebra.arrays.lookup import Lookup
from linform._algebra.collection import VariableCollection
from linform._algebra.layouts import tables
from linform._algebra.layouts.layout import Layout
from linform._algebra.operations import aligning, parametric
from linform._algebra.operations.operands import Operand, cells_of, is_array_like
from linform._algebra.operations.terms import take
from linform._algebra.scalars import bound_checks, editing, row_checks
from linform._algebra.scalars.expression import Variable, variable_at
from linform._algebra.scalars.parametric import is_value
from linform._display import latex, printing
from linform._storage import binaries, bounds, coefficients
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
        if attribute == "cost":
            self._state()
            editing.require_costs(self._store)
            return coefficients.costs_of(self._store, self._columns)
        values = self._state()[attribute][self._columns]
        return np.array(list(KINDS))[values] if attribute == "kind" else values

    def _edit(self, attribute: str, given: Any) -> None:
        store, columns, layout, title = self._store, self._columns, self._layout, self._title()
        kinds = self._state()["kind"][columns]
        if attribute == "cost":
            return self._set_costs(given)
        lower, upper = binaries.given_bounds(store, columns)
        if attribute == "kind":
            kinds = kinds_for(layout, title, given)
        else:
            for column in sorted(store.fixed.keys() & columns.tolist())[:1] if store.fixed else ():
                raise messages.is_fixed(store, column, attribute)
            new, links = bounds_for(store, layout, title, attribute, given, kinds)
            lower, upper = (new, upper) if attribute == "lb" else (lower, new)
            bounds.set_links(store, columns, attribute == "ub", links)
        store.own_bounds()
        store.lower[columns], store.upper[columns] = binaries.cut(store, columns, lower, upper, kinds)
        store.kind[columns] = kinds

    def _set_costs(self, given: Any) -> None:
        store, columns, subject = self._store, self._columns, f"The cost of {self._title()}"
        editing.require_costs(store)
        costs = aligning.aligned_values(store, self._layout, self._title(), given, subject)
        numbers = costs.finite(subject)
        if costs.is_value:
            # Where a variable is listed twice its last cost holds, as for plain numbers.
            last = len(columns) - 1 - np.unique(columns[::-1], return_index=True)[1]
            _, columns, numbers, _ = parametric.times(store, take(costs.terms(), last), take(self._flat(), last))
        coefficients.clear_costs(store, self._columns)
        store.new_costs.update(zip(columns.tolist(), numbers.tolist(), strict=True))

    def fix(self, values: Any) -> None:
        """Holds the variables at numbers or parameters, one for all or one each, until `unfix`."""
        store, subject = self._store, f"The value at which to fix {self._title()}"
        self._state()
        given = aligning.aligned_values(store, self._layout, self._title(), values, subject)
        numbers, links = parametric.linked(store, given, subject)
        links = np.full(self.size, bounds.NO_LINK) if links is None else links
        for column, number, link in zip(self._columns.tolist(), numbers.tolist(), links.tolist(), strict=True):
            bounds.fix(store, column, number, link)

    def unfix(self) -> None:
        """Gives back the bounds that the variables had before `fix`. Those that are not fixed stay as they are."""
        self._state()
        for column in self._columns.tolist():
            bounds.unfix(self._store, column)

    @property
    def name(self) -> str | None:
        """The name that the array was created with; None for a part of an array."""
        return self._name

    lb = editable_property("lb", "The lower bounds; −inf where there is none.")
    ub = editable_property("ub", "The upper bounds; inf where there is none.")
    cost = editable_property("cost", "The coefficients in the objective, whichever its sense.")
    kind = editable_property("kind", "Each variable's kind, as in `Model.variable`.")


def bounds_for(store: Store, layout: Layout, owner: str, side: str, given: Any, kinds: Any) -> tuple[Any, Any]:
    """A lower ("lb") or upper ("ub") bound for each element, or one for all; and their links, if they have any.

    Where a binary gets no bound, it is 0 or 1.
    """
    absent, subject = math.inf if side == "ub" else -math.inf, f"The {side} of {owner}"
    numbers: Any
    if is_array_like(given) or is_value(given):
        operand = aligning.aligned_values(store, layout, owner, given, subject, absent)
        numbers, links = parametric.linked(store, operand, subject, absent)
    else:
        numbers, links = bound_checks.bound(given, side, owner), None
    binary = kinds == BINARY
    return np.where(binary & (numbers == absent), float(side == "ub"), numbers) if np.any(binary) else numbers, links


def kinds_for(layout: Layout, owner: str, given: Any) -> Any:
    """The code of each element's kind, or one for all."""
    if not is_array_like(given):
        return bound_checks.kind_code(given, owner)
    subject = f"The kind of {owner}"
    given = tables.prepared(given, subject, layout)
    own_layout, cells = cells_of(given, subject)
    codes = np.array([bound_checks.kind_code(kind, owner) for kind in cells.tolist()], dtype=np.float64)
    return aligning.onto(layout, owner, Operand(given, own_layout, codes)).numbers.astype(np.int8)
