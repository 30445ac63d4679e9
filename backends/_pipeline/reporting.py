"""The result of a solve that needs the judge: any but an LP whose first answer proves itself optimal."""

import math
import time

from linform.backends._contract import Answer, Memory, Status
from linform.backends._pipeline.attempts import Judge
from linform.backends._pipeline.calling import Job
from linform.backends._pipeline.checked_answer import Verdict, sentences, within_gap
from linform.backends._pipeline.result import Result
from linform.backends._pipeline.start import review_start
from linform.backends._proof.inspector import Inspector
from linform.transforms._rewrites.maximize import NegatedObjective
from linform.transforms._step import Step


def judged(
    job: Job, inspector: Inspector, answer: Answer | None, maximize: bool, memory: Memory | None, began: float
) -> Result:
    problem, start = inspector.lp, job.settings.start
    judge, note = Judge(job, problem, inspector), ""
    if start is not None:
        start, judge.incumbent, note = review_start(problem, inspector, start)
    verdict = judge.decide(start, memory, answer)
    if note:
        verdict.message = sentences(verdict.message, note)
    return _result(judge, verdict, NegatedObjective() if maximize else Step(), began)


def _result(judge: Judge, verdict: Verdict, sense: Step, began: float) -> Result:
    job, point, bound = judge.job, verdict.point, verdict.bound
    if point is not None and bound != point.objective:
        # A distance that is only the solver's tolerance would read as a gap beyond the one that was asked for.
        met = point.objective - bound <= job.settings.gap * abs(point.objective)
        negligible = verdict.status is Status.optimal and not met and within_gap(point.objective, bound, 0, judge.unit)
        bound = point.objective if negligible else min(bound, point.objective)
    if verdict.status is Status.unbounded:
        bound = -math.inf
    return Result(
        status=verdict.status,
        iterations=job.iterations,
        nodes=job.nodes,
        backend=job.name,
        message=verdict.message,
        _integer=judge.inspector.integers > 0,
        _objective=None if point is None else sense.recover_objective(point.objective),
        _bound=sense.recover_objective(bound),
        _x=None if point is None else point.x,
        _activity=None if point is None else point.activity,
        _duals=None if verdict.duals is None else sense.recover_duals(verdict.duals),
        _reduced_costs=None if verdict.reduced_costs is None else sense.recover_duals(verdict.reduced_costs),
        _ray=verdict.ray,
        _farkas=verdict.farkas,
        _column_basis=verdict.column_basis,
        _row_basis=verdict.row_basis,
        _trace=job.trace,
        seconds=time.monotonic() - began,
    )
