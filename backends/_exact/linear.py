"""Solves a linear program exactly.

Most bases that are optimal in floats are optimal in fact, and one exact solve for the point and one for the duals show
it. Otherwise iterative refinement looks for a better basis, and exact pivots finish what it leaves.
"""

from dataclasses import replace

import numpy as np

from linform.backends._contract import AT_LOWER, BASIC, Answer, Status
from linform.backends._exact.budget import Budget, Stopped
from linform.backends._exact.lifting import IllConditioned
from linform.backends._exact.oracle import Suggestion, first_basis, refined_basis
from linform.backends._exact.outcome import Outcome
from linform.backends._exact.pivoting import pivot
from linform.backends._exact.vertex import Vertex
from linform.backends._proof import exact
from linform.backends._proof.rational import ONE, ZERO, Number, Rationals
from linform.backends._proof.rational_lp import RationalLP, Row
from linform.transforms._types import Codes, Floats

# With no more rows than this, exact pivots are quicker than a round of refinement.
FEW_ROWS = 10
MOST_ROUNDS = 20
# An error of a rough solution that is below this may be its own rounding.
ROUGH_NOISE = 1e-50
# A weight this small beside the largest is the rounding error of Farkas multipliers.
FARKAS_NOISE = 1e-7


def solve_lp(problem: RationalLP, budget: Budget, hint: Answer | None = None) -> Outcome:
    """Ignores integrality. The hint's basis or point is where the work begins, and may be wrong."""
    codes = None
    if hint is not None and hint.column_basis is not None and hint.row_basis is not None:
        codes = np.concatenate((np.asarray(hint.column_basis, np.int8), np.asarray(hint.row_basis, np.int8)))
    try:
        if hint is not None and hint.status is Status.optimal and codes is not None:
            return solved(problem, budget, Suggestion(Status.optimal, codes))
        if hint is not None and hint.farkas is not None and (outcome := _as_given(problem, hint.farkas)):
            return outcome
        return solved_from(problem, budget, codes, None if hint is None else hint.x)
    except Stopped as stop:
        return Outcome(stop.status)


def solved_from(problem: RationalLP, budget: Budget, codes: Codes | None = None, x: Floats | None = None) -> Outcome:
    """As `solved`, after a floating-point solve from a basis or a point."""
    if not problem.columns or not problem.rows:
        codes = np.repeat(np.array([AT_LOWER, BASIC], dtype=np.int8), [problem.columns, problem.rows])
        return solved(problem, budget, Suggestion(Status.optimal, codes))
    return solved(problem, budget, first_basis(problem, budget, codes, x))


def solved(problem: RationalLP, budget: Budget, suggestion: Suggestion) -> Outcome:
    """An optimum, a Farkas certificate or a ray that has passed the checker. At a limit it raises Stopped."""
    if exact.bounds_cross(problem):
        return Outcome(Status.infeasible)
    try:
        outcome = _decide(problem, budget, suggestion, lift=True)
    except IllConditioned:
        outcome = _decide(problem, budget, suggestion, lift=False)
    x = outcome.x
    if x is None:
        holds = outcome.farkas is not None and exact.proves_infeasible(problem, outcome.farkas)
    elif outcome.ray is not None:
        holds = exact.is_feasible(problem, x, integers=False) and exact.is_ray(problem, outcome.ray)
        outcome.objective = problem.objective(x)
    else:
        holds = outcome.duals is not None and exact.proves_optimal(problem, x, outcome.duals)
        outcome.objective = outcome.bound = problem.objective(x)
    if not holds:
        raise AssertionError(f"The exact solver's proof of '{outcome.status}' fails its check. Please report this.")
    return outcome


def _decide(problem: RationalLP, budget: Budget, suggestion: Suggestion, lift: bool, elastic: bool = True) -> Outcome:
    """`elastic` allows a helper problem for infeasibility."""
    seen: set[bytes] = set()
    while problem.rows > FEW_ROWS and len(seen) < MOST_ROUNDS and suggestion.codes.tobytes() not in seen:
        if suggestion.status is Status.unbounded:
            break
        seen.add(suggestion.codes.tobytes())
        if suggestion.status is Status.infeasible and elastic:
            if outcome := _certificate(problem, budget, suggestion, lift):
                return outcome
            outcome, elastic = _least_violation(problem, budget, lift), False
            if outcome.farkas is not None:
                return outcome
            assert outcome.basis is not None
            suggestion = Suggestion(Status.optimal, outcome.basis)
        step = _refine(Vertex(problem, suggestion.codes, budget, lift))
        if isinstance(step, Outcome):
            return step
        suggestion = step
        if step.status is Status.infeasible and elastic:
            seen.discard(step.codes.tobytes())
    return pivot(problem, suggestion.codes, budget, lift, suggestion.entering)


def _refine(vertex: Vertex) -> Outcome | Suggestion:
    """The optimum, if the vertex is one, and otherwise one round of refinement."""
    problem = vertex.problem
    costs = problem.cost.joined(Rationals.zeros(problem.rows))
    for rough in (False,) if vertex.liftings is None else (True, False):
        point, (duals, reduced) = vertex.point(rough), vertex.prices(costs, rough)
        violated, noise = exact.violations(problem, point), ROUGH_NOISE if rough else 0
        below, above = violated < 0, violated > 0
        primal_error = max(
            _largest(point.take(below) - problem.floors.values.take(below), noise),
            _largest(point.take(above) - problem.caps.values.take(above), noise),
        )
        dual_error = _largest(reduced.take(vertex.improving(reduced)), noise)
        if primal_error or dual_error:
            return refined_basis(problem, vertex.budget, vertex.codes, point, reduced, (primal_error, dual_error))
    return Outcome(Status.optimal, point.take(slice(problem.columns)), duals=duals, basis=vertex.codes)


def _largest(errors: Rationals, noise: float) -> Number:
    largest = abs(errors[int(abs(errors.numerators).argmax())]) if len(errors) else ZERO
    return largest if largest > noise else ZERO


def _as_given(problem: RationalLP, farkas: Floats) -> Outcome | None:
    """Rounded multipliers do as they are, unless they must cancel exactly on a column with no bound."""
    if np.isfinite(farkas).all() and exact.proves_infeasible(problem, multipliers := Rationals.read(farkas)):
        return Outcome(Status.infeasible, farkas=multipliers)
    return None


def _certificate(problem: RationalLP, budget: Budget, suggestion: Suggestion, lift: bool) -> Outcome | None:
    """The floating-point multipliers, or the exact ones that give the same weights to the basic variables."""
    if (farkas := suggestion.farkas) is None:
        return None
    if outcome := _as_given(problem, farkas):
        return outcome
    vertex = Vertex(problem, suggestion.codes, budget, lift)
    weights = np.where(vertex.codes == BASIC, np.concatenate((farkas @ problem.matrix.floats, -farkas)), 0.0)
    if not np.isfinite(weights).all():
        return None
    weights[np.abs(weights) < FARKAS_NOISE * np.abs(weights).max()] = 0.0
    multipliers, _ = vertex.prices(Rationals.read(weights))
    return Outcome(Status.infeasible, farkas=multipliers) if exact.proves_infeasible(problem, multipliers) else None


def _least_violation(problem: RationalLP, budget: Budget, lift: bool) -> Outcome:
    """Lets each row be violated at a cost of 1. That problem's duals prove infeasibility, or its basis is feasible."""
    n = problem.columns
    rows: list[Row] = []
    owners: list[int] = []
    for i, row in enumerate(problem.listed_rows()):
        signs = [sign for sign, side in ((ONE, row.lower), (-ONE, row.upper)) if not isinstance(side, float)]
        rows.append(row._replace(terms=row.terms | dict(enumerate(signs, n + len(owners)))))
        owners += [i] * len(signs)
    count = len(owners)
    cost = Rationals.of([ZERO] * n + [ONE] * count)
    helper = RationalLP.of(
        cost, ZERO, rows, [*problem.lower[:n], *[ZERO] * count], [*problem.upper[:n], *[np.inf] * count]
    )
    outcome = _decide(helper, budget, first_basis(helper, budget, None), lift, elastic=False)
    assert outcome.x is not None and outcome.basis is not None
    if helper.objective(outcome.x) > 0:
        return Outcome(Status.infeasible, farkas=outcome.duals)
    codes = np.delete(outcome.basis, slice(n, n + count))
    codes[n + np.array(owners, dtype=np.int64)[outcome.basis[n : n + count] == BASIC]] = BASIC
    return replace(outcome, basis=codes)
