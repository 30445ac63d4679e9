"""Arrays by label."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Self, overload

import numpy as np

from linform._algebra import dispatch
from linform._algebra.arrays.along import AlongLevels
from linform._algebra.arrays.base import Array, Linears
from linform._algebra.arrays.constraints import Constraints
from linform._algebra.arrays.expressions import Expressions
from linform._algebra.arrays.lookup import Lookup
from linform._algebra.arrays.selecting import ByLabel, Element, PartlySelected, Selection
from linform._algebra.arrays.values import LabelledValues
from linform._algebra.arrays.variables import Variables
from linform._algebra.layouts.labels import Labels
from linform._algebra.layouts.layout import SCALAR
from linform._algebra.libraries import imported_pandas
from linform._algebra.operations import aligning, functions
from linform._algebra.operations import terms as algebra
from linform._algebra.operations.operands import common_store, read
from linform._algebra.scalars.constraint import Constraint
from linform._algebra.scalars.expression import Expression, Variable
from linform.transforms._errors import InvalidTypeError
from linform.transforms._functions import kinds


class Labelled(Array, ByLabel[Element]):
    """Like a Series, it iterates over its elements, so that the built-in `sum` never adds up labels."""

    _layout: Labels

    @property
    def _labels(self) -> Labels:  # type: ignore[override]
        return self._layout

    def _shaped(self, values: Any) -> Any:
        shaped = self._layout._shaped(values)
        shaped._name = self._name
        return shaped

    def __iter__(self) -> Iterator[Element]:
        return self._elements()

    def __reversed__(self) -> Iterator[Element]:
        return reversed(self.values())

    def keys(self) -> Labels:
        """The labels, in order."""
        return self._layout

    def values(self) -> list[Element]:
        """The elements, in the order of the labels."""
        return list(self)

    def items(self) -> list[tuple[Any, Element]]:
        """Each label with its element."""
        return list(zip(self._layout, self, strict=True))

    def get(self, label: Any, default: Any = None) -> Any:
        """The element at a whole label, or the default."""
        place = self._layout._find(label)
        return default if place is None else self._element(place)

    def to_pandas(self) -> Any:
        """A pandas Series of the elements as objects."""
        return imported_pandas().Series(self._objects(), index=self._layout.to_pandas(), name=self._name)


class LabelledLinears(Labelled[Element], AlongLevels[Element], Linears["LabelledExpressions", "LabelledConstraints"]):
    @overload
    def sum(self) -> Expression: ...
    @overload
    def sum(self, *, by: Any) -> LabelledExpressions: ...
    def sum(self, axis: None = None, *, by: Any = None) -> Any:
        """The sum of all elements, or one sum for each label of the level or levels `by`, in order of appearance."""
        labels, groups = self._grouped(by, axis)
        if labels is None:
            return self._with(algebra.sum_runs(self._flat(), 1), SCALAR)
        return self._with(algebra.sum_groups(self._flat(), groups, len(labels)), labels)

    def mean(self, axis: None = None, *, by: Any = None) -> Any:
        """The mean of all elements, or one mean for each label of the level or levels `by`."""
        labels, groups = self._grouped(by, axis)
        return self.sum(by=by) / (self.size if labels is None else labels._shaped(np.bincount(groups).astype(float)))

    def max(self, axis: None = None, *, by: Any = None) -> Any:
        """The largest element, or the largest for each label of the level or levels `by`."""
        return self._extreme(kinds.MAXIMUM, *self._grouped(by, axis))

    def min(self, axis: None = None, *, by: Any = None) -> Any:
        """The smallest element, or the smallest for each label of the level or levels `by`."""
        return self._extreme(kinds.MINIMUM, *self._grouped(by, axis))

    def _extreme(self, kind: int, labels: Labels | None, groups: Any) -> Any:
        if labels is None:
            return functions.extreme_of_runs(SCALAR, self._store, self._flat(), np.array([self.size]), kind)
        terms = algebra.take(self._flat(), np.argsort(groups, kind="stable"))
        return functions.extreme_of_runs(labels, self._store, terms, np.bincount(groups), kind)

    def _padded(self, fill: Any, labels: Labels, places: Any) -> LabelledExpressions:
        subject, absent = f"The fill of {self._title()}", np.flatnonzero(places < 0)
        given, places = read(fill, subject, beside=labels), places.copy()
        if given.layout is SCALAR:
            places[absent] = self.size
        else:
            places[absent] = self.size + np.arange(len(absent))
            given = aligning.onto(labels._taken(absent), f"the labels to fill in {self._title()}", given)
        given.finite(subject)
        terms = algebra.take(algebra.concatenate([self._flat(), given.terms()]), places)
        return LabelledExpressions(labels, common_store([self, given]), terms)


class LabelledVariables(LabelledLinears[Variable], Variables["LabelledExpressions", "LabelledConstraints"]):
    """Variables by label, made by `Model.variables(index=...)`. They align by label with dicts and tables."""

    if TYPE_CHECKING:

        @overload
        def __getitem__(self, key: Selection | PartlySelected) -> Self: ...  # type: ignore[overload-overlap]
        @overload
        def __getitem__(self, key: object) -> Variable: ...
        def __getitem__(self, key: Any) -> Any: ...

    else:
        __getitem__ = Lookup.__getitem__

    def _select(self, key: Any) -> Any:
        found = ByLabel.__getitem__(self, key)
        if isinstance(found, Variable):
            self._known = self._layout._place_of
        return found


class LabelledExpressions(LabelledLinears[Expression], Expressions["LabelledExpressions", "LabelledConstraints"]):
    """Linear expressions by label: an immutable value, made by arithmetic on labelled variables."""


class LabelledConstraints(Labelled[Constraint], Constraints):
    """Constraints by label, made by comparing labelled arrays and put into a model by `Model.add`."""

    def _padded(self, fill: Any, labels: Labels, places: Any) -> Any:
        raise InvalidTypeError("Constraints cannot be filled in. Fill in the expressions, and then compare them.")


dispatch.constructors[Labels] = {
    "variables": LabelledVariables,
    "expressions": LabelledExpressions,
    "constraints": LabelledConstraints._pending,
    "values": LabelledValues._of,
}
