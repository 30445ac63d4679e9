"""Lets a backend's own search call for lazy rows.

Its answer is then about a problem with more rows than the one that the pipeline would check it against. So that solve
is dropped. A solve of the larger problem takes the answer for its first attempt, and checks it as it would any other.
"""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

from linform.backends._contract import Answer, LazyRows, Settings
from linform.backends._pipeline.loops.subject import Separator
from linform.backends._proof.discrete import check_discrete
from linform.backends._proof.inspector import Inspector
from linform.backends._proof.points import Point, check_point
from linform.transforms._forms import General
from linform.transforms._types import Floats


class Superseded(Exception):
    """Ends a solve whose problem has gained rows."""


class NativeSearch:
    """Stands between one solve and its first call of the backend. `answer` is that of the solve before, if any."""

    def __init__(self, separator: Separator, problem: Any, answer: Answer | None) -> None:
        self.separator, self.problem, self.answer = separator, problem, answer
        self.lp: General = problem.lp
        self.first = separator.count
        self.needs_rewrite = False
        self.error: BaseException | None = None

    def __call__(self, call: Callable[[Any], Answer], lp: Any, settings: Settings) -> Answer:
        """`lp` is the problem as the backend gets it, in which helpers may follow the columns."""
        if self.answer is not None and (self.answer.x is None or len(self.answer.x) == len(lp.c)):
            return self.answer
        if not lp.integer.any() and lp._discrete is None:
            return call(lp)
        settings.lazy = functools.partial(self._rows, settings, len(lp.c))
        try:
            self.answer = call(lp)
        finally:
            settings.lazy = None
            if self.error is not None:
                raise self.error
        if self.separator.count > self.first:
            raise Superseded
        return self.answer

    def is_cut_off(self) -> bool:
        """Whether the answer's point violates one of the new rows."""
        x = None if self.answer is None else self.answer.x
        return x is not None and len(self._violated(x, ask=False)) > 0

    def _rows(self, settings: Settings, width: int, x: Floats) -> LazyRows | None:
        """An exception cannot pass through every solver, so it waits here while the solver stops."""
        if self.error is not None or self.needs_rewrite:
            return None
        try:
            if not len(violated := self._violated(x, ask=True)):
                return None
            if (rows := self.separator.in_columns(self.problem, violated, width)) is not None:
                return rows
            self.needs_rewrite = True
        except BaseException as error:
            self.error = error
        settings.interrupted = True
        return None

    def _violated(self, x: Floats, ask: bool) -> Any:
        """Values that are no feasible point never reach the callback. If they end as the answer, its check fails."""
        lp, values = self.lp, x[: len(self.lp.c)]
        checked = check_point(lp, self._inspector, values) if lp._discrete is None else check_discrete(lp, values)
        return self.separator.violated(self.problem, checked.x, self.first, ask) if isinstance(checked, Point) else ()

    @functools.cached_property
    def _inspector(self) -> Inspector:
        return Inspector(self.lp)
