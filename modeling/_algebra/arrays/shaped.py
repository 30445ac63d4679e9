"""Arrays by shape, which follow NumPy."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterator
from types import EllipsisType
from typing import TYPE_CHECKING, Any, Generic, Self, TypeAlias, TypeVar, overload

import numpy as np
from numpy.lib.array_utils import normalize_axis_tuple

from linform._algebra import dispatch
from linform._algebra.arrays.base import Array, Linears
from linform._algebra.arrays.constraints import Constraints
from linform._algebra.arrays.expressions import Expressions
from linform._algebra.arrays.lookup import Lookup
from linform._algebra.arrays.variables import Variables
from linform._algebra.collection import Terms
from linform._algebra.layouts import tables
from linform._algebra.layouts.layout import SCALAR, Shape, refusal
from linform._algebra.operations import aligning, functions, operators, products
from linform._algebra.operations import terms as algebra
from linform._algebra.operations.operands import Operand, cells_of, layout_with
from linform._algebra.scalars.constraint import Constraint
from linform._algebra.scalars.expression import Expression, Variable, variable_at
from linform.transforms._errors import InvalidIndexError, InvalidTypeError
from linform.transforms._functions import kinds

Element = TypeVar("Element")
Axes: TypeAlias = int | tuple[int, ...]
Position: TypeAlias = int | np.integer[Any]
Selection: TypeAlias = slice | range | list[Any] | np.ndarray[Any, Any] | EllipsisType | None
POSITIONAL = frozenset((int, tuple, slice, list, np.ndarray, np.int64))


class Shaped(Array, Generic[Element]):
    _layout: Shape

    @property
    def shape(self) -> tuple[int, ...]:
        """The length of each axis."""
        return self._layout.shape

    @property
    def ndim(self) -> int:
        """The number of axes."""
        return len(self._layout.shape)

    def __len__(self) -> int:
        return self._layout.shape[0]

    def __iter__(self) -> Iterator[Any]:
        return self.flat if self.ndim == 1 else map(self.__getitem__, range(len(self)))

    def __contains__(self, item: object) -> bool:
        return any(isinstance(element, type(item)) and hash(element) == hash(item) for element in self.flat)

    # Types do not record the number of axes, so integers alone are taken to give one element. A row is X[0, :].
    @overload
    def __getitem__(self, key: Position | tuple[Position, ...]) -> Element: ...  # type: ignore[overload-overlap]
    @overload
    def __getitem__(self, key: Selection | tuple[Position | Selection, ...]) -> Self: ...
    @overload
    def __getitem__(self, key: object) -> Any: ...
    def __getitem__(self, key: Any) -> Any:
        return self._select(key)

    def _select(self, key: Any) -> Any:
        if type(key) not in POSITIONAL and tables.is_table(key):
            layout, cells = cells_of(key, "An index")
            if cells.dtype.kind == "b":
                layout = aligning.by_position(Operand(key, layout, cells), self._title()).layout
                key = layout._shaped(cells)
        try:
            places = self._grid()[key]
        except (IndexError, TypeError, ValueError) as error:
            raise InvalidIndexError(
                f"{self._title()}, of shape {self.shape}, has no element at this index: {error}. "
                "An array by shape takes positions, slices and masks; for labels, create it with index=."
            ) from None
        return self._at(places)

    def _grid(self) -> Any:
        """A number for each element, in this shape. What NumPy does to those, `_at` does to the elements."""
        return self._layout.places

    def _at(self, places: Any) -> Any:
        if not places.ndim:
            return self._element(places.item())
        return self._picked(layout_with(places.shape, places.size), places.reshape(-1))

    def _rearranged(self, verb: str, operation: Callable[[Any], Any]) -> Any:
        """Does to the elements what `operation` does to an ndarray; that may give a list of arrays."""
        try:
            places = operation(self._grid())
        except (IndexError, TypeError, ValueError) as error:
            raise refusal(error, f"Cannot {verb} {self._title()}, of shape {self.shape}") from None
        return [self._at(part) for part in places] if isinstance(places, list | tuple) else self._at(places)

    @property
    def flat(self) -> Iterator[Element]:
        """The elements one by one, in row-major order."""
        return self._elements()

    @property
    def T(self) -> Self:
        """The array with its axes reversed."""
        return self.transpose()

    def transpose(self, *axes: Any) -> Self:
        """The array with its axes in this order; reversed by default."""
        return self._rearranged("transpose", lambda places: places.transpose(*axes))  # type: ignore[no-any-return]

    def swapaxes(self, axis1: int, axis2: int) -> Self:
        """The array with two axes exchanged."""
        return self._rearranged("swap axes of", lambda places: places.swapaxes(axis1, axis2))  # type: ignore[no-any-return]

    def reshape(self, *shape: Any, order: str = "C") -> Self:
        """The same elements in another shape, where one length may be −1."""
        return self._rearranged("reshape", lambda places: places.reshape(*shape, order=order))  # type: ignore[no-any-return]

    def ravel(self, order: str = "C") -> Self:
        """The elements along one axis."""
        return self.reshape(-1, order=order)

    flatten = ravel

    def squeeze(self, axis: Axes | None = None) -> Any:
        """The array without its axes of length 1."""
        return self._rearranged("squeeze", lambda places: places.squeeze(axis))

    def diagonal(self, offset: int = 0, axis1: int = 0, axis2: int = 1) -> Self:
        """The elements [i, i + offset]."""
        return self._rearranged("take the diagonal of", lambda places: places.diagonal(offset, axis1, axis2))  # type: ignore[no-any-return]

    def tolist(self) -> list[Any]:
        """The elements in nested lists. Indexing those is the fastest way through a Python loop."""
        return self._objects().reshape(self.shape).tolist()  # type: ignore[no-any-return]


class ShapedLinears(Shaped[Element], Linears["ExpressionArray", "ConstraintArray"]):
    @overload
    def sum(self, axis: None = None) -> Expression: ...
    @overload
    def sum(self, axis: Axes | None = None, *, keepdims: bool = False) -> Any: ...
    def sum(self, axis: Axes | None = None, *, keepdims: bool = False, by: None = None) -> Any:
        """The sum of all elements, or the sums along one axis or several."""
        if axis is None and by is None and not keepdims:
            return operators.total(self)
        layout, terms = self._runs(axis, keepdims, by)
        return self._with(algebra.sum_runs(terms, layout._size), layout)

    def mean(self, axis: Axes | None = None, *, keepdims: bool = False) -> Any:
        """The mean of all elements, or the means along one axis or several."""
        return self.sum(axis, keepdims=keepdims) / math.prod(self.shape[each] for each in self._axes(axis))

    def max(self, axis: Axes | None = None, *, keepdims: bool = False, by: None = None) -> Any:
        """The largest element, or the largest along one axis or several."""
        return self._extreme(kinds.MAXIMUM, *self._runs(axis, keepdims, by))

    def min(self, axis: Axes | None = None, *, keepdims: bool = False, by: None = None) -> Any:
        """The smallest element, or the smallest along one axis or several."""
        return self._extreme(kinds.MINIMUM, *self._runs(axis, keepdims, by))

    def cumsum(self, axis: int | None = None) -> ExpressionArray:
        """The running sums along an axis, or of the flattened array."""
        if axis is None:
            return self.ravel().cumsum(0)
        (axis,) = self._axes(axis)
        last = self.swapaxes(axis, -1)
        terms = products.cumulative(self._store, last._flat(), math.prod(last.shape[:-1]), last.shape[-1])
        return ExpressionArray(last._layout, self._store, terms).swapaxes(axis, -1)

    def _axes(self, axis: Axes | None) -> tuple[int, ...]:
        if type(axis) is int and 0 <= axis < self.ndim:
            return (axis,)
        try:
            return tuple(range(self.ndim)) if axis is None else tuple(sorted(normalize_axis_tuple(axis, self.ndim)))
        except (TypeError, ValueError) as error:
            raise refusal(error, f"{self._title()}, of shape {self.shape}, has no axis={axis!r}") from None

    def _runs(self, axis: Axes | None, keepdims: bool, by: object) -> tuple[Shape, Terms]:
        """The layout of a reduction, and the elements ordered so that each result comes from one run of them."""
        if by is not None:
            raise InvalidTypeError(f"{self._title()} has a shape and no labels, so it takes axis= and not by=.")
        reduced = self._axes(axis)
        order, shape = _reduction(self._layout.shape, reduced, bool(keepdims))
        terms = (self if order is None else self.transpose(order))._flat()
        return layout_with(shape, math.prod(shape)) if shape else SCALAR, terms

    def _extreme(self, kind: int, layout: Shape, terms: Terms) -> Any:
        counts = np.full(layout._size, self.size // (layout._size or 1))
        return functions.extreme_of_runs(layout, self._store, terms, counts, kind)


@functools.lru_cache
def _reduction(shape: tuple[int, ...], reduced: tuple[int, ...], keepdims: bool) -> tuple[Any, tuple[int, ...]]:
    """The order of the axes that puts the reduced ones last, or None if they are; and the shape of the result."""
    kept = [each for each in range(len(shape)) if each not in reduced]
    order = [*kept, *reduced]
    lengths = [1 if each in reduced else length for each, length in enumerate(shape)]
    return None if order == sorted(order) else order, tuple(lengths if keepdims else [lengths[each] for each in kept])


class VariableArray(ShapedLinears[Variable], Variables["ExpressionArray", "ConstraintArray"]):
    """Variables by shape, made by `Model.variables`. They index, broadcast, sum and multiply as in NumPy."""

    if not TYPE_CHECKING:
        __getitem__ = Lookup.__getitem__

    def _grid(self) -> Any:
        return self._columns.reshape(self._layout.shape)

    def _at(self, places: Any) -> Any:
        if not places.ndim:
            return variable_at(self._store, places)
        return VariableArray(layout_with(places.shape, places.size), self._store, places.ravel())


class ExpressionArray(ShapedLinears[Expression], Expressions["ExpressionArray", "ConstraintArray"]):
    """Linear expressions by shape: an immutable value, made by arithmetic on arrays of variables."""


class ConstraintArray(Shaped[Constraint], Constraints):
    """Constraints by shape, made by comparing arrays and put into a model by `Model.add`."""


dispatch.constructors[Shape] = {
    "variables": VariableArray,
    "expressions": ExpressionArray,
    "constraints": ConstraintArray._pending,
}
