"""What the layers below arrays/ know of an array, by shape or by label, so that they can recognise and read one."""

from __future__ import annotations

from abc import abstractmethod
from typing import TYPE_CHECKING, Any, NamedTuple

from linform.transforms._types import Floats, Indices

if TYPE_CHECKING:
    from linform._algebra.layouts.layout import Layout
    from linform._storage.store import Store


class Terms(NamedTuple):
    """Expressions as canonical CSR rows over a store's columns, each with a constant."""

    start: Indices
    columns: Indices
    values: Floats
    constants: Floats


class Collection:
    """It derives from no ABC, since `isinstance` with one of those costs as much as a small operation."""

    _store: Store
    _layout: Layout

    @abstractmethod
    def _title(self) -> str:
        """What a message calls it: its name, or a few words."""

    @abstractmethod
    def _shaped(self, values: Floats) -> Any:
        """One number an element, in flat order, as users see them: an ndarray of this shape, or labelled."""


class ExpressionCollection(Collection):
    @abstractmethod
    def _flat(self) -> Terms:
        """The elements, in flat order."""


class VariableCollection(ExpressionCollection):
    @abstractmethod
    def _numbers(self) -> Indices:
        """The store's column of each element."""

    @abstractmethod
    def _aligned(self, values: Any, subject: str) -> Floats:
        """Users' data as one number an element, in flat order."""

    @abstractmethod
    def _rebound(self, store: Store) -> VariableCollection:
        """The same variables in a copy of the store."""
