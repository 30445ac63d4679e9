"""The terms of an array of expressions, which every operation on one makes and reads."""

from __future__ import annotations

from typing import Any

from linform._algebra import workarounds
from linform._algebra.collection import Terms
from linform._algebra.operations import terms as algebra
from linform._storage.store import Store


class Parts:
    """A sum of parts, each less than half as large as the one before, and merged when the terms are read.

    So adding up k arrays copies each term log k times, and not k times. Only the last part has constants.
    """

    def __init__(self, layout: Any, store: Store, terms: Terms) -> None:
        self._layout: Any = layout
        self._store = store
        self._parts: tuple[Terms, ...] = (terms,)
        workarounds.make_pandas_yield()

    def _flat(self) -> Terms:
        parts = self._parts
        terms = parts[len(parts) - 1]
        if len(parts) > 1:
            for position in range(len(parts) - 2, -1, -1):
                terms = algebra.add(parts[position], terms)
            self._parts = (terms,)
        return terms

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._layout, self._store, self._flat())
