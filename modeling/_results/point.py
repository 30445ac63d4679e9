"""The value of any column at one point. Functions are evaluated from the variables, never read from their helpers."""

from __future__ import annotations

import numpy as np

from linform._algebra.scalars.definitions import table_of
from linform._display import printing
from linform._results.compiled import Compiled, added_later, places
from linform._storage.gathering import spread
from linform._storage.sparse_rows import grown
from linform._storage.store import FUNCTION, RELATION, REMOVED, Store
from linform._storage.substitution import of_row, variables_in
from linform.transforms._errors import LinformError, NoValueError
from linform.transforms._functions import kinds
from linform.transforms._types import Floats, Indices


class Point:
    def __init__(self, store: Store, compiled: Compiled, x: Floats) -> None:
        self.store = store
        self.compiled = compiled
        count = len(compiled.columns)
        if count == compiled.column_count:
            self.values = x[:count]
        else:
            # A removed variable has left every function too, so it counts as zero there.
            self.values = spread(x, compiled.columns, compiled.column_count)
        # The columns before this one have their values: all there were at the solve, up to the first function.
        self.known = min(compiled.column_count, store.function_column[0]) if store.function_column else len(self.values)
        # What each value's rounding error is relative to.
        self.sizes: Floats | None = None

    def read(self, columns: Indices) -> Floats:
        """The values of these columns; raises for one that has none."""
        if len(columns) and columns.max() >= self.known:
            self.complete()
        if self.store.removed_columns:
            places(self.store, self.compiled, columns[self.store.kind[columns] == REMOVED])
        values = self.values[columns]
        for column in columns[np.isnan(values)][:1]:
            raise self._missing(int(column))
        return values

    def complete(self) -> tuple[Floats, Floats]:
        """Evaluates the functions that were defined since last time. Returns all values and their sizes."""
        count, filled = self.store.count, max(self.known, self.compiled.column_count)
        values, sizes = self.values, self.sizes
        if sizes is None:
            values, sizes = values.copy(), np.maximum(np.abs(values), 1.0)
        if count > len(values):
            values, sizes = grown(values, filled, count), grown(sizes, filled, count)
        values[filled:count], sizes[filled:count] = np.nan, 1.0
        table_of(self.store, self.known, at=self.compiled.values).evaluate(values, sizes)
        self.values, self.sizes, self.known = values, sizes, count
        return values[:count], sizes[:count]

    def as_written(self) -> tuple[Floats, Floats]:
        """The values and their sizes over the columns of `compiled.written`."""
        values, sizes = self.complete()
        return values[: self.compiled.column_count], sizes[: self.compiled.column_count]

    def _missing(self, column: int) -> LinformError:
        store = self.store
        while store.kind[column] in (FUNCTION, RELATION):
            kind, arguments = printing.function_at(store, column)
            inner = store.arguments.index[store.arguments.start[arguments[0]] : store.arguments.start[arguments.stop]]
            if np.isnan(of_row(store, inner, np.ones(len(inner)), self.compiled.values)[2]):
                return added_later(f"parameter in {printing.column(store, column)}")
            inner = variables_in(store, inner)
            undefined = inner[np.isnan(self.values[inner])]
            if not len(undefined):
                reason = "its denominator is zero" if kind == kinds.RATIO else "its argument is outside its breakpoints"
                return NoValueError(f"{printing.column(store, column)} has no value at this solution: {reason}.")
            column = int(undefined[0])
        return added_later(f"variable {store.column_names.name(column)}")
