"""Solves again with the rows that a callback gives, until it accepts a point.

Each solve is of a relaxation. So its bound holds for the whole, and so does its optimum once the callback accepts that.
"""

from __future__ import annotations

import math

import numpy as np

from linform.backends._contract import Status
from linform.backends._pipeline.attempts import FINISHED
from linform.backends._pipeline.loops.loop import Loop
from linform.backends._pipeline.loops.subject import Separator, Trial, Variant
from linform.transforms._errors import warn

# A callback sees points, and no rays. So an unbounded relaxation is solved within each of these distances in turn,
# to draw out the rows that bound it. Further out, a double no longer resolves the tolerance of a row.
RADII = (1e3, 1e6, 1e9)
REJECTED_START = "The start was not used: it violates a lazy row."
UNPROVEN = (
    "That is so with the lazy rows given so far. The callback accepted a point with the objective {:.6g}, but it may "
    "reject one further out: to be sure, bound the variables."
)


def solve_lazily(loop: Loop, variant: Variant, start: Trial | None = None) -> Trial:
    """The outcome of a variant under all rows that the callback would give. Any point in it has been accepted."""
    separator = loop.subject.separator
    return loop.solve(variant, start) if separator is None else _Rounds(loop, separator, variant).solve(start)


class _Rounds:
    def __init__(self, loop: Loop, separator: Separator, variant: Variant) -> None:
        self.loop, self.separator, self.variant, self.sign = loop, separator, variant, loop.sign(variant)
        self.accepted: list[Trial] = []
        # Of the minimisation: the best bound, and the lowest objective that was accepted within a radius.
        self.bound, self.furthest = -math.inf, math.inf
        self.radii = list(RADII)

    def solve(self, start: Trial | None) -> Trial:
        loop = self.loop
        self._review_start()
        while True:
            trial = loop.solve(self.variant, self._best() or (start if start and loop.stands(start) else None))
            status = trial.result.status
            if status is Status.infeasible:
                return trial
            self.bound = max(self.bound, self.sign * trial.result._bound)
            accepted = trial.result.feasible and self.separator.accepts(trial)
            if accepted:
                self.accepted.append(trial)
            if status is Status.optimal and accepted:
                return trial
            if status is Status.unbounded and (accepted or not trial.result.feasible):
                status = self._look_further(trial)
                if status is Status.unbounded and self.separator.count == trial.lazy_count:
                    return self._unbounded(trial)
            if status not in (Status.optimal, Status.unbounded):
                return self._stopped(trial, status)
            if reason := loop.settings.stop():
                return self._stopped(trial, reason)

    def _review_start(self) -> None:
        """A feasible start is put to the callback at once, so that it is there to fall back on at a limit."""
        loop, subject = self.loop, self.loop.subject
        if loop.start is None or np.isnan(loop.start).any():
            return
        problem = subject.compile(self.variant)
        if (result := subject.completed(problem, loop.start)) is None:
            return
        trial = Trial(result, self.variant, self.separator.count, problem)
        if not self.separator.accepts(trial):
            loop.start, loop.start_note = None, REJECTED_START
            warn(REJECTED_START)
        elif not loop.exact:
            self.accepted.append(trial)

    def _look_further(self, trial: Trial) -> Status:
        """Asks about points ever further out, until there are new rows. Gives `unbounded`, or the limit hit."""
        x = trial.result._x
        least = 0.0 if x is None else 2 * float(np.abs(x[: self.loop.variables]).max(initial=0.0))
        # Even a row that holds at the point may cut its ray.
        while self.radii and self.separator.count == trial.lazy_count:
            far = self.loop.solve(self.variant._replace(radius=max(self.radii[0], least)))
            if far.result.status not in FINISHED:
                return far.result.status
            if not far.result.feasible or self.separator.accepts(far):
                self.furthest = min(self.furthest, float(self.loop.cost(far)))
                del self.radii[0]
        return Status.unbounded

    def _unbounded(self, trial: Trial) -> Trial:
        note = UNPROVEN.format(self.sign * float(min(self.furthest, self.loop.cost(trial))))
        return trial.noted(note).changed(_caveat=note)

    def _best(self) -> Trial | None:
        self.accepted = list(filter(self.loop.stands, self.accepted))
        return min(self.accepted, key=self.loop.cost, default=None)

    def _stopped(self, last: Trial, status: Status) -> Trial:
        """The best accepted point, if there is one, with the best bound."""
        message = last.result.message if last.result.status is status else ""
        if (best := self._best()) is None:
            stopped = last.ended(status, message, point=False, _bound=self.sign * self.bound)
            return stopped.noted("The callback has accepted no point") if self.separator.count else stopped
        return best.ended(status, message, _bound=self.sign * min(self.bound, float(self.loop.cost(best))))
