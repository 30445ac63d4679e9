"""The primal simplex method in rational numbers. It is slow, and ends with the right answer from any basis."""

from gmpy2 import mpq

from linform.backends._contract import AT_LOWER, AT_UPPER, BASIC, Status
from linform.backends._exact.budget import Budget
from linform.backends._exact.outcome import Outcome
from linform.backends._exact.vertex import Vertex
from linform.backends._proof.exact import violations
from linform.backends._proof.rational import Number, Rationals
from linform.backends._proof.rational_lp import RationalLP
from linform.transforms._types import Codes

# Bland's rule, which cannot cycle, takes over after this many steps of length zero in a row.
MOST_STALLS = 8


def pivot(problem: RationalLP, codes: Codes, budget: Budget, lift: bool, first: int = -1) -> Outcome:
    """While the point is infeasible, it minimises the sum of the violations. `first` is a variable to try first."""
    n, stalls = problem.columns, 0
    costs = problem.cost.joined(Rationals.zeros(problem.rows))
    while True:
        vertex = Vertex(problem, codes, budget, lift)
        codes, point = vertex.codes, vertex.point()
        violated = violations(problem, point)
        feasible = not violated.any()
        multipliers, reduced = vertex.prices(costs if feasible else Rationals(violated.astype(object)))
        candidates = vertex.improving(reduced).nonzero()[0].tolist()
        if not candidates:
            if feasible:
                return Outcome(Status.optimal, point.take(slice(n)), duals=multipliers, basis=codes)
            return Outcome(Status.infeasible, farkas=multipliers, basis=codes)
        if first in candidates:
            entering, first = first, -1
        elif stalls >= MOST_STALLS:
            entering = candidates[0]
        else:
            entering = candidates[abs(reduced.numerators[candidates]).argmax()]
        edge = vertex.edge(entering, 1 if reduced.numerators[entering] < 0 else -1)
        block = _first_block(problem, point, violated, edge)
        if block is None:
            return Outcome(Status.unbounded, point.take(slice(n)), ray=edge.take(slice(n)), basis=codes)
        step, leaving, side = block
        stalls = 0 if step else stalls + 1
        codes[entering] = BASIC
        codes[leaving] = side
        budget.iterations += 1


def _first_block(
    problem: RationalLP, point: Rationals, violated: Codes, edge: Rationals
) -> tuple[Number, int, int] | None:
    """The shortest step, up to a common factor; the first variable that reaches a bound with it; and that bound."""
    blocks = []
    for variable in edge.numerators.nonzero()[0].tolist():
        rate, outside = edge.numerators[variable], violated[variable]
        if outside and (outside > 0) == (rate > 0):
            continue
        to_upper = outside > 0 if outside else rate > 0
        bound = problem.upper[variable] if to_upper else problem.lower[variable]
        if not isinstance(bound, float):
            distance = bound.numerator * point.denominator - bound.denominator * point.numerators[variable]
            blocks.append((mpq(distance, rate * bound.denominator), variable, AT_UPPER if to_upper else AT_LOWER))
    return min(blocks, default=None)
