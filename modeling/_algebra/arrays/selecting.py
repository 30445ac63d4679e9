"""The methods that labelled arrays and labelled values share."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping
from typing import Any, Generic, Self, TypeAlias, TypeVar, overload

import numpy as np

from linform._algebra import libraries, messages
from linform._algebra.layouts import building, matching, ranges, tables
from linform._algebra.layouts.columns import as_list
from linform._algebra.layouts.labels import Labels
from linform._algebra.layouts.steps import Steps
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
            key = as_list(key)
            is_index = hasattr(key, "nlevels") or (isinstance(key, np.ndarray) and key.ndim == 1)
            return self._labels._select(list(key) if is_index else key, self._title)
        key = tables.prepared(key, "The mask", self._labels)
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
        """Selects by level name, as in `sel(city="London")`. One label drops its level, and a list keeps it.

        A slice includes both its ends. On times, text such as "2026-01" selects all within it, by the local clock.
        """
        labels = {name: as_list(choice) for name, choice in labels.items()}
        depths = self._labels._depths(list(labels), self._title())
        wanted = {
            depth: ranges.resolved(self._labels, depth, choice, self._title())
            for depth, choice in zip(depths, labels.values(), strict=True)
        }
        return self._chosen(*self._labels._choose(wanted, self._title))

    def rename(self, *names: Any, **changes: Any) -> Self:
        """The same elements with all levels named anew, or with some, as in `rename(origin="node")`."""
        new = list(names or self.names)
        for depth, name in zip(self._labels._depths(list(changes), self._title()), changes.values(), strict=True):
            new[depth : depth + 1] = [name]
        for name in new:
            if callable(name) or tables.is_table(name) or not isinstance(name, Hashable):
                raise InvalidTypeError(
                    f"rename names the levels of {self._title()}, and a {type(name).__name__} is no name. To change "
                    f"the labels themselves, write .groupby({next(iter(changes), self.names[0]) or 'level'}="
                    "new_label_of).sum(), with a dict, a Series or a function."
                )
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
        places = np.arange(len(self))
        for depth, count in self._counts("shift", None, steps).items():
            along = self._steps(depth)
            along.warn_if_nested("shift")
            places = np.where(places < 0, -1, along.earlier(count)[places])
        return self._filled(self._labels, places, fill, "shift(..., fill=0)")

    def roll(self, count: int | None = None, /, **steps: int) -> Self:
        """A `shift` that wraps round, as in `stock.roll(time=1)`: the first step of a series gets its last element."""
        places = np.arange(len(self))
        for depth, each in self._counts("roll", count, steps).items():
            places = self._steps(depth).rolled(each)[places]
        return self._picked(self._labels, places)  # type: ignore[no-any-return]

    def _steps(self, depth: int) -> Steps:
        return Steps(self._labels, depth, self._title())

    def _by_depth(self, caller: str, alone: Any, named: dict[str, Any], example: str) -> dict[int, Any]:
        """The arguments of an operation, given by level name; or by position, if there is only one level."""
        if alone is not None and not named and len(self.names) == 1:
            return {0: alone}
        if alone is not None or not named:
            raise InvalidTypeError(
                f"{caller} needs a level's name, as in {caller}({self.names[-1] or 'time'}={example}); the levels of "
                f"{self._title()} are named {self.names}."
            )
        return dict(zip(self._labels._depths(list(named), self._title()), named.values(), strict=True))

    def _counts(self, caller: str, alone: Any, named: dict[str, Any]) -> dict[int, int]:
        counts = self._by_depth(caller, alone, named, "1")
        for count in counts.values():
            if not is_whole(count):
                raise InvalidTypeError(f"{caller} takes whole numbers of steps, not {messages.brief(count)}.")
        return {depth: int(count) for depth, count in counts.items()}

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
        for each in by if isinstance(by, list | tuple) else [by]:
            if callable(each) or tables.is_table(each) or isinstance(each, np.ndarray):
                raise InvalidTypeError(
                    f"by= names the levels of {self._title()} that remain, and a {type(each).__name__} is no name. To "
                    f"group by an attribute, write .groupby({self.names[0] or 'level'}=group_of).sum(), with a dict, "
                    "a Series or a function from each label to its group."
                )
        depths = [] if by is None else self._labels._depths(by, self._title())
        return self._labels._groups(depths) if depths else (None, None)


def is_whole(number: object) -> bool:
    return isinstance(number, int | np.integer) and not isinstance(number, np.timedelta64)
