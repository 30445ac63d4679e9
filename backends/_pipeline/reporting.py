"""Makes the attempts and reports their outcome, for any solve but an LP whose first answer proves itself optimal."""

import math
import time

from linform.backends._contract import Answer, Memory, Status
from linform.backends._pipeline.attempts import Attempts
from linform.backends._pipeline.calling import Job
from linform.backends._pipeline.checked_answer import CheckedAnswer, within_gap
from linform.backends._pipeline.result import Result, sentences
from linform.backends._pipeline.start import review_start
from linform.backends._proof.inspector import Inspector
from linform.transforms._rewrites.maximize import NegatedObjective
from linform.transforms._step import Step


def checked_result(
    job: Job, inspector: Inspector, answer: Answer | None, maximize: bool, memory: Memory | None, began: float
) -> Result:
    sign, start, note = -1.0 if maximize else 1.0, job.settings.start, ""
    if inspector.lp._discrete is not None:
        from linform.backends._pipeline.discrete import DiscreteAttempts

        outcome = DiscreteAttempts(job, inspector, sign).decide(start)
    else:
        attempts = Attempts(job, inspector, sign)
        if start is not None:
            start, note = review_start(attempts, start)
        outcome = attempts.decide(start, memory, answer)
    if note:
        outcome.message = sentences(outcome.message, note)
    return _result(job, inspector, outcome, NegatedObjective() if maximize else Step(), began)


def _result(job: Job, inspector: Inspector, outcome: CheckedAnswer, sense: Step, began: float) -> Result:
    point, bound = outcome.point, outcome.bound
    if point is not None and bound != point.objective:
        # A distance that is only the solver's tolerance would read as a gap beyond the one that was asked for.
        met = point.objective - bound <= job.settings.gap * abs(point.objective)
        negligible = (
            outcome.status is Status.optimal and not met and within_gap(point.objective, bound, 0, inspector.cost_unit)
        )
        bound = point.objective if negligible else min(bound, point.objective)
    if outcome.status is Status.unbounded:
        bound = -math.inf
    return Result(
        status=outcome.status,
        iterations=job.iterations,
        nodes=job.nodes,
        backend=job.name,
        message=outcome.message,
        _integer=inspector.integers > 0 or inspector.lp._discrete is not None,
        _objective=None if point is None else sense.recover_objective(point.objective),
        _bound=sense.recover_objective(bound),
        _x=None if point is None else point.x,
        _activity=None if point is None else point.activity,
        _duals=None if outcome.duals is None else sense.recover_duals(outcome.duals),
        _reduced_costs=None if outcome.reduced_costs is None else sense.recover_duals(outcome.reduced_costs),
        _ray=outcome.ray,
        _farkas=outcome.farkas,
        _column_basis=outcome.column_basis,
        _row_basis=outcome.row_basis,
        _trace=job.trace,
        _faults=job.faults,
        _rational=outcome.rational,
        seconds=time.monotonic() - began,
    )
