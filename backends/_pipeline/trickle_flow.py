"""Repairs points that are integer only within a solver's tolerance.

In x ≤ 10⁹·b, the value b = 5·10⁻⁹ passes for 0 and lets x be 5. Such a leak only widens the feasible set, so the
solver's bound still holds, while its point may not. Fixing the rounded integers and solving for the rest gives a true
point, if there is one. If that misses the bound, branching on the leaking column (b = 0, or b ≥ 1) closes the leak,
since a fixed column has no tolerance to exploit.
"""

from __future__ import annotations

import heapq
import itertools
import math
import time
from typing import TYPE_CHECKING

import numpy as np

from linform.backends._contract import Status
from linform.backends._pipeline.checked_answer import Verdict, better, within_gap
from linform.backends._proof.inspector import Inspector
from linform.backends._proof.points import Fault, Point, check_point
from linform.transforms._forms import General
from linform.transforms._rewrites.fix_columns import remove_fixed_columns
from linform.transforms._rewrites.shrink_big_m import big_m_entries
from linform.transforms._types import Floats, Integers

if TYPE_CHECKING:
    from linform.backends._pipeline.attempts import Judge

# A point that uses more than this share of a row's tolerance is worth an LP to clean.
STRAIN = 0.05
# Seconds past a limit that may be spent on saving the incumbent.
GRACE = 0.5
MOST_BRANCHES = 400


def leaking_columns(lp: General, x: Floats) -> Integers:
    """The integer columns that are not whole, from the one whose rounding moves a row most."""
    weight = np.abs(lp.c)
    np.maximum.at(weight, lp.A.indices, np.abs(lp.A.data))
    leak = np.where(lp.integer & (lp.lb < lp.ub), np.abs(x - np.rint(x)) * weight, 0.0)
    leaking = np.flatnonzero(leak)
    return leaking[np.argsort(-leak[leaking], kind="stable")]


def marked_big_m(lp: General) -> Floats:
    """Values that leak in the columns with a big M and nowhere else, so that branching takes those."""
    x = np.zeros(len(lp.c))
    x[lp.A.indices[big_m_entries(lp)[0]]] = 0.25
    return x


def polished(judge: Judge, checked: Point | Fault) -> Point | None:
    """The best point with the same integer values, if the given one breaks or strains a row."""
    lp, settings = judge.lp, judge.job.settings
    given, x = (checked, checked.x) if isinstance(checked, Point) else (None, checked.rounded)
    if x is None or (given and given.excess <= STRAIN) or judge.inspector.integers == judge.inspector.columns:
        return given
    rest = remove_fixed_columns(lp._replaced(lb=np.where(lp.integer, x, lp.lb), ub=np.where(lp.integer, x, lp.ub)))
    deadline, interrupted = settings.deadline, settings.interrupted
    settings.deadline = time.monotonic() + GRACE if interrupted else max(deadline, time.monotonic() + GRACE)
    settings.interrupted = False
    try:
        found = judge.decide_other(rest).point
    finally:
        settings.deadline, settings.interrupted = deadline, interrupted or settings.interrupted
    cleaned = found and check_point(lp, judge.inspector, rest._steps[-1].recover_point(found.x))
    return cleaned if isinstance(cleaned, Point) else given


def branch(judge: Judge, x: Floats, bound: float, best: Point | None) -> Verdict:
    """Solves the problem by best-first branching on leaking columns, given the backend's leaking optimum."""
    lp, job = judge.lp, judge.job
    order = itertools.count()
    waiting = [(bound, next(order), child) for child in _children(lp, x)]
    # The least bound among the branches that are finished.
    closed = math.inf
    status = Status.numerical_error
    for _ in range(MOST_BRANCHES):
        if not waiting or (best and within_gap(best.objective, waiting[0][0], job.settings.gap, judge.unit)):
            status = Status.optimal if best else Status.infeasible
            break
        least, _, node = waiting[0]
        verdict, leak = _solve_branch(judge, node)
        best = better(best, verdict.point)
        if leak is None and verdict.status not in (Status.optimal, Status.infeasible):
            status = Status.numerical_error if verdict.status is Status.unbounded else verdict.status
            break
        heapq.heappop(waiting)
        if leak is not None:
            for child in _children(node, leak):
                heapq.heappush(waiting, (max(least, verdict.bound), next(order), child))
        elif verdict.status is Status.optimal:
            closed = min(closed, verdict.bound)
    name = lp._names.column(int(leaking_columns(lp, x)[0]))
    outcome = "closed the leak" if status in (Status.optimal, Status.infeasible) else "did not close the leak"
    message = (
        f"The backend {job.name!r} takes a nearly whole value of {name} for a whole one, and a large coefficient "
        f"magnifies the difference. Branching {outcome}; a smaller big-M value would avoid it."
    )
    return Verdict(status, message, best, bound=min(closed, waiting[0][0] if waiting else math.inf))


def _children(lp: General, x: Floats) -> list[General]:
    column = leaking_columns(lp, x)[0]
    whole = np.rint(x[column])
    children = []
    for lower, upper in ((whole, whole), (whole + 1, math.inf), (-math.inf, whole - 1)):
        lb, ub = lp.lb.copy(), lp.ub.copy()
        lb[column], ub[column] = max(lb[column], lower), min(ub[column], upper)
        if lb[column] <= ub[column]:
            children.append(lp._replaced(lb=lb, ub=ub))
    return children


def _solve_branch(judge: Judge, node: General) -> tuple[Verdict, Floats | None]:
    """The verdict on a branch, in the terms of the whole problem, and the backend's point if that leaks again."""
    reduced = remove_fixed_columns(node)
    widen = reduced._steps[-1].recover_point if reduced is not node else np.asarray
    inner = type(judge)(judge.job, reduced, Inspector(reduced), repairs=False)
    verdict = inner.decide()
    if verdict.point is not None:
        checked = check_point(judge.lp, judge.inspector, widen(verdict.point.x))
        if isinstance(checked, Fault):
            return Verdict(Status.numerical_error), None
        verdict.point = checked
    if verdict.status is Status.numerical_error and inner.leak is not None:
        leak, verdict.bound = inner.leak
        return verdict, widen(leak)
    return verdict, None
