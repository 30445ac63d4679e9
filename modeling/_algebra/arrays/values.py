"""Numbers by label: what a solution gives for a labelled array."""

from __future__ import annotations

from collections.abc import Callable, ItemsView, Iterator, Mapping, ValuesView
from typing import Any, Self

import numpy as np

from linform._algebra import messages, real_numbers, workarounds
from linform._algebra.arrays.along import AlongLevels
from linform._algebra.collection import Collection
from linform._algebra.layouts import building, exporting, tables
from linform._algebra.layouts.labels import Labels
from linform._algebra.libraries import imported_pandas
from linform._algebra.operations import aligning, functions, products
from linform._algebra.operations.operands import read
from linform._algebra.scalars.expression import Linear
from linform._display import printing
from linform.transforms._errors import InvalidTypeError


def _operators(ufunc: np.ufunc) -> tuple[Callable[[Any, Any], Any], Callable[[Any, Any], Any]]:
    """An operator and its reflection."""
    return (
        lambda self, other: self.__array_ufunc__(ufunc, "__call__", self, other),
        lambda self, other: self.__array_ufunc__(ufunc, "__call__", other, self),
    )


class LabelledValues(AlongLevels[float], Mapping[Any, Any], workarounds.PassesForDict, workarounds.TakesOverDot):
    """Numbers by label. They read like a dict, select and sum like a labelled array, and convert to tables.

    Made from a dict or any table, they give it a `reindex`, and its levels `names`. Of a long table, `names` are the
    columns that hold the labels.
    """

    _values: Any
    _name: Any = None
    __pandas_priority__ = workarounds.pandas_priority(4500)

    def __init__(self, data: Any, names: Any = None) -> None:
        subject = "The data of lf.LabelledValues"
        if names is not None and tables.is_table(data):
            data = tables.by_names(data, building.given_names(names), subject)
        operand = read(data, subject) if tables.is_table(data) else None
        if operand is None or not operand.is_data:
            raise InvalidTypeError(f"{subject} is {messages.brief(data)}. Give a dict or a table of numbers.")
        self._labels = building.labels_from(operand.layout, names, subject)
        self._values = operand.numbers.copy()
        workarounds.make_pandas_yield()

    @classmethod
    def _of(cls, labels: Labels, values: Any, name: Any = None) -> Self:
        made = cls.__new__(cls)
        made._labels, made._values, made._name = labels, values, name
        return made

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return _restored, (self._labels, self._values, self._name)

    def _element(self, place: int) -> Any:
        return self._values.item(place)

    def _picked(self, layout: Labels, places: Any) -> LabelledValues:
        return LabelledValues._of(layout, self._values[places], self._name)

    def _padded(self, fill: Any, labels: Labels, places: Any) -> LabelledValues:
        number = real_numbers.as_float(fill)
        if number is None:
            raise InvalidTypeError(f"fill is {messages.brief(fill)}, but it must be one number.")
        return LabelledValues._of(labels, np.append(self._values, number)[places], self._name)

    def _title(self) -> str:
        return f"<values {self._labels._summary()}>"

    def __iter__(self) -> Iterator[Any]:
        return iter(self._labels)

    def values(self) -> ValuesView[Any]:
        """The numbers, in the order of the labels."""
        return dict(enumerate(self._values.tolist())).values()

    def items(self) -> ItemsView[Any, Any]:
        """Each label with its number."""
        return self.to_dict().items()

    def get(self, key: Any, default: Any = None) -> Any:
        """The number at a whole label, or the default."""
        place = self._labels._find(key)
        return default if place is None else self._element(place)

    def sum(self, axis: None = None, *, by: Any = None) -> Any:
        """The sum of all numbers, or one sum for each label of the level or levels `by`."""
        return self._reduced(np.add, by, axis)

    def mean(self, axis: None = None, *, by: Any = None) -> Any:
        """The mean of all numbers, or one for each label of the level or levels `by`."""
        return self._reduced(np.add, by, axis) / LabelledValues._of(self._labels, np.ones(len(self))).sum(by=by)

    def max(self, axis: None = None, *, by: Any = None) -> Any:
        """The largest number, or the largest for each label of the level or levels `by`."""
        return self._reduced(np.maximum, by, axis)

    def min(self, axis: None = None, *, by: Any = None) -> Any:
        """The smallest number, or the smallest for each label of the level or levels `by`."""
        return self._reduced(np.minimum, by, axis)

    def _reduced(self, operation: np.ufunc, by: Any, axis: None) -> Any:
        labels, groups = self._grouped(by, axis)
        # The Fractions of an exact solve stay Fractions.
        kind = object if self._values.dtype == object else np.float64
        if labels is None:
            total = operation.reduce(self._values, dtype=kind)
            return total if kind is object else float(total)
        results = np.full(len(labels), {"add": 0, "maximum": -np.inf, "minimum": np.inf}[operation.__name__], kind)
        operation.at(results, groups, self._values)
        return LabelledValues._of(labels, results, self._name)

    def to_dict(self) -> dict[Any, Any]:
        """A plain dict."""
        return dict(zip(self._labels, self._values.tolist(), strict=True))

    def to_numpy(self) -> Any:
        """The numbers as an ndarray, in the order of the labels."""
        return self._values.copy()

    def to_pandas(self) -> Any:
        """A pandas Series, whose index has the same levels and names."""
        return imported_pandas().Series(self.to_numpy(), index=self._labels.to_pandas(), name=self._name)

    def to_polars(self) -> Any:
        """A long polars DataFrame, in the order of the labels: a column for each level, and one of the numbers.

        That is named like the array, or else "value". Levels without names are called level_0, level_1 and so on.
        """
        return exporting.to_polars(self._labels, self._values, self._name)

    def to_xarray(self) -> Any:
        """An xarray DataArray with a dimension for each level, and NaN at the combinations that are no label."""
        return exporting.to_xarray(self._labels, self._values, self._name)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return np.array(self._values, dtype=dtype)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if method != "__call__" or options or any(hasattr(item, "_store") for item in inputs):
            return NotImplemented
        if ufunc is np.matmul:
            return self._product(*inputs)
        operands = aligning.together([read(item, f"The operand of {self._title()}", beside=self) for item in inputs])
        if not all(operand.is_data for operand in operands):
            raise InvalidTypeError(
                "Labelled values combine with numbers and with arrays, not with a dict of variables."
            )
        return operands[0].layout._shaped(ufunc(*(operand.numbers for operand in operands)))

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        if any(issubclass(kind, Collection) for kind in types):
            return NotImplemented
        if function is np.dot:
            return self._product(*arguments)
        return function(*map(_plain, arguments), **{name: _plain(option) for name, option in options.items()})

    def _product(self, left: Any, right: Any) -> Any:
        """`@` as it is for a labelled array, whose expressions here are constants."""
        constants = functions.as_array(self, "@")
        result = products.matmul(*((constants, right) if left is self else (left, constants)))
        return result._constant if isinstance(result, Linear) else result._shaped(np.array(result._flat().constants))

    __add__, __radd__ = _operators(np.add)
    __sub__, __rsub__ = _operators(np.subtract)
    __mul__, __rmul__ = _operators(np.multiply)
    __truediv__, __rtruediv__ = _operators(np.divide)
    __matmul__, __rmatmul__ = _operators(np.matmul)
    __lt__, __gt__ = _operators(np.less)
    __le__, __ge__ = _operators(np.less_equal)

    def __neg__(self) -> LabelledValues:
        return LabelledValues._of(self._labels, 0.0 - self._values)

    def __abs__(self) -> LabelledValues:
        return LabelledValues._of(self._labels, np.abs(self._values))

    def __round__(self, digits: int = 0) -> LabelledValues:
        return LabelledValues._of(self._labels, self._values.round(digits) + 0.0, self._name)

    def __bool__(self) -> bool:
        if self._values.dtype == bool:
            raise InvalidTypeError("A comparison of labelled values has one answer a label. Use all(it.values()).")
        return len(self) > 0

    def __repr__(self) -> str:
        def line(place: int) -> str:
            value = self._element(place)
            return f"{self._labels._key(place)!r}: {printing.number(value) if type(value) is float else repr(value)}"

        entries = printing.shortened(len(self), printing.MOST_LINES, line, "... {} more")
        text = ", ".join(entries)
        return f"{{{text}}}" if len(text) < 100 else "{" + ",\n ".join(entries) + "}"


def _plain(argument: Any) -> Any:
    if type(argument) in (list, tuple):
        return type(argument)(map(_plain, argument))
    return argument.to_numpy() if isinstance(argument, LabelledValues) else argument


def _restored(labels: Labels, values: Any, name: Any) -> LabelledValues:
    workarounds.make_pandas_yield()
    return LabelledValues._of(labels, values, name)
