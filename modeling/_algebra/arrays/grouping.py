"""What `rolling`, `resample` and `groupby` give: elements in windows or in groups, waiting for a reduction."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NoReturn

import numpy as np

from linform._algebra import libraries, messages
from linform._algebra.collection import ExpressionCollection
from linform._algebra.layouts import building, matching, tables
from linform._algebra.layouts.codes import Level
from linform._algebra.layouts.labels import Labels
from linform._algebra.layouts.steps import Windows
from linform._algebra.layouts.times import require_comparable
from linform._algebra.operations import sums
from linform._algebra.operations import terms as algebra
from linform.transforms._errors import InvalidTypeError, InvalidValueError, UnknownNameError
from linform.transforms._types import Indices


class Unreduced:
    """Explains, where an operator meets it, that a reduction is missing."""

    def _refuse(self, other: object) -> NoReturn:
        raise InvalidTypeError(f"{self!r} cannot be computed with or compared. Call one of those first.")

    __le__ = __ge__ = __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = _refuse
    __eq__ = _refuse


class Rolling(Unreduced):
    """Moving windows over a labelled array or labelled values."""

    def __init__(self, source: Any, windows: Windows) -> None:
        self._source, self._windows = source, windows
        # The results keep the order of the source's labels.
        numbers = np.full(len(source), -1)
        numbers[windows.places] = np.arange(len(windows.places))
        self._order = numbers[numbers >= 0]
        labels: Labels = source._labels
        self._labels = labels if len(self._order) == len(labels) else labels._taken(np.flatnonzero(numbers >= 0))

    def sum(self) -> Any:
        """The sum in each window."""
        source, (members, begin, end, _) = self._source, self._windows
        if isinstance(source, ExpressionCollection):
            terms = sums.of_terms(source._store, algebra.take(source._flat(), members), begin, end)
            if (np.diff(self._order) < 0).any():
                terms = algebra.take(terms, self._order)
            return self._labels._array("expressions", source._store, terms)
        numbers = sums.of_numbers(source._values[members].astype(np.float64), begin, end)
        return self._labels._array("values", numbers[self._order], source._name)

    def mean(self) -> Any:
        """The mean in each window, over the elements that it really has."""
        counts = (self._windows.end - self._windows.begin)[self._order]
        return self.sum() / self._labels._shaped(counts.astype(np.float64))

    def max(self) -> NoReturn:
        """Refused, since each window would need rows for all of its elements."""
        raise InvalidTypeError(
            f"Windows over {self._source._title()} have only .sum() and .mean(). To limit the largest in each window, "
            "limit every element; for the largest by period, write .resample(...).max()."
        )

    min = max

    def __repr__(self) -> str:
        return f"<windows over {self._source._title()}, waiting for .sum() or .mean()>"


class Groups(Unreduced):
    """The elements of a labelled array or of labelled values, in groups. Those come in order of appearance."""

    def __init__(self, source: Any, groups: Mapping[int, tuple[Level, Indices]]) -> None:
        """`groups` has, for some levels, the level that takes its place and the new code of each old one."""
        labels: Labels = source._labels
        levels, codes = list(labels._levels), list(labels._codes)
        for depth, (level, new_codes) in groups.items():
            levels[depth], codes[depth] = level, new_codes[codes[depth]]
        # Its labels repeat, so it serves only to be reduced by all of its levels.
        self._relabelled = source._picked(Labels(labels.names, levels, codes, labels._summed), np.arange(len(labels)))
        self._title = source._title()
        self._levels = list(range(-len(levels), 0))

    def sum(self) -> Any:
        """The sum of each group."""
        return self._relabelled.sum(by=self._levels)

    def mean(self) -> Any:
        """The mean of each group, over the elements that it really has."""
        return self._relabelled.mean(by=self._levels)

    def max(self) -> Any:
        """The largest element of each group."""
        return self._relabelled.max(by=self._levels)

    def min(self) -> Any:
        """The smallest element of each group."""
        return self._relabelled.min(by=self._levels)

    def __repr__(self) -> str:
        return f"<groups of {self._title}, waiting for .sum(), .mean(), .max() or .min()>"


def groups_of(labels: Labels, depth: int, given: Any, owner: str) -> tuple[Level, Indices]:
    """The groups of one level's values, and the code of each value's group, from a table or a function."""
    level, subject = labels._levels[depth], f"The grouping of {owner}"
    if libraries.is_column(given):
        raise InvalidTypeError(
            f"{subject} is one column, which has no labels. Give a table of the labels and their groups, as in "
            f"table[[{labels.names[depth]!r}, 'family']]."
        )
    if tables.is_table(given):
        groups = _looked_up(level, tables.prepared(given, subject, labels._groups([depth])[0]), subject, owner)
    elif callable(given):
        groups = [given(value) for value in level.values]
    else:
        raise InvalidTypeError(
            f"{subject} is {messages.brief(given)}, but it must be a dict, a Series or a function from each label to "
            "its group. To keep a level and sum over the others, write .sum(by=level)."
        )
    try:
        grouped = building.from_columns([groups], subject, repeats=True)
    except InvalidValueError:
        blank = [value for value, group in zip(level.values, groups, strict=True) if building.is_blank(group)]
        raise InvalidValueError(
            f"{subject} is blank (None or NaN) for {messages.listed(blank)}. Give each label a group, or select the "
            "others first."
        ) from None
    return grouped._levels[0], grouped._codes[0]


def _looked_up(level: Level, table: Any, subject: str, owner: str) -> list[Any]:
    keys, cells = tables.read(table, subject)
    if not level.values:
        return []
    if len(keys.names) > 1 and not isinstance(level.values[0], tuple):
        raise InvalidValueError(
            f"{subject} has keys with {len(keys.names)} levels, but it must give a group for each label of one. "
            "Of a table, pass one column, indexed by those labels."
        )
    keys = building.folded(keys) if len(keys.names) > 1 else keys
    own = Labels([None], [level], [np.arange(len(level.values), dtype=np.int32)])
    places = matching.look_up(keys, own, [0])
    if places is not None and (places < 0).any():
        if len(keys):
            require_comparable(keys[0], "the grouping", own[0], owner)
        raise UnknownNameError(
            f"{subject} has no group for {own._listed(np.flatnonzero(places < 0))}. Give each label one; a Series "
            "must be indexed by the labels, as with set_index."
        )
    return list(cells if places is None else cells[places])
