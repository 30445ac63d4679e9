"""One parameter. Its operators are those of any expression."""

from __future__ import annotations

import math
from typing import Any

from linform._algebra import messages, real_numbers
from linform._algebra.scalars import parametric
from linform._algebra.scalars.expression import Linear
from linform._storage.store import Store
from linform.transforms._errors import InvalidTypeError


class Parameter(Linear):
    """A number that may change, made by `Model.parameter` or taken from an array of parameters.

    It stands wherever a number can in a coefficient, a cost, a side or a bound, and the model follows its `value`.
    """

    __slots__ = ()

    def __init__(self) -> None:
        raise messages.not_constructible("Parameter", 'ask a model for one, as in m.parameter("price", 2.0)')

    @property
    def name(self) -> str:
        """The given name, with the position or the label if it is an array's element."""
        return self._store.column_names.name(self._column)

    @property
    def value(self) -> float:
        """The present number. Assign to it to edit the model; a number that is refused changes nothing."""
        return self._store.parameters.current.item(self._column)  # type: ignore[no-any-return]

    @value.setter
    def value(self, given: float) -> None:
        parametric.assign(self._store, self._column, checked_value(given, self), self)

    def __reduce__(self) -> tuple[Any, ...]:
        return parameter_at, (self._store, self._column)


def checked_value(given: object, parameter: Parameter) -> float:
    number = given if type(given) is float else real_numbers.as_float(given)
    if number is None:
        raise InvalidTypeError(
            f"The value of {parameter!r} is {messages.brief(given)}, but it must be one real number."
        )
    if math.isnan(number):
        raise messages.not_finite(number, f"The value of {parameter!r}")
    return number


def parameter_at(store: Store, column: int) -> Parameter:
    """A handle to a parameter that exists."""
    parameter = Parameter.__new__(Parameter)
    parameter._set(store, 1, column, 1.0, 0.0)
    return parameter
