"""Minimises a ratio of linear functions exactly, over the points at which its denominator is positive.

In the form of Charnes and Cooper, y = t·x and t = 1/denominator. A best point with t = 0 is only a direction.
"""

import math
from dataclasses import replace
from typing import NamedTuple

from linform.backends._contract import Status
from linform.backends._exact.budget import Budget
from linform.backends._exact.linear import solve_lp
from linform.backends._exact.outcome import Outcome
from linform.backends._proof.rational import ONE, ZERO, Rationals
from linform.backends._proof.rational_lp import RationalLP, Row


class Ratio(NamedTuple):
    """Each has a coefficient for each column, and then a constant."""

    numerator: Rationals
    denominator: Rationals


def solve_ratio(problem: RationalLP, ratio: Ratio, budget: Budget) -> tuple[RationalLP, Outcome]:
    """`problem` has no costs. With an optimum comes the problem whose objective is the tangent there, for the duals.

    `unbounded` means that no value is the best, and `bound` is then the value that is approached.
    """
    n, first = problem.columns, solve_lp(problem, budget)
    if first.x is None:
        return problem, first
    homogeneous = _homogenised(problem, ratio)
    best = found = solve_lp(homogeneous, budget)
    if best.status is Status.optimal and best.x is not None and not best.x[n]:
        as_good = Row(dict(enumerate(ratio.numerator.numbers())), -math.inf, best.bound)
        ties = homogeneous.with_rows([*homogeneous.listed_rows(), as_good]).with_bounds(n, ZERO, ONE)
        found = solve_lp(ties.with_cost(Rationals.of([*[ZERO] * n, -ONE])), budget)
    bound = best.bound if isinstance(best.bound, float) else best.bound + problem.offset
    if found.x is None or found.ray is not None or not found.x[n]:
        status = found.status if found.x is None else Status.unbounded
        point = first.x.joined(Rationals.of([ONE]))
        if not (denominator := ratio.denominator @ point):
            return problem, Outcome(status, bound=bound)
        return problem, Outcome(status, first.x, ratio.numerator @ point / denominator + problem.offset, bound)
    t = found.x[n]
    x = found.x.take(slice(n)).scaled(1 / t)
    gradient = (ratio.numerator - ratio.denominator.scaled(best.bound)).take(slice(n)).scaled(t)
    tangent = replace(problem, cost=gradient, offset=bound - gradient @ x)
    return tangent, Outcome(Status.optimal, x, bound, bound, solve_lp(tangent, budget).duals)


def _homogenised(problem: RationalLP, ratio: Ratio) -> RationalLP:
    n = problem.columns
    rows = [Row(dict(enumerate(ratio.denominator.numbers())), ONE, ONE)]
    bounds = [Row({j: ONE}, problem.lower[j], problem.upper[j]) for j in range(n)]
    for terms, lower, upper in (*bounds, *problem.listed_rows()):
        if lower == upper:
            rows.append(Row(terms | {n: -lower}, ZERO, ZERO))
            continue
        if lower > -math.inf:
            rows.append(Row(terms | {n: -lower}, ZERO, math.inf))
        if upper < math.inf:
            rows.append(Row(terms | {n: -upper}, -math.inf, ZERO))
    return RationalLP.of(ratio.numerator, ZERO, rows, [*[-math.inf] * n, ZERO], [math.inf] * (n + 1))
