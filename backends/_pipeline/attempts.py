"""Asks until a claim stands. One rule serves every backend and every problem:

1. The claim must pass its check in floats: an LP's by its certificate, any point by the rows and bounds.
2. Where floats leave it in doubt, rational arithmetic decides.
3. No known point may refute it. For a claim about integers, our own search looks for one.

A claim that fails is asked again: without presolve, then rescaled, then of our own solver, and last in rationals.
"""

import math
import time
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from linform.backends._contract import Answer, Memory, Status
from linform.backends._pipeline import opinions
from linform.backends._pipeline.calling import OURS, Job
from linform.backends._pipeline.checked_answer import CONCLUSIVE, UNBOUNDED, CheckedAnswer, better
from linform.backends._pipeline.examining import Examiner
from linform.backends._pipeline.result import sentences
from linform.backends._pipeline.trivial import settle
from linform.backends._proof.certificates import checked_farkas
from linform.backends._proof.inspector import Inspector
from linform.backends._proof.points import Fault, Point, check_point
from linform.backends._proof.tolerances import LARGEST_COEFFICIENT, SOLVED_ERROR
from linform.transforms._errors import BackendError, warn
from linform.transforms._forms import General
from linform.transforms._rewrites.fix_columns import fix_columns
from linform.transforms._rewrites.scale import significant_entries
from linform.transforms._types import Floats


class Route(NamedTuple):
    """A way to ask, and the words that tell the user of it."""

    words: str
    scaled: bool = False
    careful: bool = False


PLAIN, SCALED = Route(""), Route("", scaled=True)
WITHOUT_PRESOLVE = Route("It answered when asked again without presolve.", careful=True)
RESCALED = Route("It answered when asked again with the problem rescaled.", scaled=True, careful=True)
OF_OURS = Route(f"The answer is from {OURS!r}.")
IN_RATIONALS = "The answer is from rational arithmetic."
# Solvers neglect smaller numbers, and stop a search at an absolute gap, which matters if all costs are small.
TINY, SMALL_COSTS = 1e-6, 1e-3
# A point that uses more than this share of a row's tolerance is worth an LP to clean.
POLISHED_FROM = 0.05
# Seconds past a limit that may be spent on saving a point.
GRACE = 0.5
# A small problem with such ranges of integers is tried in rationals if its solver is slow, and then asked afresh.
ENDLESS_RANGE = 1e4
# Slow is so many nodes for our own solver, so that its runs repeat. Other solvers share no measure of work, and may
# never leave one node, so for them it is so many seconds.
PATIENT_NODES, PATIENT_SECONDS = 20_000, 1.0
# The statuses of a solve that no limit has cut short.
FINISHED = (*CONCLUSIVE, Status.numerical_error)


class Attempts:
    """The attempts at one minimisation, whose objective is `sign` times the user's; 0 marks an auxiliary problem."""

    def __init__(self, job: Job, inspector: Inspector, sign: float = 0.0) -> None:
        self.job, self.inspector, self.sign = job, inspector, sign
        self.lp: General = inspector.lp
        # The best point so far, and the best that is firm enough to refute a claim.
        self.best: Point | None = None
        self.witness: Point | None = None
        # The first claim that did not stand.
        self.failure: CheckedAnswer | None = None
        # The largest budget that rational arithmetic has had.
        self.work = 0.0
        # An exact proof of infeasibility whose margin is too thin for floats to see.
        self.marginal: CheckedAnswer | None = None

    def decide(
        self, start: Floats | None = None, memory: Memory | None = None, first: Answer | None = None
    ) -> CheckedAnswer:
        """`first` is the answer to the first attempt, if that was already made."""
        if trivial := settle(self.lp, self.inspector):
            return trivial
        routes = self._routes()
        if self._may_never_end():
            first = self._ask_briefly(routes[0], start)
            if first is None and (exact := self._in_rationals(None, opinions.STALLED_WORK)):
                return replace(exact, message=sentences(f"The backend {self.job.name!r} was slow", exact.message))
        # A claim that passed, but in a doubt that rational arithmetic had no budget to settle.
        credible: tuple[CheckedAnswer, Route] | None = None
        outcome, answer = CheckedAnswer(Status.numerical_error), first
        while routes and outcome.status in FINISHED:
            route = routes.pop(0)
            if self.failure and (reason := self.job.settings.stop()):
                outcome = CheckedAnswer(reason)
                break
            try:
                answer = first or self._ask(route, start, memory)
                first = memory = None
            except BackendError as error:
                if not self.failure or error._of_licence:
                    raise
                continue
            outcome = self._tested(answer, OURS if route is OF_OURS else self.job.name)
            if outcome.status in CONCLUSIVE and not outcome.doubtful:
                return self._signed(outcome, route.words)
            if credible and not self._refutation(credible[0]):
                break
            credible = (outcome, route) if outcome.doubtful else None
            if outcome.doubtful or outcome.unproven:
                # Other units are what clears a doubt, and a backend that gave no certificate will hardly give one.
                routes.sort(key=lambda each: each is not (RESCALED if credible else OF_OURS))
            if outcome.status in FINISHED:
                self.failure = self.failure or outcome
        if credible:
            return self._signed(credible[0], credible[1].words)
        if outcome.status in FINISHED:
            outcome = self._last_resort(answer)
        outcome.point = better(outcome.point, self.best)
        return replace(outcome, message=sentences(self.failure.message if self.failure else "", outcome.message))

    def at(self, lp: General) -> CheckedAnswer:
        """The outcome of an auxiliary problem, with the same backend and time limit."""
        return Attempts(self.job, Inspector(lp)).decide()

    def keep(self, point: Point | None) -> None:
        self.best = better(self.best, point)
        if opinions.is_firm(point):
            self.witness = better(self.witness, point)

    def polished(self, checked: Point | Fault) -> Point | Fault:
        """The best point with the same integer values, if the given one breaks a row or nearly does.

        In x ≤ 10⁹·b, a solver takes b = 5·10⁻⁹ for 0 and lets x be 5. A constant has no tolerance to exploit.
        """
        x = checked.rounded if isinstance(checked, Fault) else checked.x if self._is_rough(checked) else None
        if x is None or not 0 < self.inspector.integers < len(x):
            return checked
        cleaned = None if (found := self.completed(x)) is None else check_point(self.lp, self.inspector, found)
        return cleaned if isinstance(cleaned, Point) else checked

    def _is_rough(self, point: Point) -> bool:
        """A small problem's point must be clean to stand where rationals find the data's last digit infeasible."""
        return point.excess > POLISHED_FROM or (self.inspector.small and point.error > SOLVED_ERROR)

    def completed(self, x: Floats) -> Floats | None:
        """The best values of the other columns, where the integer ones are as in x."""
        lp, settings = self.lp, self.job.settings
        rest = fix_columns(lp, lp.integer | (lp.lb == lp.ub), np.where(lp.integer, x, lp.lb))
        deadline, interrupted = settings.deadline, settings.interrupted
        settings.deadline = time.monotonic() + GRACE if interrupted else max(deadline, time.monotonic() + GRACE)
        settings.interrupted = False
        try:
            found = self.at(rest).point
        finally:
            settings.deadline, settings.interrupted = deadline, interrupted or settings.interrupted
        return None if found is None else rest._way_back(lp).recover_point(found.x)

    def _routes(self) -> list[Route]:
        if self.job.backend.capabilities.exact:
            return [PLAIN, OF_OURS]
        routes = [SCALED if self._needs_scaling() else PLAIN, WITHOUT_PRESOLVE, RESCALED]
        if self.job.name != OURS:
            # No setting cures a solver of a huge big-M value, and without presolve it may never end.
            routes.insert(1 if opinions.has_big_m(self.inspector) else len(routes), OF_OURS)
        return routes

    def _needs_scaling(self) -> bool:
        """Whether a solver would refuse some numbers, or neglect them where no certificate would show it."""
        seen, lp = self.inspector, self.lp
        if max(seen.largest_entry, seen.largest_cost) > LARGEST_COEFFICIENT:
            return True
        return seen.integers > 0 and (
            seen.cost_unit < SMALL_COSTS
            or min(seen.smallest_cost, seen.smallest_side) < TINY
            or (seen.smallest_entry < TINY and bool((np.abs(lp.A.data[significant_entries(lp)]) < TINY).any()))
        )

    def _may_never_end(self) -> bool:
        """Whether the problem is small, with integers so free that branching on them can go on for ever."""
        seen, lp = self.inspector, self.lp
        if seen.integers < 2 or not seen.small or self.job.settings.remaining() < 2 * PATIENT_SECONDS:
            return False
        return int(np.count_nonzero(lp.integer & (lp.ub > lp.lb + ENDLESS_RANGE))) > 1

    def _ask_briefly(self, route: Route, start: Floats | None) -> Answer | None:
        """The answer, unless it takes long. Rational arithmetic branches on a reduced lattice, which ends."""
        settings, began = self.job.settings, time.monotonic()
        given = settings.deadline, settings.options
        if self.job.name != OURS:
            settings.deadline = began + PATIENT_SECONDS
        elif settings.options.get("node_limit") is None:
            settings.options = {**settings.options, "node_limit": PATIENT_NODES}
        else:
            return self._ask(route, start, None)
        try:
            answer = self._ask(route, start, None)
        finally:
            settings.deadline, settings.options = given
        if self.job.name == OURS:
            return None if answer.status is Status.node_limit else answer
        return None if answer.status is Status.time_limit and time.monotonic() > began + PATIENT_SECONDS / 2 else answer

    def _ask(self, route: Route, start: Floats | None, memory: Memory | None) -> Answer:
        if self.failure and self.witness and (route is OF_OURS or self.job.backend.capabilities.start):
            start = self.witness.x if self.inspector.integers else start
        if route is OF_OURS:
            return self.job.ask_ours(self.lp, start)
        return self.job.ask(self.lp, self.sign, start, memory, route.scaled, route.careful)

    def _tested(self, answer: Answer, name: str) -> CheckedAnswer:
        """The claim if it stands, the exact answer if that is known and differs, or else why the claim fails."""
        job, seen = self.job, self.inspector
        loosened = name == job.name and job.loosened
        examiner = Examiner(seen, name, math.inf if loosened else job.settings.gap)

        # 1. The check in floats.
        claim = self._examined(answer, examiner)
        if claim.unproven and seen.integers and seen.largest_cost:
            claim = self._unbounded_or_infeasible(examiner)
            if claim.status is not Status.numerical_error:
                return claim
        if claim.status not in FINISHED or (loosened and self._is_bare(claim)):
            return replace(claim, point=claim.point and better(claim.point, self.best))

        # 2. Rational arithmetic.
        exact = self._exact_if_in_doubt(answer, claim)
        if exact and claim.status in CONCLUSIVE and (kept := opinions.reconciled(seen, claim, exact, job.settings.gap)):
            return kept

        # 3. The search for a point that refutes it.
        searched = job.confirm and name != OURS and self._is_bare(claim)
        if searched and not exact and not self._refutation(claim):
            exact = self._second_opinion(claim)
            if job.settings.interrupted:
                return CheckedAnswer(Status.interrupted, "", self.best, bound=claim.bound)
        claim = self._reviewed(claim, exact, examiner, searched)

        if claim.status is Status.numerical_error and not claim.unproven and name == job.name:
            job.faults += (claim.message,)
        if exact:
            self.failure = self.failure or claim
        return exact or claim

    def _examined(self, answer: Answer, examiner: Examiner) -> CheckedAnswer:
        """What floats say of the answer. Its point is kept if it is feasible, whatever becomes of the claim."""
        x = None if answer.status is Status.infeasible else answer.x
        claim = examiner.examine(answer, None if x is None else self.polished(check_point(self.lp, self.inspector, x)))
        self.keep(claim.point)
        return claim

    def _is_bare(self, claim: CheckedAnswer) -> bool:
        """Whether it is a claim about integers that no certificate backs."""
        return self.inspector.integers > 0 and claim.status in CONCLUSIVE and claim.ray is None and claim.farkas is None

    def _exact_if_in_doubt(self, answer: Answer, claim: CheckedAnswer) -> CheckedAnswer | None:
        """The exact answer, if it is known already, or if the claim is worth the work and that work finds it."""
        seen, failed = self.inspector, claim.status is Status.numerical_error
        # Among numbers of very different sizes, floats can neither confirm a bare claim nor be blamed on the solver.
        beyond_floats = seen.wide and (failed or (self.job.confirm and self._is_bare(claim)))
        in_doubt = claim.doubtful or claim.delicate or beyond_floats
        exact = (self._in_rationals(answer, opinions.rational_work(seen, claim)) if in_doubt else None) or self.marginal
        if exact and failed and claim.unproven is not Status.infeasible and self._is_marginal(exact):
            # Only the last digit of the data may be at fault, so another attempt may yet give a point that stands.
            self.marginal, exact = exact, None
        return exact

    def _is_marginal(self, exact: CheckedAnswer) -> bool:
        return exact.farkas is not None and checked_farkas(self.lp, exact.farkas) is None

    def _reviewed(
        self, claim: CheckedAnswer, exact: CheckedAnswer | None, examiner: Examiner, searched: bool
    ) -> CheckedAnswer:
        """The claim in the light of all that is known. `searched` says whether it had a second opinion."""
        bare = self._is_bare(claim)
        if words := self._refutation(claim, exact):
            claim = examiner.refused(words)
            if bare and not self.job.warned:
                self.job.warned = True
                warn(f"{claim.message} The solve went on without that claim.")
        elif bare and claim.point is None:
            second = "a second opinion found none" if searched else "it had no second opinion"
            claim.message = sentences(claim.message, f"That no integer point exists is the solver's claim; {second}")
        elif bare:
            claim.point = better(claim.point, self.witness)
        return claim

    def _second_opinion(self, claim: CheckedAnswer) -> CheckedAnswer | None:
        """Keeps any point that our search finds. Gives the outcome only if the problem proves to be unbounded."""
        seen = self.inspector
        search = opinions.counterexample(
            seen, self.job.settings, claim.point, opinions.search_work(seen, self.job.iterations)
        )
        self.keep(search.point)
        # Among extreme numbers the search may overlook a ray, which the certificate of the relaxation would show.
        if claim.point and (search.status is Status.unbounded or seen.extreme):
            relaxed = self.at(self.lp._relaxed())
            if relaxed.status is Status.unbounded:
                return replace(relaxed, point=claim.point)
        return None

    def _refutation(self, claim: CheckedAnswer, exact: CheckedAnswer | None = None) -> str:
        """How the best firm point, or the exact answer, refutes the claim, if it does."""
        witness, point = self.witness, claim.point
        if claim.status is Status.infeasible and witness and (claim.farkas is None or claim.doubtful or exact):
            return "called the problem infeasible, but it has a feasible point"
        if claim.status is Status.optimal and exact and exact.status is Status.unbounded:
            return "called a point optimal, but the problem is unbounded"
        if claim.status is Status.optimal and witness and point and (claim.duals is None or claim.doubtful or exact):
            gap = self.job.settings.gap if self.inspector.integers else 0.0
            if witness.objective < opinions.cutoff(self.inspector, point, gap):
                return "called a point optimal, but a better one exists"
        return ""

    def _in_rationals(self, hint: Answer | None, work: float) -> CheckedAnswer | None:
        """The exact answer, if this much work finds it."""
        if work <= self.work:
            return None
        self.work = work
        exact = opinions.in_rationals(self.inspector, self.job.settings, hint, work)
        self.keep(exact.point)
        return replace(exact, message=sentences(IN_RATIONALS, exact.message)) if exact.rational else None

    def _unbounded_or_infeasible(self, examiner: Examiner) -> CheckedAnswer:
        """Settles that for integers, by a solve with no objective and a solve of the relaxation."""
        if self.best is None:
            search = self.at(self.lp._without_objective())
            if search.point is None:
                return replace(search, bound=-math.inf)
            self.keep(replace(search.point, objective=float(self.lp.c @ search.point.x) + self.lp.offset))
        relaxed = self.at(self.lp._relaxed())
        if relaxed.status is Status.unbounded:
            return CheckedAnswer(Status.unbounded, UNBOUNDED, self.best, ray=relaxed.ray, rational=relaxed.rational)
        if relaxed.status in FINISHED:
            return examiner.refused("called the problem unbounded, but no direction improves it for ever")
        return CheckedAnswer(relaxed.status, "The problem seems unbounded, but the proof was cut short.")

    def _last_resort(self, hint: Answer | None) -> CheckedAnswer:
        if exact := self.marginal or self._in_rationals(hint, opinions.LAST_WORK):
            return exact
        seen, advice = self.inspector, "No further attempt did better."
        if seen.wide and seen.largest_entry:
            advice += (
                f" The coefficients range from {seen.smallest_entry:.1e} to {seen.largest_entry:.1e}: choose units, "
                "and big-M values, that bring them closer to 1."
            )
        return CheckedAnswer(self.job.settings.stop() or Status.numerical_error, advice)

    def _signed(self, outcome: CheckedAnswer, source: str) -> CheckedAnswer:
        """Says who answered, and why, if that was not the first attempt."""
        if (failure := self.failure) is None or failure is outcome:
            return outcome
        if IN_RATIONALS in outcome.message:
            source = ""
        if failure.unproven is Status.optimal and failure.point and outcome.duals is not None:
            # The backend's own point is kept, if the duals of the other prove it.
            examiner = Examiner(self.inspector, self.job.name, 0.0)
            own = examiner.linear_optimum(Answer(status=Status.optimal, duals=outcome.duals), failure.point)
            if own.status is Status.optimal and not (own.doubtful or own.delicate):
                return replace(own, message=sentences(failure.message, f"They are from {OURS!r}" if source else ""))
        if failure.unproven and outcome.status is not failure.unproven and outcome.status is not Status.infeasible:
            self.job.faults += (f"It called the problem {failure.unproven}, which is {outcome.status}.",)
        why = (
            failure.message
            if failure.status is Status.numerical_error
            else f"Floats left the claim of the backend {self.job.name!r} in doubt."
        )
        return replace(outcome, message=sentences(why, source, outcome.message))
