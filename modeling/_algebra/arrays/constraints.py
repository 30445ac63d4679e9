"""Arrays of constraints: comparisons until they are added, and from then on rows of their model."""

from __future__ import annotations

import math
from typing import Any, Self

import numpy as np

from linform._algebra import messages
from linform._algebra.arrays.base import Array, refusing
from linform._algebra.arrays.editing import editable_property
from linform._algebra.collection import Terms
from linform._algebra.directory import Directory
from linform._algebra.layouts.layout import SCALAR, ElementNames, Layout
from linform._algebra.operations import aligning, kernels, operators, parametric
from linform._algebra.operations import terms as algebra
from linform._algebra.operations.operands import Operand
from linform._algebra.scalars import bound_checks, editing, row_checks
from linform._algebra.scalars.constraint import Constraint, comparison, constraint_at
from linform._algebra.scalars.expression import expression_from
from linform._algebra.scalars.parametric import forms_of
from linform._storage import substitution
from linform._storage.sparse_rows import AT_LEAST, AT_MOST, BETWEEN, rows_from
from linform._storage.store import RELATION, REMOVED, Store
from linform.transforms._errors import InvalidTypeError, InvalidValueError
from linform.transforms._types import Indices


class Constraints(Array):
    _noun = "constraints"
    # Before they are added: the terms, whose constants mean nothing, and the lower sides, upper sides and senses.
    _waiting: tuple[Terms, Any, Any, Any] | None = None
    _rows: Indices | None = None
    _is_part = False

    @classmethod
    def _pending(cls, layout: Layout, store: Store, terms: Terms, lower: Any, upper: Any, sense: Any) -> Self:
        made = cls(layout, store)
        made.__dict__["_waiting"] = (terms, lower, upper, sense)
        return made

    @classmethod
    def _bound(cls, layout: Layout, store: Store, rows: Indices | None, name: str | None = None) -> Self:
        made = cls(layout, store)
        made._rows, made._name = rows, name
        return made

    def _numbers(self) -> Indices | None:
        """The store's row of each element; None before they are added."""
        return self._rows

    def _rebound(self, store: Store) -> Self:
        return self._bound(self._layout, store, self._rows, self._name)

    def _body(self) -> Terms:
        """The left-hand sides."""
        zeros = np.zeros(self.size)
        if self._waiting is not None:
            return self._waiting[0]._replace(constants=zeros)
        return algebra.take(Terms(*self._store.rows.arrays()[:4]), self._rows)._replace(constants=zeros)

    def _sides(self) -> tuple[Any, Any, Any]:
        """The lower sides, upper sides and senses, as they stand now."""
        if self._waiting is not None:
            return tuple(np.broadcast_to(part, self.size) for part in self._waiting[1:])  # type: ignore[return-value]
        assert self._rows is not None
        rows = self._store.rows
        senses = rows.sense[self._rows]
        for row in self._rows[senses < 0][:1].tolist():
            raise messages.removed_constraint(self._store, row)
        return rows.lower[self._rows], rows.upper[self._rows], senses

    def _element(self, place: int) -> Constraint:
        if self._rows is not None:
            return constraint_at(self._store, self._rows.item(place))
        assert self._waiting is not None
        terms = self._waiting[0]
        span = slice(terms.start[place], terms.start[place + 1])
        body = expression_from(self._store, terms.columns[span], terms.values[span], 0.0)
        element = comparison(body, *(part.item(place) if np.ndim(part) else part for part in self._waiting[1:]))
        element._is_part = self._layout is not SCALAR
        return element

    def _picked(self, layout: Layout, places: Any) -> Any:
        if self._rows is not None:
            return self._bound(layout, self._store, self._rows[places])
        assert self._waiting is not None
        terms = algebra.take(self._waiting[0], places)
        picked = self._pending(layout, self._store, terms, *(part[places] for part in self._sides()))
        picked._is_part = True
        return picked

    def _line(self, place: int) -> str:
        element = self._element(place)
        named = self._rows is not None and self._store.row_names.given(element._row)
        return repr(element) if named else super()._line(place)

    def _title(self) -> str:
        return self._name or super()._title()

    def _add_to(self, store: Store, directory: Directory, name: str | None) -> Self:
        """Adds all of the rows or none, and returns their handle."""
        if self._store is store and self._rows is not None and self.size and (store.rows.sense[self._rows] < 0).all():
            return self._put_back(directory, name)
        added = self._bind(store, self._append_to(store), name, name)
        if name is not None:
            directory.constraints[name] = added
        return added

    def _append_to(self, store: Store) -> int:
        """Appends the rows, or raises having appended none. Returns the number of the first."""
        if self._store is not None and self._store is not store:
            raise messages.other_model(self, self._store, store)
        if self._waiting is None:
            sides, terms = self._sides(), self._body()
        else:
            sides, terms = self._waiting[1:], self._waiting[0]
        first = store.rows.extend(terms.start, terms.columns, terms.values, *sides)
        row_checks.check_rows(store, first)
        store.version += 1
        return first

    def _bind(self, store: Store, first: int, name: str | None, owner: str | None) -> Self:
        """The handle of the appended rows, which take their names from `name` and are listed under `owner`."""
        added = self if self._waiting is not None else self._bound(self._layout, store, None)
        rows = kernels.consecutive(first, self._layout._size)
        added.__dict__.update(_store=store, _waiting=None, _name=name, _rows=rows)
        if name is not None:
            store.row_names.add_block(first, ElementNames(name, self._layout), owner)
        return added

    def _put_back(self, directory: Directory, name: str | None) -> Self:
        store, rows = self._store, self._rows
        assert rows is not None
        if name is None and self._name is not None:
            directory.require_free(self._name)
        elif name is not None and name != self._name:
            store.row_names.rename(rows.tolist(), ElementNames(name, self._layout), name)
            self._name = name
        store.rows.sense[rows] *= -1
        store.removed_rows -= len(np.unique(rows))
        store.version += 1
        if self._name is not None:
            directory.constraints[self._name] = self
        return self

    def _read(self, side: str) -> Any:
        lower, upper, senses = self._sides()
        if self._store is not None and self._store.parameters is not None:
            lower, upper = substitution.sides_of(self._store, *self._body()[:3], lower, upper)
        if side != "rhs":
            return (lower if side == "lb" else upper).copy()
        self._require_one_side(senses)
        return np.where(senses == AT_MOST, upper, lower)

    def _edit(self, side: str, given: Any) -> None:
        if self._is_part and self._waiting is not None:
            raise messages.part_not_added(self)
        lower, upper, senses = self._sides()
        if self._store is not None and self._store.arguments.count:
            columns = self._body().columns
            for column in columns[self._store.kind[columns] == RELATION]:
                messages.refuse_edit_of_implication(self._store, np.array([column]))
        subject = f"The {side} of {self._title()}"
        if side == "rhs":
            self._require_one_side(senses)
            if given is None:
                raise InvalidTypeError(f"{subject} cannot be None. Give numbers, or use m.remove.")
            numbers = aligning.aligned_values(self._store, self._layout, self._title(), given, subject)
            lower = numbers.only(senses != AT_MOST, lower).finite(subject, -math.inf)
            upper = numbers.only(senses != AT_LEAST, upper).finite(subject, math.inf)
        else:
            absent = -math.inf if side == "lb" else math.inf
            numbers = aligning.aligned_values(self._store, self._layout, self._title(), given, subject, absent)
            new = numbers.finite(subject, absent).copy()
            lower, upper = (new, upper) if side == "lb" else (lower, new)
            own, opposite = (AT_LEAST, AT_MOST) if side == "lb" else (AT_MOST, AT_LEAST)
            kept = (senses == own) | ((senses == opposite) & (new == absent))
            senses = np.where(kept, senses, bound_checks.senses_of(lower, upper))
        if self._store is not None and self._store.parameters is not None:
            senses = self._follow(side, numbers, lower, upper, senses)
        if self._waiting is not None:
            self._waiting = (self._waiting[0], lower, upper, senses)
        else:
            rows = self._store.rows
            rows.own_sides()
            rows.lower[self._rows], rows.upper[self._rows], rows.sense[self._rows] = lower, upper, senses

    def _follow(self, side: str, given: Operand, lower: Any, upper: Any, senses: Any) -> Any:
        """Makes one side follow the parameters in `given`, and no others. Returns the senses."""
        store, body, senses = self._store, self._body(), np.array(senses)
        touched = algebra.lengths(parametric.split(store, body)[1]) + algebra.lengths(given.terms())
        if not len(places := np.flatnonzero(touched)):
            return senses
        rows = store.rows if self._waiting is None else rows_from(*body[:3], 0.0, 0.0, 0)
        for place, form in zip(places.tolist(), forms_of(algebra.take(given.terms(), places)), strict=True):
            row = place if self._rows is None else self._rows.item(place)
            sides = lower[place], upper[place], senses[place]
            changes, senses[place] = editing.side_changes(store, *rows.terms(row), side, form, *sides)
            for column, value in changes.items():
                rows.change(row, column, value)
        if self._waiting is None:
            store.version += 1
        else:
            self._waiting = (Terms(*rows.arrays()[:4]), *self._waiting[1:])
        return senses

    def _require_one_side(self, senses: Any) -> None:
        if (senses == BETWEEN).any():
            where = self._layout._listed(np.flatnonzero(senses == BETWEEN))
            raise InvalidValueError(f"{self._title()} has two sides at {where}, so no one rhs. Use its .lb and .ub.")

    @property
    def name(self) -> str | None:
        """The name that the array was added with; None for a part of an array."""
        return self._name

    @property
    def expression(self) -> Any:
        """The left-hand sides as they stand now: all the terms, and no constants. Later edits do not reach them."""
        store, terms = self._store, self._body()
        if store is not None:
            for column in terms.columns[store.kind[terms.columns] == RELATION].tolist():
                messages.refuse_expression_of_logic(store, np.array([column]))
            found = substitution.bases(store, terms.columns)
            kept = (found >= 0) & (store.kind.take(found, mode="clip") != REMOVED)
            terms = Terms(algebra.starts(kept)[terms.start], terms.columns[kept], terms.values[kept], terms.constants)
        return operators.expressions(self._layout, store, terms)

    rhs = editable_property("rhs", "The numbers on the right, after constants have moved there.")
    lb = editable_property("lb", "The lower sides; −inf where there is none.")
    ub = editable_property("ub", "The upper sides; inf where there is none.")

    __bool__ = __or__ = __and__ = __invert__ = refusing(messages.truth_value)
    __le__ = __ge__ = refusing(messages.compared_again)
