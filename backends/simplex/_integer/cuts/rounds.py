"""The rounds of cuts at the root, and when they stop."""

import math
from collections.abc import Callable

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.cuts.separator import Separator
from linform.backends.simplex._integer.relaxation.relaxation import Relaxation


class CutRounds:
    """Serves one search, through all its restarts."""

    def __init__(
        self,
        nested: bool,
        resolve: Callable[[], None],
        pause: Callable[[], None],
        wants_restart: Callable[[float], bool],
    ) -> None:
        self.nested = nested
        # Solves the root again, and raises if that ends the search.
        self.resolve = resolve
        # Gives the heuristics the turns that are due.
        self.pause = pause
        self.wants_restart = wants_restart
        # That of the latest rounds, which the tree goes on with.
        self.separator: Separator | None = None
        # The root's objective before them and after each.
        self.bounds: list[float] = []
        self.work = 0.0

    def run(self, relaxation: Relaxation, spent: float) -> str:
        """Adds rounds of cuts to a solved root until the bound stalls, and returns a line for the log."""
        self.separator, self.bounds = Separator(relaxation), [relaxation.objective]
        earned = parameters.CUT_WORK + parameters.CUT_SHARE * spent
        return self._repeat(
            self.separator, max(earned - parameters.CUT_REPAYMENT * self.work, parameters.LEAST_CUT_WORK)
        )

    def resume(self, relaxation: Relaxation) -> str:
        """Goes on if the last rounds now count as paying, since a better incumbent has narrowed the gap."""
        if self.nested or not self.separator or self.separator.relaxation is not relaxation:
            return ""
        return self._repeat(self.separator, parameters.CUT_WORK) if self._is_paying(relaxation) else ""

    def _gap(self, relaxation: Relaxation) -> float:
        return min(relaxation.cutoff - self.bounds[-1], parameters.CUT_GAP_CAP * abs(self.bounds[-1]))

    def _is_paying(self, relaxation: Relaxation) -> bool:
        gain = self.bounds[-1] - self.bounds[-parameters.STALL_ROUNDS :][0]
        return gain > parameters.CUT_PAYING * self._gap(relaxation)

    def _repeat(self, separator: Separator, allowance: float) -> str:
        relaxation, bounds, recent = separator.relaxation, self.bounds, parameters.STALL_ROUNDS
        budget = relaxation.budget
        start = budget.work
        for _ in range(parameters.SUB_MIP_CUT_ROUNDS if self.nested else parameters.CUT_ROUNDS):
            # Rounds that still close a good part of the gap may overdraw.
            gap, paying = self._gap(relaxation), self._is_paying(relaxation)
            if budget.work - start > allowance * (parameters.CUT_OVERDRAFT if paying else 1):
                break
            # Probing that fails leaves the domain empty, which the next solve reports.
            added = separator.probe() and separator.separate()
            # While the rounds pay, only a first point is sought: better ones come sooner from their final relaxation.
            if not paying or relaxation.cutoff == math.inf:
                before = budget.work
                self.pause()
                start += budget.work - before
            self.resolve()
            bounds.append(relaxation.objective)
            least = min(parameters.STALL_SHARE * (bounds[-1] - bounds[0]), parameters.CUT_PAYING * gap)
            least += parameters.STALL_ROUND_OFF * abs(bounds[-1])
            cheap = budget.work - start < parameters.CHEAP_CUT_WORK
            patience = parameters.CHEAP_STALL_ROUNDS if cheap else recent
            stalled = len(bounds) > patience and bounds[-1] - bounds[-1 - patience] <= least
            if not added or stalled or self.wants_restart(parameters.TREE_RESTART):
                break
        separator.drop(relaxation.program.slack_cuts())
        self.work += budget.work - start
        return f"{len(relaxation.program.cuts)} cuts after {len(bounds) - 1} rounds"
