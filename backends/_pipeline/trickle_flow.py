"""Repairs points that are integer only within a solver's tolerance.

In x ≤ 10⁹·b, the value b = 5·10⁻⁹ passes for 0 and lets x be 5. This trickle flow only widens the feasible set, so
the solver's bound still holds, while its point may not. Fixing the rounded integers and solving for the rest gives a
true point, if there is one. If that misses the bound, branching on the fractional column (b = 0, or b ≥ 1) stops the
flow, since a fixed column has no tolerance to exploit.

Our own branch and cut fixes integers by the same rewrite, but branches in its own tree. Here each branch is a new
call, as no other solver's tree is open to us.
"""

from __future__ import annotations

import heapq
import itertools
import math
import time
from typing import TYPE_CHECKING

import numpy as np

from linform.backends._contract import Status
from linform.backends._pipeline.checked_answer import CheckedAnswer, better, within_gap
from linform.backends._proof.points import Fault, Point, check_point
from linform.transforms._forms import General
from linform.transforms._rewrites.fix_columns import fix_columns, remove_fixed_columns
from linform.transforms._rewrites.shrink_big_m import big_m_entries
from linform.transforms._types import Floats, Integers

if TYPE_CHECKING:
    from linform.backends._pipeline.attempts import Attempts

# A point that uses more than this share of a row's tolerance is worth an LP to clean.
POLISHED_FROM = 0.05
# Seconds past a limit that may be spent on saving the incumbent.
GRACE = 0.5
MOST_BRANCHES = 400


def fractional_columns(lp: General, x: Floats) -> Integers:
    """The integer columns that are not whole, from the one whose rounding moves a row most."""
    weight = np.abs(lp.c)
    np.maximum.at(weight, lp.A.indices, np.abs(lp.A.data))
    shift = np.where(lp.integer & (lp.lb < lp.ub), np.abs(x - np.rint(x)) * weight, 0.0)
    columns = np.flatnonzero(shift)
    return columns[np.argsort(-shift[columns], kind="stable")]


def marked_big_m(lp: General) -> Floats:
    """Values that are fractional in the columns with a big M and nowhere else, so that branching takes those."""
    x = np.zeros(len(lp.c))
    x[lp.A.indices[big_m_entries(lp)[0]]] = 0.25
    return x


def polished(attempts: Attempts, checked: Point | Fault) -> Point | None:
    """The best point with the same integer values, if the given one breaks a row or nearly does."""
    lp, settings = attempts.lp, attempts.job.settings
    given, x = (checked, checked.x) if isinstance(checked, Point) else (None, checked.rounded)
    if x is None or (given and given.excess <= POLISHED_FROM) or lp.integer.all():
        return given
    rest = fix_columns(lp, lp.integer | (lp.lb == lp.ub), np.where(lp.integer, x, lp.lb))
    deadline, interrupted = settings.deadline, settings.interrupted
    settings.deadline = time.monotonic() + GRACE if interrupted else max(deadline, time.monotonic() + GRACE)
    settings.interrupted = False
    try:
        found = attempts.at(rest).decide().point
    finally:
        settings.deadline, settings.interrupted = deadline, interrupted or settings.interrupted
    cleaned = found and check_point(lp, attempts.inspector, rest._way_back(lp).recover_point(found.x))
    return cleaned if isinstance(cleaned, Point) else given


def branch(attempts: Attempts, x: Floats, bound: float, best: Point | None) -> CheckedAnswer:
    """Solves the problem by best-first branching, given an optimum that is only nearly integer."""
    lp, job = attempts.lp, attempts.job
    order = itertools.count()
    waiting = [(bound, next(order), child) for child in _children(lp, x)]
    # The least bound among the branches that are finished.
    closed = math.inf
    status = Status.numerical_error
    for _ in range(MOST_BRANCHES):
        if not waiting or (best and within_gap(best.objective, waiting[0][0], job.settings.gap, attempts.unit)):
            status = Status.optimal if best else Status.infeasible
            break
        least, _, node = waiting[0]
        outcome, nearly_integer = _solve_branch(attempts, node)
        best = better(best, outcome.point)
        if nearly_integer is None and outcome.status not in (Status.optimal, Status.infeasible):
            status = Status.numerical_error if outcome.status is Status.unbounded else outcome.status
            break
        heapq.heappop(waiting)
        if nearly_integer is not None:
            for child in _children(node, nearly_integer):
                heapq.heappush(waiting, (max(least, outcome.bound), next(order), child))
        elif outcome.status is Status.optimal:
            closed = min(closed, outcome.bound)
    name = lp._names.column(int(fractional_columns(lp, x)[0]))
    effect = "corrected this" if status in (Status.optimal, Status.infeasible) else "did not correct this"
    message = (
        f"The backend {job.name!r} takes a nearly whole value of {name} for a whole one, and a large coefficient "
        f"magnifies the difference. Branching {effect}; a smaller big-M value would avoid it."
    )
    return CheckedAnswer(status, message, best, bound=min(closed, waiting[0][0] if waiting else math.inf))


def _children(lp: General, x: Floats) -> list[General]:
    column = fractional_columns(lp, x)[0]
    whole = np.rint(x[column])
    children = []
    for lower, upper in ((whole, whole), (whole + 1, math.inf), (-math.inf, whole - 1)):
        lb, ub = lp.lb.copy(), lp.ub.copy()
        lb[column], ub[column] = max(lb[column], lower), min(ub[column], upper)
        if lb[column] <= ub[column]:
            children.append(lp._replaced(lb=lb, ub=ub))
    return children


def _solve_branch(attempts: Attempts, node: General) -> tuple[CheckedAnswer, Floats | None]:
    """The outcome of a branch in the whole problem's terms, and the backend's point if that is fractional again."""
    reduced = remove_fixed_columns(node)
    widen = reduced._way_back(node).recover_point
    inner = attempts.at(reduced, repairs=False)
    outcome = inner.decide()
    if outcome.point is not None:
        checked = check_point(attempts.lp, attempts.inspector, widen(outcome.point.x))
        if isinstance(checked, Fault):
            return CheckedAnswer(Status.numerical_error), None
        outcome.point = checked
    if outcome.status is Status.numerical_error and inner.nearly_integer is not None:
        nearly_integer, outcome.bound = inner.nearly_integer
        return outcome, widen(nearly_integer)
    return outcome, None
