"""What all the solves of one call share: the clock, Ctrl-C, the user's start, and the count of their work."""

from __future__ import annotations

import math
import time
from typing import Any

from linform.backends._contract import Answer, Capabilities, Settings, Status
from linform.backends._pipeline.loops.native import NativeSearch, Superseded
from linform.backends._pipeline.loops.subject import Subject, Trial, Value, Variant
from linform.backends._pipeline.start import split_note
from linform.transforms._types import Floats


class Loop:
    """`settings` are those of the whole call, and `variables` says how many columns of a result are the model's own."""

    def __init__(
        self,
        subject: Subject,
        capabilities: Capabilities,
        settings: Settings,
        variables: int,
        exact: bool,
        began: float,
    ) -> None:
        self.subject, self.capabilities, self.settings, self.exact = subject, capabilities, settings, exact
        self.variables = variables
        self.began, self.iterations, self.nodes = began, 0, 0
        # The user's start, until the first solve has taken it, and what became of it.
        self.start = None if settings.start is None else settings.start[:variables]
        self.start_note = ""
        self.native = capabilities.lazy and not exact

    def solve(self, variant: Variant, start: Trial | None = None) -> Trial:
        """One solve, with the lazy rows so far. `start` has a point that is feasible for the variant."""
        subject, separator, kept = self.subject, self.subject.separator, None
        while True:
            problem, count = subject.compile(variant), 0 if separator is None else separator.count
            search = NativeSearch(separator, problem, kept) if separator is not None and self.native else None
            given = self.start if self.start is not None else self._own_start(start, problem)
            try:
                problem, result = subject.solve(problem, variant, given, time_limit=self._seconds(), search=search)
            except Superseded:
                assert search is not None
                kept, self.native = self._worth_checking(search), not search.needs_rewrite
                # The rows may have cut the start off, and no solve is to warn of a start that the user did not give.
                if start is not None and not self.stands(start):
                    start = None
                continue
            break
        self.iterations, self.nodes = self.iterations + result.iterations, self.nodes + result.nodes
        trial = Trial(result, variant, count, problem)
        if given is not None:
            message, note = split_note(result.message)
            trial = trial.changed(message=message)
            if self.start is not None:
                self.start, self.start_note = None, note
        if self.settings.interrupted and result.status is Status.time_limit:
            return trial.changed(status=Status.interrupted)
        return trial

    def stands(self, trial: Trial) -> bool:
        """Whether no lazy row has cut the point off since it was found."""
        separator = self.subject.separator
        return separator is None or not trial.result.feasible or separator.holds(trial)

    def sign(self, variant: Variant) -> int:
        """The factor that turns the variant's objective into one to minimise."""
        return -1 if self.subject.objectives[len(variant.limits)].maximize else 1

    def cost(self, trial: Trial) -> Value:
        """The objective as one to minimise; infinite without a point."""
        result = trial.result
        if not result.feasible:
            return math.inf
        value: Value = result.objective if result._exact is None else result.exact()
        return self.sign(trial.variant) * value

    def work(self, since: dict[str, Any] | None = None) -> dict[str, Any]:
        """The fields of a result that count work: all so far, or that since an earlier reading."""
        total = {"iterations": self.iterations, "nodes": self.nodes, "seconds": time.monotonic() - self.began}
        return total if since is None else {name: amount - since[name] for name, amount in total.items()}

    def _seconds(self) -> float | None:
        if self.settings.interrupted:
            return 0.0
        return None if self.settings.deadline == math.inf else self.settings.remaining()

    def _own_start(self, start: Trial | None, problem: Any) -> Floats | None:
        """An LP starts from the last basis instead."""
        if start is None or not self.capabilities.start or not (problem.lp.integer.any() or problem.lp._discrete):
            return None
        return start.result.x[: self.variables]

    def _worth_checking(self, search: NativeSearch) -> Answer | None:
        """The answer of a search that took on rows, if it may stand for the problem with all of them."""
        answer = search.answer
        assert answer is not None
        early = answer.status is Status.time_limit and not self.settings.stop()
        if search.needs_rewrite or early or search.is_cut_off():
            self.iterations, self.nodes = self.iterations + answer.iterations, self.nodes + answer.nodes
            return None
        answer.duals = answer.farkas = answer.column_basis = answer.row_basis = None
        return answer
