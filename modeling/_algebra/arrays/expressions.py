"""Arrays of expressions."""

from __future__ import annotations

from typing import Any

from linform._algebra import workarounds
from linform._algebra.arrays.base import Linears, Many, Rows
from linform._algebra.collection import Terms
from linform._algebra.layouts.layout import Layout
from linform._algebra.operations import operators
from linform._algebra.operations import terms as algebra
from linform._algebra.scalars.expression import Expression
from linform._storage.store import Store

# With fewer terms than this, copying them all costs less than putting the sum off.
FEW_TERMS = 8192


class Expressions(Linears[Many, Rows]):
    """Held as a sum of parts, each less than half as large as the one before, and merged when the terms are read.

    So adding up k arrays copies each term log k times, and not k times. Only the last part has constants.
    """

    _noun = "expressions"
    _parts: tuple[Terms, ...]

    def __init__(self, layout: Layout, store: Store, terms: Terms) -> None:
        fields = self.__dict__
        fields["_layout"], fields["_store"], fields["_parts"] = layout, store, (terms,)
        workarounds.make_pandas_yield()

    def _flat(self) -> Terms:
        terms = self._parts[-1]
        if len(self._parts) > 1:
            for part in reversed(self._parts[:-1]):
                terms = algebra.add(part, terms)
            self._parts = (terms,)
        return terms

    def _plus(self, symbol: str, other: Any) -> Any:
        *parts, last = self._parts
        if not parts and len(last.columns) < FEW_TERMS:
            return operators.apply(symbol, self, other)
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
