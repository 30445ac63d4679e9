"""Arrays of parameters, and Model.parameter."""

from __future__ import annotations

from typing import Any, Self

import numpy as np

from linform._algebra import libraries, messages
from linform._algebra.arrays.base import Linears, Many, Rows
from linform._algebra.arrays.editing import editable_property
from linform._algebra.arrays.labelled import LabelledConstraints, LabelledExpressions, LabelledLinears
from linform._algebra.arrays.shaped import ConstraintArray, ExpressionArray, ShapedLinears
from linform._algebra.collection import Terms
from linform._algebra.directory import Directory
from linform._algebra.layouts import tables
from linform._algebra.layouts.labels import Labels
from linform._algebra.layouts.layout import SCALAR, ElementNames, Layout
from linform._algebra.operations import aligning, kernels
from linform._algebra.operations import terms as algebra
from linform._algebra.operations.operands import Operand, read
from linform._algebra.scalars import parametric
from linform._algebra.scalars.parameter import Parameter, parameter_at
from linform._display import printing
from linform._storage.parameters import Parameters as Table
from linform._storage.store import Store
from linform.transforms._errors import InvalidTypeError
from linform.transforms._types import Floats, Indices


class Parameters(Linears[Many, Rows]):
    _noun = "parameters"
    _columns: Indices

    @classmethod
    def _of(cls, layout: Layout, store: Store, columns: Indices, name: str | None = None) -> Self:
        made = cls(layout, store)
        made.__dict__.update(_columns=columns, _name=name)
        return made

    def _flat(self) -> Terms:
        return algebra.of_columns(self._columns)

    def _numbers(self) -> Indices:
        return self._columns

    def _rebound(self, store: Store) -> Self:
        made = self._of(self._layout, store, self._columns)
        made.__dict__.update(vars(self), _store=store)
        return made

    def _element(self, place: int) -> Parameter:
        return parameter_at(self._store, self._columns.item(place))

    def _picked(self, layout: Layout, places: Any) -> Any:
        return self._of(layout, self._store, self._columns[places])

    def _line(self, place: int) -> str:
        return printing.parameter(self._store, self._columns.item(place))

    def _title(self) -> str:
        return self._name or self._title_from(self._columns, "of")

    def _read(self, attribute: str) -> Any:
        return self._store.parameters.current[self._columns]

    def _edit(self, attribute: str, given: Any) -> None:
        title = self._title()
        subject = f"The value of {title}"
        numbers = _checked(aligning.aligned_data(self._layout, title, given, subject), subject)
        parametric.assign(self._store, self._columns, numbers, self)

    @property
    def name(self) -> str | None:
        """The name that the array was created with; None for a part of an array."""
        return self._name

    value = editable_property("value", "The present numbers. New ones that are refused change nothing.")


class ParameterArray(ShapedLinears[Parameter], Parameters[ExpressionArray, ConstraintArray]):
    """Parameters by shape, made by `Model.parameter`. They index, broadcast, sum and multiply as in NumPy."""


class LabelledParameters(LabelledLinears[Parameter], Parameters[LabelledExpressions, LabelledConstraints]):
    """Parameters by label, made by `Model.parameter`. They align by label, as the data that they came from does."""


def _checked(operand: Operand, subject: str) -> Floats:
    """Whether an infinity is valid depends on where the parameter stands, so only NaN is refused here."""
    numbers = operand.numbers
    if not kernels.all_finite(numbers):
        operand.only(np.isnan(numbers), np.zeros(len(numbers))).finite(subject)
    return numbers


def create(store: Store, directory: Directory, name: str, value: Any) -> Any:
    if name is None:
        raise InvalidTypeError('A parameter needs a name, as in m.parameter("price", 2.0).')
    directory.require_free(name)
    subject = f"The value of {name}"
    operand = read(value, subject)
    if not operand.is_data:
        raise InvalidTypeError(
            f"{subject} is {messages.brief(value)}, but it must be numbers. Arithmetic on parameters follows them "
            "already, and needs no parameter of its own."
        )
    layout, table = operand.layout, operand.source
    if isinstance(layout, Labels) and len(layout.names) > 1 and np.isnan(operand.numbers).any():
        # A blank cell of a table says that there is no such combination.
        filled = np.flatnonzero(~np.isnan(operand.numbers))
        layout = layout._taken(filled)
        operand = Operand(table, layout, operand.numbers[filled])
        table = tables.Table(layout, operand.numbers, tables.is_grid(table))
    numbers = _checked(operand, subject)
    if store.parameters is None:
        store.parameters = Table()
    first, columns = store.count, store.parameters.add_given(store, numbers)
    made: Any
    if layout is SCALAR:
        made, store.column_names.single[first] = parameter_at(store, first), name
    else:
        made = (LabelledParameters if isinstance(layout, Labels) else ParameterArray)._of(layout, store, columns, name)
        store.column_names.add_block(first, ElementNames(name, layout), name)
    if libraries.is_frame(table) or libraries.is_series(table):
        made._table = table.copy()
    elif isinstance(layout, Labels) and (tables.is_grid(table) or type(table) is tables.Table):
        made._table = tables.Table(layout, numbers, tables.is_grid(table))
    directory.variables[name] = made
    return made
