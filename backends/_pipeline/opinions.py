"""Two tests of a claim that owe nothing to the solver that made it: rational arithmetic, and our own search.

Each has a budget of work and none of seconds, so a run repeats exactly.
"""

import math
from dataclasses import replace

import numpy as np

from linform.backends._contract import Answer, Settings, Status
from linform.backends._pipeline.checked_answer import CONCLUSIVE, UNBOUNDED, CheckedAnswer
from linform.backends._proof import tolerances
from linform.backends._proof.inspector import Inspector
from linform.backends._proof.points import Point, check_point
from linform.transforms._forms import General

# Rational operations, of which a second has one to three million: for a doubt about a small problem with integers, for
# a doubt about an LP, for a problem on which the solver stalls, and when every solver has failed.
SMALL_WORK, DOUBT_WORK, STALLED_WORK, LAST_WORK = 1e5, 2e6, 1e6, 3e7
# No rational solve needs fewer for each row, column and entry, so with less in hand none is begun.
LEAST_WORK_PER_ENTRY = 40
# The work of the search for a better point, of which a second has about 5·10⁸: a floor, and parts that grow with the
# problem and with the iterations of the solver. Together they take about a tenth of its time.
SEARCH_WORK, SEARCH_WORK_PER_ENTRY, SEARCH_WORK_PER_ITERATION = 2e7, 400, 2000
# With coefficients this far apart, as a big-M value makes them, solvers err so often that a longer search pays.
BIG_M, BIG_M_WORK_MULTIPLE = 1e8, 25
# A point that uses more of a row's tolerance may owe its objective to that, so it refutes nothing.
FIRM_EXCESS = 0.1


def is_firm(point: Point | None) -> bool:
    """Whether the point is feasible beyond a solver's tolerance."""
    return point is not None and not point.doubtful and point.excess <= FIRM_EXCESS


def cutoff(inspector: Inspector, point: Point, gap: float) -> float:
    """The objective below which another point refutes that this one is optimal within the gap."""
    lp, unit, size = inspector.lp, inspector.cost_unit, abs(point.objective)
    if gap >= 1:
        return -math.inf
    # Integer values carry no error, so the solver's tolerances move only the rest of the objective.
    terms = np.abs(lp.c * point.x)
    error = 2 * tolerances.OBJECTIVE * max(unit, min(size, float(terms @ ~lp.integer)))
    # Some solvers take the gap relative to the bound.
    return point.objective - gap / (1 - gap) * max(size, unit) - error - tolerances.SUMMED_ERROR * float(terms.sum())


def rational_work(inspector: Inspector, claim: CheckedAnswer) -> float:
    """The budget for a doubt. A large problem has none if it has integers, or if asking again is the cheaper cure."""
    if inspector.integers:
        return SMALL_WORK if inspector.small else 0.0
    return DOUBT_WORK * (inspector.small or claim.status in CONCLUSIVE)


def has_big_m(inspector: Inspector) -> bool:
    """Whether some integer column has a coefficient far above the smallest in the matrix."""
    lp, least = inspector.lp, BIG_M * inspector.smallest_entry
    return inspector.largest_entry >= least and bool((np.abs(lp.A.data[lp.integer[lp.A.indices]]) >= least).any())


def search_work(inspector: Inspector, iterations: int) -> float:
    work: float = SEARCH_WORK + SEARCH_WORK_PER_ENTRY * inspector.size + SEARCH_WORK_PER_ITERATION * iterations
    return work * (BIG_M_WORK_MULTIPLE if has_big_m(inspector) else 1)


def counterexample(inspector: Inspector, settings: Settings, claimed: Point | None, work: float) -> CheckedAnswer:
    """Our branch and cut looks for a point that refutes the claimed optimum; with none claimed, for any point.

    The status is `unbounded` if the relaxation seems to be.
    """
    from linform.backends.simplex._integer.refute import refute

    lp: General = inspector.lp
    if claimed is None:
        answer = refute(lp._without_objective(), settings, math.inf, work)
    elif inspector.largest_cost and (below := cutoff(inspector, claimed, settings.gap)) > -math.inf:
        answer = refute(lp, settings, below, work, claimed.x)
    else:
        return CheckedAnswer(Status.infeasible)
    found = None if answer.x is None else check_point(lp, inspector, answer.x)
    return CheckedAnswer(answer.status, point=found if isinstance(found, Point) else None)


def in_rationals(inspector: Inspector, settings: Settings, hint: Answer | None, work: float) -> CheckedAnswer:
    """The exact answer in the nearest floats. If the work runs out, the status says so, and there may be a point."""
    if work < LEAST_WORK_PER_ENTRY * inspector.size:
        return CheckedAnswer(Status.iteration_limit)
    from linform.backends._exact.budget import Budget
    from linform.backends._exact.linear import solve_lp
    from linform.backends._proof.exact import reduced_costs
    from linform.backends._proof.rational import nearest
    from linform.backends._proof.rational_lp import RationalLP

    problem, budget = RationalLP.read(inspector.lp), Budget(settings, work)
    if inspector.integers:
        from linform.backends._exact.mixed import solve_mip

        exact = solve_mip(problem, budget, hint, settings.gap)
    else:
        exact = solve_lp(problem, budget, hint)
    answer = exact.answer()
    outcome = CheckedAnswer(answer.status, ray=answer.ray, farkas=answer.farkas, rational=answer.status in CONCLUSIVE)
    if answer.x is not None:
        point = check_point(inspector.lp, inspector, answer.x)
        if not isinstance(point, Point):
            return CheckedAnswer(Status.numerical_error, "The exact solution has more digits than a float holds.")
        outcome.point = Point(point.x, point.activity, nearest(exact.objective))
    if answer.status is Status.unbounded:
        outcome.message = UNBOUNDED
    elif answer.status is Status.optimal:
        outcome.bound = nearest(exact.bound)
        if exact.duals is not None and not inspector.integers:
            outcome.duals, outcome.reduced_costs = exact.duals.floats(), reduced_costs(problem, exact.duals).floats()
            outcome.column_basis, outcome.row_basis = answer.column_basis, answer.row_basis
    return outcome


def reconciled(inspector: Inspector, claim: CheckedAnswer, exact: CheckedAnswer, gap: float) -> CheckedAnswer | None:
    """A claim that passed its check, if it may stand beside the exact answer.

    Data that were computed in floats are often infeasible in their last digit, as 0.1 + 0.2 ≤ 0.3 is. So a point
    that misses by little more than that is kept, though no exact point is as good.
    """
    point, best, same = claim.point, exact.point, claim.status is exact.status
    kept = replace(claim, doubtful=False, rational=same)
    if point is None or point.doubtful:
        return kept if same and point is None else None
    if best is None:
        return kept if point.error <= tolerances.FEASIBILITY else None
    if not same or claim.status is Status.unbounded:
        return kept if same else None
    loss = point.objective - best.objective
    rounding = tolerances.SUMMED_ERROR * float(np.abs(inspector.lp.c) @ np.abs(point.x))
    if inspector.integers:
        allowed = gap * abs(point.objective) + min(rounding, tolerances.OBJECTIVE * inspector.cost_unit)
        return kept if loss <= allowed and (-loss <= allowed or point.error <= tolerances.SOLVED_ERROR) else None
    if abs(loss) > rounding + tolerances.SOLVED_ERROR * abs(best.objective):
        return None
    return replace(kept, point=replace(point, objective=best.objective), bound=best.objective)
