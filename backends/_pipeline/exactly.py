"""A solve with exact=True. The backend's answer is only where the exact solver begins, so it needs no other check."""

import math
import time
from typing import NamedTuple

import numpy as np

from linform.backends._contract import DEFAULT_GAP, Answer, Memory, Status
from linform.backends._exact.budget import Budget
from linform.backends._exact.fractional import Ratio, solve_ratio
from linform.backends._exact.linear import solve_lp
from linform.backends._exact.mixed import is_small_and_wide, repaired, solve_mip
from linform.backends._exact.outcome import Outcome
from linform.backends._pipeline.calling import Job
from linform.backends._pipeline.result import Result, sentences
from linform.backends._proof.exact import reduced_costs
from linform.backends._proof.rational import Number, Rationals, float_below, fraction, nearest
from linform.backends._proof.rational_lp import RationalLP
from linform.transforms._errors import BackendError
from linform.transforms._forms import General

FINISHED = (Status.optimal, Status.infeasible, Status.unbounded)
# With integers, the backend may use this share of the time. Where they have no bounds it may never end, so it gets
# no more than these seconds.
BACKEND_SHARE = 0.5
BACKEND_SECONDS = 30.0
# The work of a first try without the backend, on the small problems with huge integers that defeat it.
FIRST_TRY_WORK = 3e5
# After a limit, this much work may still go into making the backend's point exactly feasible.
GRACE_WORK = 3e5


class Statement(NamedTuple):
    """The minimisation in rationals, for a problem whose floats are themselves rounded."""

    problem: RationalLP
    ratio: Ratio | None = None


def exact_result(
    job: Job, lp: General, minimised: General, statement: Statement | None, memory: Memory | None, began: float
) -> Result:
    """`minimised` is `lp` as the backend takes it."""
    problem, ratio = statement or Statement(RationalLP.read(lp))
    sign, budget = -1 if lp.maximize else 1, Budget(job.settings)
    # The default gap is a tolerance for floats, and only a gap that the user chose holds here.
    gap = job.settings.gap if job.settings.gap != DEFAULT_GAP and problem.integer.any() else 0.0
    if ratio is not None:
        answer, (problem, outcome) = None, solve_ratio(problem, ratio, budget)
    elif problem.integer.any():
        answer, outcome = _with_integers(job, problem, minimised, sign, memory, budget, gap)
    else:
        answer = _ask(job, minimised, sign, memory)
        limited = answer is not None and answer.status in (Status.iteration_limit, Status.interrupted)
        outcome = Outcome(answer.status) if answer and limited else solve_lp(problem, budget, answer)
    rounded, exact = outcome.answer(), _values(problem, outcome, sign)
    floats = {name: values.floats() for name, values in exact.items() if isinstance(values, Rationals)}
    objective = None if outcome.x is None else nearest(outcome.objective)
    bound = objective if objective is not None and outcome.bound == outcome.objective else float_below(outcome.bound)
    return Result(
        status=outcome.status,
        iterations=job.iterations + budget.iterations,
        nodes=job.nodes + outcome.nodes,
        backend=job.name,
        message=_message(job, answer, outcome, ratio is not None, sign),
        _integer=bool(problem.integer.any()),
        _objective=None if objective is None else sign * objective + 0.0,
        _bound=sign * bound + 0.0,
        **{f"_{name}": floats.get(name) for name in ("x", "activity", "duals", "reduced_costs")},
        _ray=rounded.ray,
        _farkas=rounded.farkas,
        _column_basis=rounded.column_basis,
        _row_basis=rounded.row_basis,
        _trace=job.trace,
        _exact=exact,
        seconds=time.monotonic() - began,
    )


def _ask(job: Job, lp: General, sign: int, memory: Memory | None) -> Answer | None:
    if not len(lp.c) or (lp.lb > lp.ub).any() or (lp.row_lb > lp.row_ub).any():
        return None
    try:
        return job.ask(lp, sign, job.settings.start, memory)
    except BackendError as error:
        if error._of_licence:
            raise
        return Answer(status=Status.numerical_error, message=str(error))


def _with_integers(
    job: Job, problem: RationalLP, lp: General, sign: int, memory: Memory | None, budget: Budget, gap: float
) -> tuple[Answer | None, Outcome]:
    settings, deadline, start = job.settings, job.settings.deadline, job.settings.start
    if is_small_and_wide(problem):
        outcome = solve_mip(problem, Budget(settings, FIRST_TRY_WORK), gap=gap)
        if outcome.status in FINISHED:
            return None, outcome
    seconds = BACKEND_SHARE * settings.remaining()
    if is_small_and_wide(problem) or np.isinf(lp.ub - lp.lb)[lp.integer].any():
        seconds = min(seconds, BACKEND_SECONDS)
    settings.deadline = time.monotonic() + seconds
    answer = _ask(job, lp, sign, memory)
    settings.deadline = deadline
    points = [x for x in (start, None if answer is None else answer.x) if x is not None]
    best = repaired(problem, points, budget)
    if settings.stop():
        best = repaired(problem, points, Budget(work=GRACE_WORK)) or best
    if answer is not None and answer.status in (Status.iteration_limit, Status.node_limit, Status.interrupted):
        return answer, Outcome(answer.status, best, best and problem.objective(best))
    return answer, solve_mip(problem, budget, answer, gap, best)


def _values(problem: RationalLP, outcome: Outcome, sign: Number) -> dict[str, Number]:
    """In the user's sense, under the names that they have in a Result."""
    if outcome.x is None:
        return {}
    values = {"objective": fraction(sign * outcome.objective), "x": outcome.x}
    values["activity"] = problem.matrix.times(outcome.x)
    if outcome.duals is not None:
        values["duals"] = outcome.duals.scaled(sign)
        values["reduced_costs"] = reduced_costs(problem, outcome.duals).scaled(sign)
    return values


def _message(job: Job, answer: Answer | None, outcome: Outcome, is_ratio: bool, sign: int) -> str:
    status, note = outcome.status, ""
    if status not in FINISHED:
        found = "No point is known to be exactly feasible" if outcome.x is None else "The point is exactly feasible"
        return f"The exact proof is unfinished. {found}, and the bound is proved."
    if status is Status.unbounded and not is_ratio:
        note = "The objective improves for ever along a ray from the point given"
    elif status is Status.unbounded and outcome.bound > -math.inf:
        limit = sign * nearest(outcome.bound) + 0.0
        note = f"The objective approaches {limit:.10g} as variables grow, and never reaches it. Bound them"
    elif status is Status.infeasible and is_ratio and outcome.farkas is None:
        note = "No point meets the constraints and gives the objective a denominator other than zero"
    elif status is Status.optimal and outcome.bound != outcome.objective:
        note = "The point is within the gap of the optimum"
    if answer is not None and answer.status in (*FINISHED, Status.numerical_error) and answer.status is not status:
        note = sentences(note, f"In floating point, the backend {job.name!r} said '{answer.status}'", answer.message)
    return sentences("Proved in rational arithmetic", note)
