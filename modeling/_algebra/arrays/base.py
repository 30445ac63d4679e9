"""What all arrays share, and the operators of those that hold variables or expressions."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterator
from typing import Any, ClassVar, Generic, NoReturn, TypeVar

import numpy as np
from numpy.typing import NDArray

from linform._algebra import messages, real_numbers, workarounds
from linform._algebra.collection import Collection, ExpressionCollection, Terms
from linform._algebra.layouts.layout import Layout, Shape
from linform._algebra.operations import functions, numpy_functions, operators, parametric, products
from linform._algebra.operations import terms as algebra
from linform._algebra.operations.operands import is_array_like
from linform._algebra.scalars.expression import Linear
from linform._display import latex, printing
from linform._storage.store import Store
from linform._storage.substitution import are_values
from linform.transforms._errors import ImmutableError, InvalidTypeError
from linform.transforms._types import Floats, Indices

# The arrays of expressions and of constraints that an array's operators give.
Many = TypeVar("Many")
Rows = TypeVar("Rows")
MOST_LINES = 12


def refusing(error: Callable[[Any], Exception]) -> Callable[..., NoReturn]:
    """An operator that only explains why it does not exist."""

    def refuse(self: Array, *operands: object) -> NoReturn:
        raise error(self)

    return refuse


class Array(Collection):
    _name: str | None = None
    # NumPy and pandas then leave an operation to our reflected operators.
    __array_priority__: ClassVar[float] = 1000.0
    __pandas_priority__ = workarounds.pandas_priority(5000)
    __class__ = workarounds.own_class
    _noun: ClassVar[str]

    def __init__(self, layout: Layout, store: Store) -> None:
        # These go round `__setattr__`, which takes longer than a small operation.
        fields = self.__dict__
        fields["_layout"], fields["_store"] = layout, store
        workarounds.make_pandas_yield()

    @abstractmethod
    def _element(self, place: int) -> Any:
        """The scalar at a flat place."""

    @abstractmethod
    def _picked(self, layout: Layout, places: Any) -> Any:
        """An array of the same kind, of the elements at these flat places."""

    def _line(self, place: int) -> str:
        return f"[{self._layout._text(place)}]  {self._element(place)!r}"

    def _latex_line(self, place: int) -> str:
        return latex.labelled(self._layout._text(place), self._element(place)._latex())

    def _title(self) -> str:
        return f"<{self._noun} {self._layout._summary()}>"

    def _shaped(self, values: Floats) -> Any:
        return self._layout._shaped(values)

    def _elements(self) -> Iterator[Any]:
        return map(self._element, range(self.size))

    def _objects(self) -> NDArray[np.object_]:
        """The scalars, in a flat ndarray."""
        return np.fromiter(self._elements(), dtype=object, count=self.size)

    @property
    def size(self) -> int:
        """The number of elements."""
        return self._layout._size

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[np.object_]:
        if workarounds.asked_by("scipy.sparse"):
            return np.fromiter([self], dtype=object).reshape(())
        if workarounds.asked_by("pandas") and not isinstance(self._layout, Shape):
            raise InvalidTypeError(
                f"pandas would take the elements of {self._title()} by position and ignore their labels. "
                "Use the operators, as in table * x, or convert it with .to_pandas()."
            )
        if dtype is not None and np.dtype(dtype) != object:
            raise messages.no_value_yet(self)
        return self._objects().reshape(getattr(self._layout, "shape", -1))

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if not options and method == "__call__" and ufunc in numpy_functions.SYMBOLS:
            return operators.apply(numpy_functions.SYMBOLS[ufunc], *inputs)
        return numpy_functions.call_ufunc(self, ufunc, method, inputs, options)

    def __array_function__(self, function: Any, types: object, arguments: Any, options: Any) -> Any:
        return numpy_functions.call_function(self, function, arguments, options)

    def __setitem__(self, key: object, value: object) -> NoReturn:
        raise ImmutableError(
            f"The elements of {self._title()} cannot be replaced. Fix a variable with x[i].fix(value), assign to a "
            "constraint's c[i].rhs or a parameter's p[i].value, and build a new array with lf.concatenate, lf.stack "
            "or np.where."
        )

    def __setattr__(self, name: str, value: object) -> None:
        if not name.startswith("_") and getattr(getattr(type(self), name, None), "fset", None) is None:
            raise ImmutableError(
                f"Cannot set {name!r} of {self._title()}. Variables have lb, ub, kind and cost; constraints rhs, lb "
                "and ub; parameters value."
            )
        super().__setattr__(name, value)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        workarounds.make_pandas_yield()

    def __hash__(self) -> int:
        return id(self)

    def __repr__(self) -> str:
        lines = printing.shortened(self.size, MOST_LINES, self._line, "... {} more")
        return "\n  ".join([f"{type(self).__name__} {self._layout._summary()}", *lines])

    def _repr_latex_(self) -> str | None:
        return latex.array(self.size, self._latex_line) if self.size else None


class Linears(Array, ExpressionCollection, workarounds.TakesOverDot, Generic[Many, Rows]):
    """The operators of arrays of variables and of expressions. As with scalars, neither derives from the other."""

    __hash__ = Array.__hash__

    def _with(self, terms: Terms, layout: Layout | None = None) -> Any:
        return operators.expressions(self._layout if layout is None else layout, self._store, terms)

    def _title_from(self, columns: Indices, preposition: str) -> str:
        """A title that names the first variable's array, if that has a name."""
        names = self._store.column_names if len(columns) else None
        if names is None or not (owner := names.owner(columns.item(0))):
            return super()._title()
        return f"<{self._noun} {preposition} {owner}, {self._layout._summary()}>"

    def __add__(self, other: Any) -> Many:
        return operators.apply("+", self, other)  # type: ignore[no-any-return]

    def __radd__(self, other: Any) -> Many:
        return operators.apply("+", other, self)  # type: ignore[no-any-return]

    def __sub__(self, other: Any) -> Many:
        return operators.apply("-", self, other)  # type: ignore[no-any-return]

    def __rsub__(self, other: Any) -> Many:
        return operators.apply("-", other, self)  # type: ignore[no-any-return]

    def __mul__(self, other: Any) -> Many:
        return operators.apply("*", self, other)  # type: ignore[no-any-return]

    def __rmul__(self, other: Any) -> Many:
        return operators.apply("*", other, self)  # type: ignore[no-any-return]

    def __truediv__(self, other: Any) -> Many:
        return operators.apply("/", self, other)  # type: ignore[no-any-return]

    def __rtruediv__(self, other: Any) -> Many:
        return operators.apply("/", other, self)  # type: ignore[no-any-return]

    def __matmul__(self, other: Any) -> Any:
        return products.matmul(self, other)

    def __rmatmul__(self, other: Any) -> Any:
        return products.matmul(other, self)

    def __neg__(self) -> Many:
        return self._with(algebra.negate(self._flat()))  # type: ignore[no-any-return]

    def __pos__(self) -> Many:
        return self._with(self._flat())  # type: ignore[no-any-return]

    def __abs__(self) -> Many:
        return functions.absolute(self)  # type: ignore[no-any-return]

    def __pow__(self, exponent: Any) -> Many:
        if are_values(self._store, self._flat().columns):
            return operators.apply("**", self, exponent)  # type: ignore[no-any-return]
        if real_numbers.as_float(exponent) != 1:
            raise messages.not_linear(f"({self._title()}) ** {messages.brief(exponent)}")
        return +self

    def __rpow__(self, base: Any) -> Many:
        if not are_values(self._store, self._flat().columns):
            raise messages.not_linear(f"{messages.brief(base)} ** ({self._title()})")
        return operators.apply("**", base, self)  # type: ignore[no-any-return]

    def __le__(self, other: Any) -> Rows:
        return operators.apply("<=", self, other)  # type: ignore[no-any-return]

    def __ge__(self, other: Any) -> Rows:
        return operators.apply(">=", self, other)  # type: ignore[no-any-return]

    def __eq__(self, other: Any) -> Rows:  # type: ignore[override]
        if not (isinstance(other, Linear) or is_array_like(other) or real_numbers.as_float(other) is not None):
            return NotImplemented
        return operators.apply("==", self, other)  # type: ignore[no-any-return]

    __ne__ = refusing(messages.not_equal)
    __lt__ = __gt__ = refusing(messages.strict)
    __bool__ = __float__ = __int__ = __round__ = refusing(messages.no_value_yet)
    __floordiv__ = __mod__ = refusing(messages.no_whole_part)
    __invert__ = refusing(messages.no_negation)

    @property
    def constant(self) -> Any:
        """What each element holds besides its terms, at the parameters' present values."""
        return self._shaped(parametric.constants_of(self._store, self._flat()))

    def dot(self, other: Any) -> Any:
        """The same as np.dot(self, other): for vectors and matrices, self @ other."""
        return numpy_functions.dot(self, other)
