"""Exact changes to bounds and rows that keep the same integer points, and leave fewer fractional ones."""

import math

from gmpy2 import gcd, mpq

from linform.backends._exact.budget import Budget
from linform.backends._proof.rational import ZERO, Number, Rationals, ceiling, floor
from linform.backends._proof.rational_lp import RationalLP, Row, Terms


def tightened(problem: RationalLP, budget: Budget) -> RationalLP:
    """Where this shows that there is no integer point, two bounds of the result cross."""
    integer, n = problem.integer.tolist(), problem.columns
    lb = [ceiling(bound) if whole else bound for bound, whole in zip(problem.lower[:n], integer, strict=True)]
    ub = [floor(bound) if whole else bound for bound, whole in zip(problem.upper[:n], integer, strict=True)]
    rows = []
    for row in problem.listed_rows():
        budget.spend(10 * len(row.terms))
        row = _without_fixed(row, lb, ub)
        if row.terms and all(integer[j] for j in row.terms):
            row = _with_reachable_sides(row)
        least, most = _activity(row.terms, lb, ub), _activity(row.terms, ub, lb)
        floored = row.lower > (-math.inf if least is None else least)
        capped = row.upper < (math.inf if most is None else most)
        if (floored and capped) or row.lower > row.upper:
            rows.append(row)
        elif capped:
            rows.append(_with_smaller_coefficients(row.terms, row.upper, most, lb, ub, integer))
        elif floored:
            negated, highest = {j: -value for j, value in row.terms.items()}, None if least is None else -least
            rows.append(_with_smaller_coefficients(negated, -row.lower, highest, lb, ub, integer))
    return RationalLP.of(problem.cost, problem.offset, rows, lb, ub, problem.integer)


def divisor(terms: Terms) -> Number:
    """The largest number of which every coefficient is a whole multiple."""
    values = Rationals.of(terms.values())
    return mpq(gcd(ZERO, *values.numerators), values.denominator)


def _without_fixed(row: Row, lb: list[Number], ub: list[Number]) -> Row:
    free = {j: value for j, value in row.terms.items() if lb[j] != ub[j]}
    constant = sum(value * lb[j] for j, value in row.terms.items() if j not in free)
    return Row(free, *(side if isinstance(side, float) else side - constant for side in (row.lower, row.upper)))


def _with_reachable_sides(row: Row) -> Row:
    step = divisor(row.terms)
    lower = row.lower if isinstance(row.lower, float) else step * ceiling(row.lower / step)
    upper = row.upper if isinstance(row.upper, float) else step * floor(row.upper / step)
    return Row(row.terms, lower, upper)


def _activity(terms: Terms, along: list[Number], against: list[Number]) -> Number | None:
    """The least activity when given (lb, ub), and the greatest when given (ub, lb). None if there is no limit."""
    total = ZERO
    for j, value in terms.items():
        bound = along[j] if value > 0 else against[j]
        if isinstance(bound, float):
            return None
        total += value * bound
    return total


def _with_smaller_coefficients(
    terms: Terms, side: Number, most: Number | None, lb: list[Number], ub: list[Number], integer: list[bool]
) -> Row:
    """In aᵀx ≤ side, an integer column whose first step from its worst bound already satisfies the row needs no
    coefficient above the largest possible excess. That is what shrinks a big-M."""
    if most is None:
        return Row(terms, -math.inf, side)
    excess, terms = most - side, dict(terms)
    for j, value in terms.items():
        if integer[j] and abs(value) > excess:
            terms[j] = excess if value > 0 else -excess
            side -= (value - terms[j]) * (ub[j] if value > 0 else lb[j])
    return Row(terms, -math.inf, side)
