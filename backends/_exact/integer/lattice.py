"""Branch and bound wholly in rationals, on whole combinations of the columns along which the region is thin.

Branching on single columns never ends on 6a = c, 4b + c = 9, and takes 10¹³ nodes where the numbers are that large. So,
as in Lenstra's method, each row and column is weighted by the inverse of its range over the region, and a lattice basis
is reduced in that norm. Equations weigh most, which does the work of the Hermite normal form. The directions in which
the region is bounded come next, and take finitely many values. In those that remain it holds balls of any size, and so
integer points, which a search that passes over no node for ever must find.
"""

import heapq
import itertools
import math
from collections import deque
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from linform.backends._exact.budget import Budget
from linform.backends._exact.integer.incumbent import Incumbent
from linform.backends._exact.integer.reduction import reduced_coordinates
from linform.backends._exact.integer.tightening import divisor
from linform.backends._exact.linear import solved_from
from linform.backends._proof.exact import fractional
from linform.backends._proof.rational import ONE, ZERO, Number, Numbers, Rationals, floor
from linform.backends._proof.rational_lp import RationalLP, Row, Terms
from linform.transforms._types import Codes

# Reduction takes about the fourth power of the number of columns. With more, the columns themselves are branched on.
MOST_COLUMNS = 60
# Equations and unbounded rows weigh this many bits more, and less, than any determinant could make up for.
MARGIN_BITS = 32


@dataclass(slots=True)
class _Node:
    # The bounds on the coordinates.
    lower: Numbers
    upper: Numbers
    basis: Codes | None
    done: bool = False


def search_lattice(problem: RationalLP, incumbent: Incumbent, budget: Budget) -> None:
    """Completes the proof, or raises Stopped. The relaxation must not be unbounded."""
    coordinates = _coordinates(problem, incumbent, budget)
    if coordinates is None:
        return
    places = len(problem.lower) + np.arange(len(coordinates))
    problem = problem.with_rows([*problem.listed_rows(), *(Row(terms, -math.inf, math.inf) for terms in coordinates)])
    root, serial = _Node(problem.lower[places], problem.upper[places], None), itertools.count(1)
    by_bound, by_age = [(incumbent.bound, 0, root)], deque([root])
    for turn in itertools.count():
        while by_bound and by_bound[0][2].done:
            heapq.heappop(by_bound)
        if not by_bound or incumbent.excludes(by_bound[0][0]):
            return
        incumbent.raise_bound(by_bound[0][0])
        while by_age[0].done:
            by_age.popleft()
        node = by_age[0] if turn % 2 else by_bound[0][2]
        outcome = solved_from(problem.with_bounds(places, node.lower, node.upper), budget, node.basis)
        node.done = True
        incumbent.nodes += 1
        if outcome.x is None or incumbent.excludes(outcome.bound):
            continue
        values = problem.variables(outcome.x).take(places)
        if not (undecided := fractional(values, np.ones(len(places), dtype=np.bool_))):
            incumbent.accept(outcome.x)
            continue
        k = undecided[-1]
        lower, upper = node.lower.copy(), node.upper.copy()
        upper[k] = floor(values[k])
        lower[k] = upper[k] + 1
        for child in (_Node(node.lower, upper, outcome.basis), _Node(lower, node.upper, outcome.basis)):
            heapq.heappush(by_bound, (incumbent.rounded(outcome.bound), -next(serial), child))
            by_age.append(child)


def _coordinates(problem: RationalLP, incumbent: Incumbent, budget: Budget) -> list[Terms] | None:
    """Combinations that are all whole just when the integer columns are. None if no point is of interest."""
    integers, n = problem.integer.nonzero()[0].tolist(), problem.columns
    if n > MOST_COLUMNS:
        return [{j: ONE} for j in integers]
    objective = {j: cost for j, cost in enumerate(problem.cost.numbers()) if cost}
    region = problem.with_rows([*problem.listed_rows(), Row(objective, -math.inf, incumbent.cutoff())])
    if (start := solved_from(region, budget)).x is None:
        return None
    vectors, ranges = [], []
    for terms in filter(None, [*({j: ONE} for j in range(n)), *region.matrix.terms]):
        step = divisor(terms)
        vectors.append(Rationals.of(terms.get(j, ZERO) / step for j in range(n)))
        ends = [solved_from(region.with_cost(cost), budget, start.basis).bound for cost in (vectors[-1], -vectors[-1])]
        ranges.append(math.inf if -math.inf in ends else -sum(ends))
    order = np.argsort(problem.integer, kind="stable")
    matrix = np.array([vector.numerators[order] for vector in vectors])
    # The logarithm of each range, with the empty and the endless ones far beyond the others.
    margin = MARGIN_BITS + n * abs(matrix).max().bit_length()
    finite = [_bits(width) for width in ranges if 0 < width < math.inf]
    least, most = min(finite, default=0) - margin, max(finite, default=0) + margin
    bits = [least if not width else most if width == math.inf else _bits(width) for width in ranges]
    weighted = matrix * np.array([[ONE << (most - length)] for length in bits], dtype=object)
    rows = reduced_coordinates((weighted.T @ weighted).tolist(), n - len(integers), budget)
    return [dict(zip(integers, map(mpq, row), strict=True)) for row in rows]


def _bits(number: Number) -> int:
    return int(number.numerator.bit_length() - number.denominator.bit_length())
