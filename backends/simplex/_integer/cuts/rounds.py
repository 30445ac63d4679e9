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
        self.work = 0.0

    def run(self, relaxation: Relaxation, spent: float) -> str:
        """Adds rounds of cuts to a solved root until the bound stalls, and returns a line for the log."""
        budget = relaxation.budget
        self.separator = separator = Separator(relaxation)
        bounds, recent = [relaxation.objective], parameters.STALL_ROUNDS
        start = budget.work
        earned = parameters.CUT_WORK + parameters.CUT_SHARE * spent
        allowance = max(earned - parameters.CUT_REPAYMENT * self.work, parameters.LEAST_CUT_WORK)
        for _ in range(parameters.SUB_MIP_CUT_ROUNDS if self.nested else parameters.CUT_ROUNDS):
            # Rounds that still close a good part of the gap may overdraw.
            gap = min(relaxation.cutoff - bounds[-1], parameters.CUT_GAP_CAP * abs(bounds[-1]))
            paying = bounds[-1] - bounds[-recent:][0] > parameters.CUT_PAYING * gap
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
