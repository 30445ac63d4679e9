"""Checks one claim about a minimisation against its certificate, in floats. It calls no solver."""

import math

import numpy as np

from linform.backends._contract import Answer, Status
from linform.backends._pipeline.checked_answer import UNBOUNDED, CheckedAnswer, within_gap
from linform.backends._pipeline.result import sentences
from linform.backends._proof.certificates import checked_farkas, checked_ray
from linform.backends._proof.inspector import Inspector
from linform.backends._proof.points import Fault, Point
from linform.backends._proof.residuals import farkas_leftover, ray_residual
from linform.backends._proof.tolerances import SOLVED_ERROR, SUMMED_ERROR


class Examiner:
    """`gap` is the distance from its own bound that a backend's integer optimum may have."""

    def __init__(self, inspector: Inspector, name: str, gap: float) -> None:
        self.inspector, self.lp, self.name, self.gap = inspector, inspector.lp, name, gap

    def refused(self, words: str, point: Point | None = None, unproven: Status | None = None) -> CheckedAnswer:
        return CheckedAnswer(Status.numerical_error, f"The backend {self.name!r} {words}.", point, unproven=unproven)

    def examine(self, answer: Answer, checked: Point | Fault | None) -> CheckedAnswer:
        """`checked` is what became of the answer's point."""
        point = checked if isinstance(checked, Point) else None
        if answer.status is Status.infeasible:
            return self._infeasible(answer)
        if answer.status is Status.unbounded:
            return self._unbounded(answer, point)
        if answer.status is not Status.optimal:
            return self._stopped(answer, checked)
        if checked is None:
            return self.refused("called the problem solved, but gave no point")
        if isinstance(checked, Fault):
            return self.refused(f"called a point optimal that {checked.words}")
        return (self._integer_optimum if self.inspector.integers else self.linear_optimum)(answer, checked)

    def linear_optimum(self, answer: Answer, point: Point) -> CheckedAnswer:
        inspector, duals = self.inspector, answer.duals
        if duals is None:
            return self.refused("gave no duals to prove its optimum", point, Status.optimal)
        reduced = np.empty(inspector.columns)
        # The check of the duals reads the objective of the last point that the inspector saw.
        inspector.round_and_clip(point.x, reduced, False)
        if inspector.check_duals(point.x, point.activity, duals, reduced, np.zeros(4 * inspector.columns)) > 1:
            names, culprit = self.lp._names, inspector.worst_index
            where = names.column(culprit) if culprit < len(reduced) else names.row(culprit - len(reduced))
            return self.refused(f"called a point optimal, but its duals do not prove that at {where}", point)
        doubts = point.doubtful or inspector.doubtful, point.delicate or inspector.in_doubt()
        outcome = CheckedAnswer(Status.optimal, answer.message, point, *doubts, point.objective, duals, reduced)
        outcome.column_basis, outcome.row_basis = answer.column_basis, answer.row_basis
        return outcome

    def _integer_optimum(self, answer: Answer, point: Point) -> CheckedAnswer:
        assert answer.x is not None
        claimed = point.objective + float(self.lp.c @ (answer.x - point.x))
        bound, unit = claimed if answer.bound is None else min(answer.bound, claimed), self.inspector.cost_unit
        if within_gap(point.objective, bound, self.gap, unit) or self.gap == math.inf:
            return CheckedAnswer(Status.optimal, answer.message, point, point.doubtful, point.delicate, bound)
        if not within_gap(point.objective, claimed, self.gap, unit):
            return self.refused("took a nearly whole value for a whole one, which a big-M value magnifies", point)
        return self.refused("called a point optimal, but its own bound does not prove that", point)

    def _infeasible(self, answer: Answer) -> CheckedAnswer:
        if (farkas := checked_farkas(self.lp, answer.farkas)) is not None:
            doubts = self._doubts(farkas_leftover(self.lp, farkas))
            return CheckedAnswer(Status.infeasible, answer.message, None, *doubts, farkas=farkas)
        if self.inspector.integers:
            return CheckedAnswer(Status.infeasible, answer.message)
        return self.refused("gave no certificate that the problem is infeasible", None, Status.infeasible)

    def _unbounded(self, answer: Answer, point: Point | None) -> CheckedAnswer:
        """A problem is unbounded if it has a feasible point and its relaxation has a ray, integer or not."""
        if point is None or (ray := checked_ray(self.lp, answer.ray)) is None:
            return self.refused("gave no point and ray to prove the problem unbounded", point, Status.unbounded)
        doubtful, delicate = self._doubts(ray_residual(self.lp, ray))
        doubts = doubtful or point.doubtful, delicate or point.delicate
        return CheckedAnswer(Status.unbounded, UNBOUNDED, point, *doubts, ray=ray)

    def _doubts(self, leftover: float) -> tuple[bool, bool]:
        """The doubts about a direction whose sums keep this share of their terms where they should cancel."""
        seen, doubtful = self.inspector, leftover > SOLVED_ERROR
        return doubtful, doubtful or seen.extreme or (seen.small and (seen.wide or leftover > SUMMED_ERROR))

    def _stopped(self, answer: Answer, checked: Point | Fault | None) -> CheckedAnswer:
        outcome = CheckedAnswer(answer.status, answer.message, checked if isinstance(checked, Point) else None)
        if answer.status is Status.numerical_error:
            outcome.message = sentences(f"The backend {self.name!r} failed", answer.message)
        elif answer.bound is not None and answer.bound < math.inf:
            outcome.bound = answer.bound
        if isinstance(checked, Fault):
            outcome.message = sentences(outcome.message, f"The last point is no solution: it {checked.words}")
        return outcome
