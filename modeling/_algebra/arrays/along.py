"""Differences, sums and groups along one level: for labelled variables, expressions and values, but not constraints."""

from __future__ import annotations

from typing import Any

import numpy as np

from linform._algebra import messages
from linform._algebra.arrays.grouping import Groups, Rolling, groups_of
from linform._algebra.arrays.selecting import ByLabel, Element, is_whole
from linform._algebra.layouts import periods
from linform.transforms._errors import InvalidTypeError, InvalidValueError


class AlongLevels(ByLabel[Element]):
    def diff(self, level: Any = None) -> Any:
        """Each element less the one a step earlier on a level, as in `power.diff("time")`. The first step goes."""
        along = self._steps(self._depth("diff", level))
        along.require_no_gap("diff")
        along.warn_if_nested("diff")
        earlier = along.earlier(1)
        later = np.flatnonzero(earlier >= 0)
        labels = self._labels._taken(later)
        return self._picked(labels, later) - self._picked(labels, earlier[later])

    def cumsum(self, level: Any = None) -> Any:
        """The running sums along a level, as in `inflow.cumsum("time")`."""
        return Rolling(self, self._steps(self._depth("cumsum", level)).running()).sum()

    def rolling(self, window: Any = None, /, *, edge: str = "whole", **windows: Any) -> Rolling:
        """Moving windows along a level, each labelled by its last step: `power.rolling(time=24).sum()` or `.mean()`.

        Args:
            window: The window, with no name, for an array that has one level.
            edge: What becomes of the short windows where a series begins: "whole" drops them, "cut" keeps them, and
                "wrap" fills them from the end of the series.
            **windows: One level's name, with its window: a number of steps, or a duration such as "24h".
        """
        for option in {"min_periods", "center", "window"}.intersection(windows).difference(self.names):
            raise InvalidTypeError(
                f"rolling has no {option}=. Write rolling({self.names[-1] or 'time'}=24), where each window ends at "
                'its label; edge="cut" keeps the short ones, and .shift moves them.'
            )
        given = self._by_depth("rolling", window, windows, "24")
        if len(given) > 1:
            raise InvalidTypeError(f"rolling takes one level, not {list(windows)}. Apply it to one after the other.")
        if not isinstance(edge, str) or edge not in ("whole", "cut", "wrap"):
            raise InvalidValueError(f'edge is {messages.brief(edge)}, but it must be "whole", "cut" or "wrap".')
        ((depth, size),) = given.items()
        along, duration = self._steps(depth), periods.duration_of(size)
        if duration is None and not (is_whole(size) and size > 0):
            raise InvalidValueError(
                f"The window is {messages.brief(size)}, but it must be a positive whole number of steps, or a "
                'duration such as "90min", "24h" or "7D".'
            )
        along.warn_if_nested("rolling")
        if not len(self):
            return Rolling(self, along.running())
        return Rolling(self, along.windows(int(size), edge) if duration is None else along.spans(duration, edge))

    def resample(self, rule: Any = None, /, **rules: Any) -> Groups:
        """Groups times by period, on their local clock: `power.resample(time="D").sum()`, `.mean`, `.max` or `.min`.

        The new labels are those of pandas. A period without elements has no label.

        Args:
            rule: The rule, with no name, for an array that has one level.
            **rules: A level's name, with a rule of pandas: "15min", "h", "4h", "D", "W", "MS", "ME", "QS", "YS" and so
                on.
        """
        labels, groups = self._labels, {}
        for depth, each in self._by_depth("resample", rule, rules, '"D"').items():
            if len(self):
                times = periods.times_of(labels._levels[depth], labels.names[depth] or depth, self._title(), "resample")
                groups[depth] = periods.resampled(times, each)
        return Groups(self, groups)

    def groupby(self, group: Any = None, /, **groups: Any) -> Groups:
        """Groups the labels of a level: `buy.groupby(food=family).sum()`, `.mean()`, `.max()` or `.min()`.

        The level keeps its name. A label without a group is an error.

        Args:
            group: The grouping, with no name, for an array that has one level.
            **groups: A level's name, with a dict, a Series, a table or a function from each label to its group.
        """
        if isinstance(group, str):
            raise InvalidTypeError(
                f"groupby puts the labels of a level into groups, as in groupby({group}=group_of). To keep that level "
                f"and sum over the others, write .sum(by={group!r})."
            )
        given = self._by_depth("groupby", group, groups, "group_of").items()
        return Groups(self, {depth: groups_of(self._labels, depth, each, self._title()) for depth, each in given})

    def _depth(self, caller: str, level: Any) -> int:
        """The one level that an operation runs along, which needs no naming if there is no other."""
        depths = range(len(self.names)) if level is None else self._labels._depths(level, self._title())
        if len(depths) != 1:
            raise InvalidTypeError(
                f"{caller} runs along one of the levels {self.names} of {self._title()}. Name it, as in "
                f"{caller}({self.names[-1] or len(self.names) - 1!r})."
            )
        return depths[0]
