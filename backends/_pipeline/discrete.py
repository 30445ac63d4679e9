"""Solves a problem with sets, semicontinuous columns or indicators. Three ways are tried, until a claim stands:

1. as it is, by a backend that takes such structure;
2. with binaries and big-M rows, if bounds for those follow;
3. by branching around plain solves, which needs none.

Whichever way a point comes, it is checked against the structure itself.
"""

import functools
import math
from dataclasses import replace

import numpy as np

from linform.backends._contract import Status
from linform.backends._pipeline import opinions
from linform.backends._pipeline.attempts import FINISHED, POLISHED_FROM, Attempts
from linform.backends._pipeline.branching import branch
from linform.backends._pipeline.calling import OURS, Job
from linform.backends._pipeline.checked_answer import CheckedAnswer, better, within_gap
from linform.backends._pipeline.result import sentences
from linform.backends._pipeline.trivial import settle
from linform.backends._proof.discrete import check_discrete
from linform.backends._proof.inspector import Inspector
from linform.backends._proof.points import Fault, Point, check_point
from linform.transforms._discrete.choices import restricted
from linform.transforms._discrete.lowering import lower_discrete
from linform.transforms._errors import MissingBoundError, warn
from linform.transforms._forms import General
from linform.transforms._rewrites.integer_bounds import round_integer_bounds, round_whole_rows
from linform.transforms._types import Floats

BY_BRANCHING = "The answer is from branching on the discrete choices, without a big-M."


class DiscreteAttempts:
    """As `Attempts`, for a minimisation with structure."""

    def __init__(self, job: Job, inspector: Inspector, sign: float) -> None:
        self.job, self.inspector, self.sign = job, inspector, sign
        self.lp: General = inspector.lp
        self.best: Point | None = None
        # Why the claims so far did not stand.
        self.failures: list[str] = []

    def decide(self, start: Floats | None) -> CheckedAnswer:
        start, note = (None, "") if start is None else self._review(start)
        trivial = settle(self.lp._replaced(_discrete=None), self.inspector)
        if (outcome := trivial or self._natively(start) or self._with_binaries(start)) is None:
            outcome = branch(self.job, self.inspector, self.best)
            note = sentences(BY_BRANCHING if self.failures else "", note)
        if outcome.status not in (Status.unbounded, Status.infeasible):
            outcome.point = better(outcome.point, self.best)
        # The duals and the basis of a rewrite have no meaning for the problem itself, so they are left behind.
        message = sentences(*self.failures, outcome.message, note)
        return CheckedAnswer(
            outcome.status, message, outcome.point, bound=outcome.bound, ray=outcome.ray, rational=outcome.rational
        )

    @functools.cached_property
    def lowered(self) -> Inspector | MissingBoundError:
        try:
            return Inspector(round_whole_rows(round_integer_bounds(lower_discrete(self.lp))))
        except MissingBoundError as error:
            return error

    def _declared(self) -> General | None:
        """The problem with only the structure that the backend takes; None if that is none.

        It raises if the rest lacks a big-M, unless the backend is ours, which branches instead.
        """
        job, capabilities = self.job, self.job.backend.capabilities
        taken = capabilities.discrete if job.form == capabilities.form == "general" else ()
        try:
            problem = lower_discrete(self.lp, keep=taken) if taken else self.lowered
        except MissingBoundError as error:
            problem = error
        if isinstance(problem, MissingBoundError) and job.name != OURS:
            raise MissingBoundError(
                f"{problem} Or solve with the backend {OURS!r}, which needs no big-M where {job.name!r} does."
            )
        return problem if isinstance(problem, General) and problem._discrete is not None else None

    def _natively(self, start: Floats | None) -> CheckedAnswer | None:
        job, problem = self.job, self._declared()
        # Numbers that lie far apart get the further checks of a plain problem, where those are cheap.
        if problem is None or (self.inspector.wide and self.inspector.small):
            return None
        way_back = problem._way_back(self.lp)
        answer = job.ask(problem, self.sign, None if start is None else way_back.forward_point(start), None)
        if answer.status is Status.unbounded:
            return None
        x = None if answer.x is None or answer.status is Status.infeasible else way_back.recover_point(answer.x)
        claim = CheckedAnswer(answer.status, answer.message)
        if answer.bound is not None and answer.bound < math.inf:
            claim.bound = answer.bound
        elif answer.status is Status.optimal and x is not None:
            claim.bound = float(self.lp.c @ x) + self.lp.offset
        outcome = self._reviewed(claim, x)
        return (
            outcome if outcome is None or outcome.status not in FINISHED or job.loosened else self._confirmed(outcome)
        )

    def _with_binaries(self, start: Floats | None) -> CheckedAnswer | None:
        if not isinstance(lowered := self.lowered, Inspector):
            return None
        attempts, way_back = Attempts(self.job, lowered, self.sign), lowered.lp._way_back(self.lp)
        attempts.keep(self._carried(self.best, lowered))
        claim = attempts.decide(None if start is None else way_back.forward_point(start))
        ray = None if claim.ray is None else way_back.recover_ray(claim.ray)
        x = None if claim.point is None else way_back.recover_point(claim.point.x)
        return self._reviewed(replace(claim, ray=ray), x)

    def _reviewed(self, claim: CheckedAnswer, x: Floats | None) -> CheckedAnswer | None:
        """The claim with its point checked, if it stands or a limit has cut the solve short."""
        job, checked = self.job, None if x is None else self._mended(x)
        point = checked if isinstance(checked, Point) else None
        self.best, words = better(self.best, point), ""
        if claim.status is Status.numerical_error:
            self.failures.append(claim.message or f"The backend {job.name!r} failed.")
            return None
        if claim.status is Status.infeasible and opinions.is_firm(self.best):
            words = "called the problem infeasible, but it has a feasible point"
        elif claim.status in (Status.optimal, Status.unbounded) and point is None:
            words = f"gave a point that {checked.words}" if isinstance(checked, Fault) else "gave no point"
        elif claim.status is Status.optimal and point and not job.loosened:
            bound = min(claim.bound, point.objective)
            if not within_gap(point.objective, bound, job.settings.gap, self.inspector.cost_unit):
                words = "called a point optimal, but its bound does not prove that once the discrete choices hold"
            elif self._is_beaten(point):
                words = "called a point optimal, but a better one exists"
        if not words:
            return replace(claim, point=point)
        self.failures.append(f"The backend {job.name!r} {words}.")
        job.faults += (self.failures[-1],)
        return None

    def _is_beaten(self, point: Point) -> bool:
        best, below = self.best, opinions.cutoff(self.inspector, point, self.job.settings.gap)
        return best is not None and opinions.is_firm(best) and best.objective < below

    def _confirmed(self, claim: CheckedAnswer) -> CheckedAnswer | None:
        """A claim that no certificate backs, unless our own search refutes it."""
        job, point = self.job, claim.point
        asked = job.confirm and job.name != OURS and isinstance(self.lowered, Inspector)
        if asked and isinstance(lowered := self.lowered, Inspector):
            claimed = self._carried(point, lowered)
            work = opinions.search_work(lowered, job.iterations)
            found = opinions.counterexample(lowered, job.settings, claimed, work).point
            checked = found and check_discrete(self.lp, found.x[: len(self.lp.c)])
            if isinstance(checked, Point) and opinions.is_firm(checked):
                self.best = better(self.best, checked)
            if job.settings.interrupted:
                return CheckedAnswer(Status.interrupted, "", self.best, bound=claim.bound)
            if self._reviewed(claim, None if point is None else point.x) is None:
                warn(f"{self.failures[-1]} The solve went on without that claim.")
                return None
        if claim.status is Status.infeasible:
            second = "a second opinion found none" if asked else "it had no second opinion"
            claim.message = sentences(claim.message, f"That no feasible point exists is the solver's claim; {second}")
        return claim

    def _carried(self, point: Point | None, lowered: Inspector) -> Point | None:
        """The same point, with its helpers."""
        checked = point and check_point(lowered.lp, lowered, lowered.lp._way_back(self.lp).forward_point(point.x))
        return checked if isinstance(checked, Point) else None

    def _mended(self, x: Floats) -> Point | Fault:
        """The point, checked. If it fails or nearly does, the best one with the same choices and integers."""
        checked = check_discrete(self.lp, x)
        if (isinstance(checked, Point) and checked.excess <= POLISHED_FROM) or not np.isfinite(x).all():
            return checked
        chosen = round_integer_bounds(restricted(self.lp, x))
        whole = np.clip(np.rint(x), chosen.lb, chosen.ub)
        found = None if (chosen.lb > chosen.ub).any() else Attempts(self.job, Inspector(chosen)).completed(whole)
        mended = None if found is None else check_discrete(self.lp, found)
        return mended if isinstance(mended, Point) else checked

    def _review(self, start: Floats) -> tuple[Floats | None, str]:
        """As `review_start`."""
        lp, missing = self.lp, np.isnan(start)
        if missing.all():
            return None, "The start was not used: it gives no values."
        if missing.any():
            checked = check_point(lp, self.inspector, np.where(missing, np.clip(0.0, lp.lb, lp.ub), start))
            if isinstance(checked, Point) or checked.rounded is not None:
                given = f"{np.count_nonzero(~missing)} of {len(start)} values"
                rounded = np.clip(np.where(lp.integer, np.rint(start), start), lp.lb, lp.ub)
                return rounded, f"The start gives {given}, and was used as a hint."
        elif isinstance(checked := check_discrete(lp, start), Point):
            self.best = checked
            return checked.x, "The start is feasible, and was used as the first incumbent."
        elif isinstance(repaired := self._mended(start), Point):
            self.best = repaired
            return repaired.x, f"The start {checked.words}. It was repaired, and used as the first incumbent."
        warn(words := f"The start was not used: it {checked.words}.")
        return None, words
