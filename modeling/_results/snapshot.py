"""A model as it stood at one solve, whatever was edited since. Places count its variables and its constraints."""

from __future__ import annotations

import functools
from collections.abc import Callable

import numpy as np

from linform._algebra.scalars.bound_checks import senses_of
from linform._algebra.scalars.constraint import Constraint, comparison, constraint_at
from linform._algebra.scalars.expression import Variable, expression_from, variable_at
from linform._display import printing
from linform._results.compiled import Compiled, StoreNames
from linform._storage.store import FUNCTION, RELATION, Store
from linform._storage.substitution import plain
from linform.transforms._functions import kinds
from linform.transforms._types import Floats, Indices, Integers, Mask

MOST_NAMES = 8


class Snapshot:
    def __init__(self, store: Store, compiled: Compiled) -> None:
        self.store, self.compiled = store, compiled
        self.names = StoreNames(store, compiled.columns, compiled.rows)
        # The constraints as written, and the store's number for each column of that problem.
        self.problem = compiled.written or compiled.lp
        # Its semicontinuous columns, whose bounds in it are their ranges.
        self.semis: Integers = np.empty(0, dtype=np.int64)
        if self.problem._discrete is not None:
            from linform.transforms._discrete.structure import stated

            self.problem, discrete = stated(self.problem)
            self.semis = discrete.semis.columns
        self.numbers = compiled.columns if compiled.written is None else np.arange(compiled.column_count)

    def variable(self, place: int) -> Variable:
        return variable_at(self.store, int(self.compiled.columns[place]))

    def constraint(self, place: int) -> Constraint:
        """For a row that the solve added, a constraint that is in no model."""
        if place < len(self.compiled.rows):
            return constraint_at(self.store, int(self.compiled.rows[place]))
        lower, upper = self.problem.row_lb[place : place + 1], self.problem.row_ub[place : place + 1]
        body = expression_from(self.store, *self.terms(place), 0.0)
        return comparison(body, lower.item(), upper.item(), senses_of(lower, upper).item())

    @functools.cached_property
    def free(self) -> Mask:
        """For each variable, whether it had no bounds."""
        lp = self.compiled.lp
        return (np.isinf(lp.lb) & np.isinf(lp.ub))[: len(self.compiled.columns)]

    @functools.cached_property
    def present(self) -> Mask:
        """For each of the store's columns, whether it was a variable of the model or is a function."""
        found = np.isin(self.store.kind[: self.compiled.column_count], (FUNCTION, RELATION))
        found[self.compiled.columns] = True
        return found

    def terms(self, place: int, written_out: bool = False) -> tuple[Indices, Floats]:
        """A constraint's terms; `written_out`, with the variables of each partial sum in its stead."""
        matrix = self.problem.A
        span = slice(matrix.indptr[place], matrix.indptr[place + 1])
        columns, values = self.numbers[matrix.indices[span]].astype(np.int32), matrix.data[span]
        if written_out:
            columns, values, _ = plain(self.store, columns, values, self.compiled.values)
        return columns[self.present[columns]], values[self.present[columns]]

    def relation(self, place: int) -> int | None:
        """RATIO, IMPLICATION, SOS1 or SOS2, if the constraint is one."""
        if self.compiled.written is None:
            return None
        columns, _ = self.terms(place)
        kind = printing.function_at(self.store, int(columns[0]))[0] if len(columns) == 1 else -1
        return kind if kind >= kinds.RATIO else None

    def is_logical(self, place: int) -> bool:
        """Whether the constraint is an implication or a set, which has no activity and no sides of its own."""
        return self.relation(place) not in (None, kinds.RATIO)

    def algebra(self, place: int) -> str:
        columns, values = self.terms(place, written_out=True)
        if self.is_logical(place):
            text = printing.column(self.store, int(columns[0]))
        else:
            body = printing.expression(self.store, columns, values, 0.0)
            text = printing.sides(body, self.problem.row_lb[place], self.problem.row_ub[place])
        rows, added = self.compiled.rows, self.compiled.added
        name = self.store.row_names.given(int(rows[place])) if place < len(rows) else added[place - len(rows)]
        return f"{name}: {text}" if name else text


def listing(numbers: Integers, name: Callable[[int], str]) -> str:
    return ", ".join(printing.shortened(len(numbers), MOST_NAMES, lambda item: name(int(numbers[item])), "... {} more"))
