"""Solution.verify."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from linform._algebra import messages, real_numbers
from linform.backends import Status
from linform.backends._diagnosis.verification import Proof, prove
from linform.backends._pipeline.result import sentences
from linform.backends._proof.residuals import point_residuals, violation
from linform.transforms._charnes_cooper import homogenise
from linform.transforms._errors import InvalidValueError

if TYPE_CHECKING:
    from linform._results.solution import Solution


@dataclass(frozen=True, repr=False)
class Verification:
    """The outcome of `Solution.verify`. It is true if `ok` is.

    Attributes:
        ok: Whether there is an answer, and it passed every check that can be made.
        proven: Whether those checks prove the status too. For a model with integers, that takes exact=True.
        residuals: The largest error of each kind that applies, relative to the numbers involved: "primal",
            "integrality", "objective", "dual", "gap", "farkas" and "ray".
        message: What was shown, and what was not.
    """

    ok: bool
    proven: bool
    residuals: Mapping[str, float]
    message: str

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        outcome = "Verified" if self.proven else "Verified in part" if self.ok else "NOT verified"
        lines = [f"  {name + ' residual':<22}{value:.1e}" for name, value in self.residuals.items()]
        return "\n".join([f"{outcome}. {self.message}", *lines])


def verify(solution: Solution, tolerance: float) -> Verification:
    limit = real_numbers.as_float(tolerance)
    if limit is None or not 0 <= limit < math.inf:
        raise InvalidValueError(f"tolerance is {messages.brief(tolerance)}. Give a small number, such as 1e-6.")
    if solution._stages:
        return _of_stages(solution, limit)
    checked = _in_floats(solution, limit) if solution._result._exact is None else _of_exact_solve(solution)
    if caveat := solution._result._caveat:
        message = checked.message if caveat in checked.message else sentences(checked.message, caveat)
        return replace(checked, proven=False, message=message)
    return checked


def _of_stages(solution: Solution, limit: float) -> Verification:
    """A later stage that a limit has left without a point claims nothing. The solution's point is that of a stage."""
    first, *later = solution._stages
    checks = [verify(stage, limit) for stage in (first, *later) if stage is first or stage.feasible]
    names = dict.fromkeys(name for check in checks for name in check.residuals)
    residuals = {name: max(check.residuals.get(name, 0.0) for check in checks) for name in names}
    notes = [f"Objective {rank}: {check.message}" for rank, check in enumerate(checks, 1)]
    finished = solution.status in (Status.optimal, Status.infeasible, Status.unbounded)
    ok = all(checks) and solution.status is not Status.numerical_error
    proven = finished and all(check.proven for check in checks)
    return Verification(ok, proven, residuals, sentences(*notes, "" if finished else solution.message))


def _in_floats(solution: Solution, limit: float) -> Verification:
    proof = _prove(solution, limit)
    if solution._compiled.written is not None and solution._point is not None:
        proof.residuals["primal"] = max(proof.residuals["primal"], _violation_as_written(solution))
    residuals = {name: float(value) for name, value in proof.residuals.items()}
    failed = [name for name, value in residuals.items() if not value <= limit]
    if failed and not proof.refuted:
        proof.message = f"The {' and the '.join(failed)} residual should be at most {limit:g}."
    ok = not (failed or proof.refuted)
    return Verification(ok, ok and not proof.partial, residuals, proof.message)


def _of_exact_solve(solution: Solution) -> Verification:
    """The exact checker has passed the point and each certificate, which leaves no residual."""
    result = solution._result
    proven = result.status in (Status.optimal, Status.infeasible, Status.unbounded)
    names = ["primal", "objective", *["integrality"] * result._integer] * result.feasible
    for field, checks in (("_duals", ["dual", "gap"]), ("_farkas", ["farkas"]), ("_ray", ["ray"])):
        names += checks * (getattr(result, field) is not None)
    return Verification(proven or result.feasible, proven, dict.fromkeys(names, 0.0), result.message)


def _prove(solution: Solution, tolerance: float) -> Proof:
    lp, fraction, result = solution._compiled.lp, solution._compiled.fraction, solution._result
    if fraction is not None and result.status is Status.unbounded:
        words = "That the ratio has no best value is the solver's claim and was not checked."
        if result._x is None:
            return Proof(f"There is no point at which the ratio has a value. {words}", refuted=True)
        return Proof(f"The point is feasible. {words}", point_residuals(lp, result.x), partial=True)
    proof = prove(lp, result, tolerance)
    if fraction is not None and result.status is Status.infeasible and proof.refuted:
        # The constraints have points, and the claim is that the denominator is zero at all of them.
        return prove(homogenise(lp, fraction)[0], result, tolerance)
    return proof


def _violation_as_written(solution: Solution) -> float:
    """With each function at its true value. A ratio is checked multiplied out, since its denominator may be zero."""
    written, point = solution._compiled.written, solution._point
    assert written is not None and point is not None
    values, sizes = point.as_written()
    rows = np.delete(np.arange(len(written.row_lb)), [row for row, _, _ in solution._compiled.ratios])
    matrix = written.A[rows]
    return violation(matrix @ values, written.row_lb[rows], written.row_ub[rows], abs(matrix) @ sizes)
