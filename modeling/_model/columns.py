"""Model.variable, for one that comes with a cost, with entries in existing rows, or with parameters as bounds."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from linform._algebra import messages
from linform._algebra.arrays.constraints import Constraints
from linform._algebra.directory import Directory
from linform._algebra.handles import numbers_in
from linform._algebra.operations import aligning, parametric
from linform._algebra.scalars import editing
from linform._algebra.scalars.constraint import Constraint
from linform._algebra.scalars.expression import Linear
from linform._algebra.scalars.parametric import linked, require_finite
from linform._storage.bounds import NO_LINK
from linform._storage.store import Store
from linform.transforms._errors import InvalidTypeError


class NewColumn:
    """All that a new variable brings, checked before anything is changed."""

    def __init__(self, store: Store, directory: Directory, name: Any, lb: Any, ub: Any, cost: Any, column: Any) -> None:
        self.store, self.owner = store, name if isinstance(name, str) else "the new variable"
        self.lb, self.lower_link = linked(store, lb) if isinstance(lb, Linear) else (lb, NO_LINK)
        self.ub, self.upper_link = linked(store, ub) if isinstance(ub, Linear) else (ub, NO_LINK)
        self.cost = None
        if cost is not None:
            editing.require_costs(store)
            self.cost = editing.checked_coefficient(store, cost, "The cost of", self.owner)
        # By the factor that they follow, −1 for none, and then by row.
        self.entries: dict[int, dict[int, float]] = {-1: {}}
        plain, any_row_fits = self.entries[-1], not (store.removed_rows or store.arguments.count)
        for key, given in () if column is None else self._pairs(column):
            key = directory.find(store, key, variables=False) if issubclass(type(key), str) else key
            if type(key) is Constraint and key._store is store:
                if any_row_fits and type(given) is float and math.isfinite(given) and key._row not in plain:
                    plain[key._row] = given
                else:
                    self._add(key._row, *editing.checked_coefficient(store, given, "The coefficient in", key))
            else:
                self._add_array(key, given)

    def _pairs(self, column: Any) -> Iterable[tuple[Any, Any]]:
        if type(column) is dict or isinstance(column, Mapping):
            return column.items()
        pairs = list(column) if isinstance(column, Iterator | list | tuple | type({}.items())) else [column]
        for pair in pairs:
            if not (isinstance(pair, tuple | list) and len(pair) == 2):
                raise InvalidTypeError(
                    f"The column of {self.owner} holds {messages.brief(pair)}. Give a dict from constraints to "
                    "coefficients, as in column={cap: 2}, or a list of such pairs."
                )
        return pairs

    def _add_array(self, key: Any, given: Any) -> None:
        if not isinstance(key, Constraint | Constraints):
            raise InvalidTypeError(
                f"The keys of column are constraints, arrays of them or their names, not {messages.brief(key)}."
            )
        store, rows = self.store, numbers_in(self.store, key)
        assert isinstance(key, Constraints)
        subject = f"The coefficient of {self.owner} in {key._title()}"
        operand = aligning.aligned_values(store, key._layout, key._title(), given, subject)
        factors, numbers = None, operand.finite(subject)
        if operand.expressions is not None:
            factors, numbers = parametric.factors_of(store, operand.expressions)
            require_finite(store, factors[factors >= 0], "coefficient")
        for place in np.flatnonzero(numbers).tolist():
            self._add(rows.item(place), -1 if factors is None else factors.item(place), numbers.item(place))

    def _add(self, row: int, factor: int, number: float) -> None:
        store = self.store
        if store.removed_rows and store.rows.sense[row] < 0:
            raise messages.removed_constraint(store, row)
        if store.arguments.count:
            editing.require_linear(store.row_names.name(row), store, store.rows.terms(row)[0])
        entries = self.entries.setdefault(factor, {})
        if row in entries and not math.isfinite(number := number + entries[row]):
            raise messages.overflow()
        entries[row] = number

    def enter(self, variable: int) -> None:
        store = self.store
        if self.lower_link >= 0:
            store.lower_links[variable] = self.lower_link
        if self.upper_link >= 0:
            store.upper_links[variable] = self.upper_link
        if self.cost is not None:
            store.new_costs[editing.term_column(store, self.cost[0], variable)] = self.cost[1]
        change = store.rows.change
        for factor, entries in self.entries.items():
            column = editing.term_column(store, factor, variable)
            for row, number in entries.items():
                change(row, column, number)
