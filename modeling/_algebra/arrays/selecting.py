"""The methods that labelled arrays and labelled values share."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, Generic, Self, TypeAlias, TypeVar, overload

import numpy as np

from linform._algebra import libraries, messages
from linform._algebra.layouts import building, matching, tables
from linform._algebra.layouts.labels import Labels
from linform.transforms._errors import InvalidTypeError, UnknownNameError

Element = TypeVar("Element")
Selection: TypeAlias = slice | range | list[Any] | np.ndarray[Any, Any] | Labels | Mapping[Any, Any]
PartlySelected: TypeAlias = (
    tuple[Selection, *tuple[object, ...]]
    | tuple[object, Selection, *tuple[object, ...]]
    | tuple[*tuple[object, ...], Selection]
)


class ByLabel(ABC, Generic[Element]):
    _labels: Labels

    @abstractmethod
    def _element(self, place: int) -> Any: ...

    @abstractmethod
    def _picked(self, layout: Labels, places: Any) -> Any: ...

    @abstractmethod
    def _title(self) -> str: ...

    @abstractmethod
    def _padded(self, fill: Any, labels: Labels, places: Any) -> Any:
        """The elements at these places, with `fill` for place −1."""

    @property
    def index(self) -> Labels:
        """The labels, in order. They can be the `index` of new variables, or go to `reindex`."""
        return self._labels

    @property
    def names(self) -> tuple[Any, ...]:
        """The name of each level; None where it has none."""
        return self._labels.names

    def __len__(self) -> int:
        return self._labels._size

    def __contains__(self, label: object) -> bool:
        return label in self._labels

    # Types do not record the number of levels, so labels alone are taken to give one element. A part is x["a", :].
    @overload
    def __getitem__(self, key: Selection | PartlySelected) -> Self: ...
    @overload
    def __getitem__(self, key: object) -> Element: ...
    def __getitem__(self, key: Any) -> Any:
        """One element by its label; or those with some first levels, `:` for any, in a list, or under a mask."""
        labels = self._labels
        if "_place_of" in labels.__dict__ and (place := labels._find(key)) is not None:
            return self._element(place)
        return self._chosen(*self._located(key))

    def _located(self, key: Any) -> tuple[Labels | None, Any]:
        if not tables.is_table(key):
            is_index = hasattr(key, "nlevels") or (isinstance(key, np.ndarray) and key.ndim == 1)
            return self._labels._select(list(key) if is_index else key, self._title)
        labels, cells = tables.read(key, "The mask")
        if cells.dtype.kind != "b" and not all(isinstance(cell, bool | np.bool_) for cell in cells):
            raise InvalidTypeError(
                f"A table selects from {self._title()} as a mask, so it must hold only True and False. "
                "To select by label, pass a list."
            )
        mask = matching.Indexed(
            labels, "the mask", np.where(cells, 1.0, np.nan), tables.is_grid(key), libraries.is_series(key)
        )
        found = matching.places_in(mask, matching.Indexed(self._labels, self._title(), None))
        places = np.flatnonzero(cells if found is None else cells[found])
        return self._labels._taken(places), places

    def _chosen(self, labels: Labels | None, places: Any) -> Any:
        return self._element(places) if labels is None else self._picked(labels, places)

    def sel(self, **labels: Any) -> Any:
        """Selects by level name, as in `sel(city="London")`. One label drops its level, and a list keeps it."""
        depths = self._labels._depths(list(labels), self._title())
        return self._chosen(*self._labels._choose(dict(zip(depths, labels.values(), strict=True)), self._title))

    def rename(self, *names: Any, **changes: Any) -> Self:
        """The same elements with all levels named anew, or with some, as in `rename(origin="node")`."""
        new = list(names or self.names)
        for depth, name in zip(self._labels._depths(list(changes), self._title()), changes.values(), strict=True):
            new[depth : depth + 1] = [name]
        labels = self._labels._renamed(building.checked_names(new, len(self.names), self._title()))
        return self._picked(labels, np.arange(len(self)))  # type: ignore[no-any-return]

    def reindex(self, labels: Any, fill: Any = None) -> Any:
        """The elements at exactly these labels, in their order: others are dropped, and absent ones become `fill`.

        `labels` is anything that `index=` takes. Where it has more levels, the elements repeat along those.
        """
        subject = f"The new index of {self._title()}"
        if tables.is_nested(labels):
            target = tables.read(labels, subject)[0]
        else:
            target = building.labels_from(
                labels.index if libraries.is_series(labels) and labels.dtype.kind in "biuf" else labels, None, subject
            )
        own = matching.Indexed(self._labels, self._title(), None)
        if not target._size and len(target.names) < len(self.names):
            target = self._labels._taken(np.arange(0))
        wanted = matching.with_tuples_whole(matching.Indexed(target, "the new index", None), own)
        own = matching.with_tuples_whole(own, wanted)
        target, depths = wanted.labels, matching.paired_levels(own, wanted, explicit=True)
        names = list(target.names)
        for depth, name in zip(depths, own.labels.names, strict=True):
            names[depth] = name if names[depth] is None else names[depth]
        places = matching.look_up(own.labels, target, depths)
        if places is not None and len(places) and len(self) and places.max() < 0:
            matching.require_like_labels(own, wanted, depths)
        target = Labels(names, target._levels, target._codes, self._labels._summed)
        return self._filled(target, places, fill, "reindex(labels, fill=0)")

    def shift(self, fill: Any = None, **steps: int) -> Any:
        """At each label, the element from some steps earlier on a level: `stock.shift(week=1, fill=0)`.

        Numbers and dates follow their natural order, and text the order in which it first appears. `fill` stands in
        where there is no such element.
        """
        earlier = self._labels
        for depth, count in zip(earlier._depths(list(steps), self._title()), steps.values(), strict=True):
            if not isinstance(count, int | np.integer):
                raise InvalidTypeError(f"shift takes whole numbers of steps, not {messages.brief(count)}.")
            earlier = earlier._shifted(depth, count)
        if not steps:
            raise InvalidTypeError("shift needs a level's name and a number of steps, as in shift(week=1, fill=0).")
        places = matching.look_up(self._labels, earlier, range(len(self.names)))
        return self._filled(self._labels, places, fill, "shift(..., fill=0)")

    def _filled(self, labels: Labels, places: Any, fill: Any, repair: str) -> Any:
        if places is None or not (places < 0).any():
            return self._picked(labels, np.arange(len(self)) if places is None else places)
        if fill is None:
            raise UnknownNameError(
                f"{self._title()} has no element for {labels._listed(np.flatnonzero(places < 0))}. "
                f"Say what stands there, as in {repair}."
            )
        return self._padded(fill, labels, places)

    def _grouped(self, by: Any, axis: object) -> tuple[Labels | None, Any]:
        """The labels of a reduction and each element's group; None for the reduction of everything."""
        if axis is not None:
            raise InvalidTypeError(
                f"{self._title()} has labels and no axes. Name the levels to keep, as in by={self.names[0] or 0!r}."
            )
        depths = [] if by is None else self._labels._depths(by, self._title())
        return self._labels._groups(depths) if depths else (None, None)
