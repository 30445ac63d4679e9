"""Asks the backend, checks what it claims, and asks again in another way when a claim fails or leaves doubt.

Most solves take one attempt. A further one rescales the problem by powers of two, tightens the backend's tolerances, or
both. A feasible point from any attempt refutes a claim of infeasibility, or of a worse optimum, from any other.
"""

import math

import numpy as np

from linform.backends._contract import Answer, Memory, Status
from linform.backends._pipeline import trickle_flow
from linform.backends._pipeline.calling import Job
from linform.backends._pipeline.checked_answer import CheckedAnswer, better, within_gap
from linform.backends._pipeline.result import sentences
from linform.backends._pipeline.trivial import settle
from linform.backends._proof.certificates import checked_farkas, checked_ray, recession_problem
from linform.backends._proof.inspector import Inspector
from linform.backends._proof.points import Fault, Point, check_point
from linform.backends._proof.tolerances import LARGEST_COEFFICIENT
from linform.transforms._errors import BackendError
from linform.transforms._forms import General
from linform.transforms._rewrites.scale import scale, significant_entries
from linform.transforms._rewrites.shrink_big_m import shrink_big_m
from linform.transforms._types import Floats

# Each attempt is a pair: (scaled, careful).
PLAIN_FIRST = ((False, False), (True, True), (False, True))
SCALED_FIRST = ((True, False), (False, True), (True, True))
ONCE = ((False, False),)
# Solvers neglect or refuse numbers outside this range.
TINY, HUGE = 1e-6, LARGEST_COEFFICIENT
# Solvers stop a search at an absolute gap, which matters if every cost is below this.
SMALL_COSTS = 1e-3
# Outside this range a claim with no proof is worth a second attempt.
SMALL, LARGE = 1e-5, 1e7
UNBOUNDED = "The objective improves for ever along a ray from the point given."


class Attempts:
    """The attempts at one minimisation whose integer columns have whole bounds."""

    __slots__ = ("incumbent", "inspector", "job", "lp", "nearly_integer", "repairs", "sign", "unit")

    def __init__(self, job: Job, lp: General, inspector: Inspector, repairs: bool = True) -> None:
        self.job, self.lp, self.inspector = job, lp, inspector
        # Whether trickle flow is repaired here, by branching.
        self.repairs, self.sign = repairs, 0.0
        self.unit = inspector.cost_unit
        # The best point so far that leaves no doubt.
        self.incumbent: Point | None = None
        # The backend's last optimum that was integer only within its tolerance, and the bound that came with it.
        self.nearly_integer: tuple[Floats, float] | None = None

    def at(self, lp: General, repairs: bool = True) -> "Attempts":
        """The attempts at an auxiliary problem, with the same backend and time limit."""
        return Attempts(self.job, lp, Inspector(lp), repairs)

    def decide(
        self, start: Floats | None = None, memory: Memory | None = None, first: Answer | None = None
    ) -> CheckedAnswer:
        """`first` is the answer to the first attempt, if that was already made."""
        if trivial := settle(self.lp, self.inspector):
            return trivial
        outcome = self._try_in_turn(start, memory, first)
        if self.inspector.integers and self.inspector.largest_entry > LARGE:
            outcome = self._try_moderate_big_m(outcome)
        if self.nearly_integer is None or not self.repairs:
            return outcome
        return trickle_flow.branch(self, *self.nearly_integer, self.incumbent)

    def _try_in_turn(self, start: Floats | None, memory: Memory | None, first: Answer | None) -> CheckedAnswer:
        outcomes: list[CheckedAnswer] = []
        for scaled, careful in self._schedule():
            if outcomes and (reason := self.job.settings.stop()):
                outcomes.append(CheckedAnswer(reason))
                break
            try:
                answer = first or self.job.ask(self.lp, self.sign, start, memory, scaled, careful)
                first = memory = None
            except BackendError:
                if not outcomes:
                    raise
                continue
            outcome = self._unless_refuted(self._examine(answer))
            if outcome.status is not Status.numerical_error and not outcome.doubtful:
                if not outcomes or outcome.status in (Status.optimal, Status.infeasible, Status.unbounded):
                    self.nearly_integer = None
                    return outcome
            outcomes.append(outcome)
            if self.nearly_integer is not None and (careful or not self.repairs):
                break
        if self.nearly_integer is not None:
            return CheckedAnswer(Status.numerical_error, point=self.incumbent)
        return self._most_credible([self._unless_refuted(outcome) for outcome in outcomes])

    def _try_moderate_big_m(self, outcome: CheckedAnswer) -> CheckedAnswer:
        """Huge big-M values make solvers discard good branches. A point found with moderate ones exposes that."""
        if self.nearly_integer is not None or self.job.backend.capabilities.exact or outcome.farkas is not None:
            return outcome
        if outcome.status not in (Status.optimal, Status.infeasible, Status.numerical_error):
            return outcome
        if (moderate := shrink_big_m(self.lp)) is self.lp:
            return outcome
        found = self.at(moderate, repairs=False)._try_in_turn(None, None, None).point
        checked = found and check_point(self.lp, self.inspector, found.x)
        if isinstance(checked, Point) and not checked.doubtful:
            self.incumbent = better(self.incumbent, checked)
        outcome = self._unless_refuted(outcome)
        if outcome.status is Status.numerical_error:
            self.nearly_integer = trickle_flow.marked_big_m(self.lp), -math.inf
        return outcome

    def _schedule(self) -> tuple[tuple[bool, bool], ...]:
        seen = self.inspector
        if self.job.backend.capabilities.exact:
            return ONCE
        if seen.largest_entry > HUGE or seen.largest_cost > HUGE:
            return SCALED_FIRST
        # The duals of an LP reveal what a solver neglected. Nothing does so for a MIP, which must be scaled beforehand.
        if seen.integers:
            if self.unit < SMALL_COSTS or min(seen.smallest_cost, seen.smallest_side) < TINY:
                return SCALED_FIRST
            if seen.smallest_entry < TINY and (np.abs(self.lp.A.data[significant_entries(self.lp)]) < TINY).any():
                return SCALED_FIRST
        return PLAIN_FIRST

    def _most_credible(self, outcomes: list[CheckedAnswer]) -> CheckedAnswer:
        for status in (Status.optimal, Status.infeasible):
            if claims := [outcome for outcome in outcomes if outcome.status is status]:
                return min(
                    claims, key=lambda claim: (claim.point.doubtful, claim.point.objective) if claim.point else 0
                )
        outcome = next((each for each in outcomes if each.status is not Status.numerical_error), outcomes[0])
        if outcome.status is Status.numerical_error:
            if outcome.point is not None and (ray := self._search_ray()) is not None:
                return CheckedAnswer(Status.unbounded, UNBOUNDED, outcome.point, ray=ray)
            outcome.message = sentences(outcome.message, self._advice())
        return outcome

    def _advice(self) -> str:
        seen = self.inspector
        if seen.largest_entry and not SMALL <= seen.smallest_entry <= seen.largest_entry <= LARGE:
            return (
                f"The coefficients range from {seen.smallest_entry:.1e} to {seen.largest_entry:.1e}: choose units, "
                "and big-M values, that bring them closer to 1, or try another backend."
            )
        return "Try another backend."

    def _unless_refuted(self, outcome: CheckedAnswer) -> CheckedAnswer:
        """The outcome, unless the best known point refutes it."""
        point, best = outcome.point, self.incumbent
        if best is not None:
            if outcome.status is Status.infeasible and outcome.farkas is None:
                return self._refuted("called the problem infeasible, but it has a feasible point", best)
            if outcome.status is Status.optimal and point is not None:
                gap = self.job.settings.gap if self.inspector.integers else 0.0
                if not self.job.settings.options and not within_gap(point.objective, best.objective, gap, self.unit):
                    return self._refuted("called a point optimal, but a better one is known", best)
            if outcome.status is not Status.infeasible and outcome.duals is None:
                outcome.point = better(point, best)
        if point is not None and not point.doubtful:
            self.incumbent = point if best is None else better(best, point)
        return outcome

    def _refuted(self, words: str, point: Point | None = None) -> CheckedAnswer:
        return CheckedAnswer(Status.numerical_error, f"The backend {self.job.name!r} {words}.", point)

    def _examine(self, answer: Answer) -> CheckedAnswer:
        status = answer.status
        if status is Status.infeasible:
            return self._infeasible(answer)
        checked = None if answer.x is None else check_point(self.lp, self.inspector, answer.x)
        point = checked if isinstance(checked, Point) else None
        if status is Status.unbounded:
            return self._unbounded(answer, point)
        if self.inspector.integers and checked is not None:
            point = trickle_flow.polished(self, checked)
        if status is not Status.optimal:
            outcome = CheckedAnswer(status, answer.message, point)
            if status is not Status.numerical_error and answer.bound is not None and answer.bound < math.inf:
                outcome.bound = answer.bound
            if point is None and isinstance(checked, Fault):
                outcome.message = sentences(answer.message, f"The last point is no solution: it {checked.words}")
            return outcome
        if checked is None:
            return self._refuted("called the problem solved, but gave no point")
        if self.inspector.integers:
            return self._integer_optimum(answer, checked, point)
        if isinstance(checked, Fault):
            return self._refuted(f"called a point optimal that {checked.words}")
        return self._linear_optimum(answer, checked)

    def _linear_optimum(self, answer: Answer, point: Point) -> CheckedAnswer:
        inspector, duals, reduced = self.inspector, answer.duals, None
        doubtful = point.doubtful
        if duals is not None:
            reduced = np.empty(inspector.columns)
            if inspector.check_duals(point.x, point.activity, duals, reduced, np.zeros(2 * inspector.columns)) > 1:
                names, culprit = self.lp._names, inspector.worst_index
                where = names.column(culprit) if culprit < len(reduced) else names.row(culprit - len(reduced))
                return self._refuted(f"called a point optimal, but its duals do not prove that at {where}", point)
            doubtful = doubtful or inspector.doubtful
        return CheckedAnswer(
            Status.optimal,
            answer.message,
            point,
            doubtful,
            point.objective,
            duals,
            reduced,
            column_basis=answer.column_basis,
            row_basis=answer.row_basis,
        )

    def _integer_optimum(self, answer: Answer, checked: Point | Fault, point: Point | None) -> CheckedAnswer:
        assert answer.x is not None
        if isinstance(checked, Fault) and checked.rounded is None:
            return self._refuted(f"called a point optimal that {checked.words}")
        claimed = float(self.lp.c @ answer.x) + self.lp.offset
        bound = claimed if answer.bound is None else min(answer.bound, claimed)
        settings = self.job.settings
        # A backend's own options may set another gap, so with them only the harm done by rounding is held against it.
        if point and within_gap(point.objective, claimed if settings.options else bound, settings.gap, self.unit):
            return CheckedAnswer(Status.optimal, answer.message, point, point.doubtful, bound)
        if not trickle_flow.fractional_columns(self.lp, answer.x).size:
            if isinstance(checked, Fault):
                return self._refuted(f"called a point optimal that {checked.words}", point)
            return self._refuted("called a point optimal, but its own bound does not prove that", point)
        self.nearly_integer = answer.x, bound
        return self._refuted("gave a point that is not quite integer", point)

    def _infeasible(self, answer: Answer) -> CheckedAnswer:
        seen = self.inspector
        farkas = checked_farkas(self.lp, answer.farkas)
        outcome = CheckedAnswer(Status.infeasible, answer.message, farkas=farkas)
        if farkas is None:
            # Solvers that find the dual infeasible sometimes report the primal so.
            if (ray := self._search_ray()) is not None:
                search = self._search_point()
                return (
                    search
                    if search.point is None
                    else CheckedAnswer(Status.unbounded, UNBOUNDED, search.point, ray=ray)
                )
            outcome.doubtful = (
                seen.smallest_entry < SMALL or max(seen.largest_entry, seen.largest_cost) > LARGE or self._huge_sides()
            )
            if seen.integers:
                outcome.message = sentences(
                    answer.message,
                    "That no integer point exists is the solver's claim; for a second opinion, use another backend",
                )
        return outcome

    def _huge_sides(self) -> bool:
        """Whether a side forces something to be huge. A huge side that only limits a value does no harm."""
        lp = self.lp
        return self.inspector.largest_side > LARGE and any(
            side.max(initial=0.0) > LARGE for side in (lp.lb, -lp.ub, lp.row_lb, -lp.row_ub)
        )

    def _unbounded(self, answer: Answer, point: Point | None) -> CheckedAnswer:
        """A problem is unbounded if it has a feasible point and its relaxation has a ray, integer or not."""
        point = point or self.incumbent
        if not self.inspector.largest_cost:
            return self._refuted("could not tell whether the problem is infeasible or unbounded", point)
        if point is None:
            search = self._search_point()
            if search.status in (Status.infeasible, Status.numerical_error):
                return search
            if (point := search.point) is None:
                return CheckedAnswer(search.status, "The problem is infeasible or unbounded; which, is not known.")
        ray = checked_ray(self.lp, answer.ray)
        if ray is None and (ray := self._search_ray()) is None:
            if reason := self.job.settings.stop():
                return CheckedAnswer(reason, "The problem seems unbounded, but the proof was cut short.", point)
            return self._refuted("called the problem unbounded, but no direction improves it for ever", point)
        return CheckedAnswer(Status.unbounded, UNBOUNDED, point, ray=ray)

    def _search_point(self) -> CheckedAnswer:
        """Solves with no objective, which leaves a solver nothing to confuse with infeasibility."""
        lp = self.lp
        search = self.at(lp._without_objective()).decide()
        if search.point is not None:
            search.point.objective = float(lp.c @ search.point.x) + lp.offset
        return search

    def _search_ray(self) -> Floats | None:
        lp = self.lp
        if not np.isinf(np.where(lp.c > 0, lp.lb, np.where(lp.c < 0, lp.ub, 0.0))).any():
            return None
        # The box around the direction must suit the columns' units, or a real descent is lost in the tolerances.
        relaxed = lp._relaxed()
        scaled = relaxed if self.job.backend.capabilities.exact else scale(relaxed)
        point = self.at(recession_problem(scaled)).decide().point
        if point is None:
            return None
        return checked_ray(lp, scaled._way_back(relaxed).recover_ray(point.x))
