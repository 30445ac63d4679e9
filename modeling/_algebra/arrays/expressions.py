"""Arrays of expressions."""

from __future__ import annotations

from typing import Any

from linform._algebra.arrays.base import Linears, Many, Rows
from linform._algebra.arrays.parts import Parts
from linform._algebra.layouts.layout import Layout
from linform._algebra.operations import operators
from linform._algebra.operations import terms as algebra
from linform._algebra.scalars.expression import Expression

# With fewer terms than this, copying them all costs less than putting the sum off.
FEW_TERMS = 8192


class Expressions(Parts, Linears[Many, Rows]):
    _noun = "expressions"

    def _plus(self, symbol: str, other: Any) -> Any:
        if len(self._parts) == 1 and len(self._parts[0].columns) < FEW_TERMS:
            return operators.apply(symbol, self, other)
        *parts, last = self._parts
        constants = type(self)(self._layout, self._store, algebra.of_numbers(last.constants))
        result = operators.apply(symbol, constants, other)
        if not result._layout._is_arranged_as(self._layout):
            return operators.apply(symbol, self, other)
        parts.append(last._replace(constants=algebra.uniform(0.0, self.size)))
        terms = result._flat()
        while parts and (len(parts[-1].columns) <= 2 * len(terms.columns) or not len(terms.columns)):
            terms = algebra.add(parts.pop(), terms)
        result._parts = (*parts, terms)
        return result

    def __add__(self, other: Any) -> Many:
        return self._plus("+", other)  # type: ignore[no-any-return]

    def __sub__(self, other: Any) -> Many:
        return self._plus("-", other)  # type: ignore[no-any-return]

    def _element(self, place: int) -> Expression:
        return operators.element(self._store, self._flat(), place)

    def _picked(self, layout: Layout, places: Any) -> Any:
        return type(self)(layout, self._store, algebra.take(self._flat(), places))

    def _title(self) -> str:
        return self._title_from(self._parts[0].columns, "in")
