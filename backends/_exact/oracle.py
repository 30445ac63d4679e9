"""What the floating-point simplex method suggests: a first basis, and a better one by iterative refinement.

Refinement is that of Gleixner, Steffy and Wolter. The problem is moved so that the exact point of the basis is the
origin and its reduced costs are the costs, and is magnified until the errors, which hid below the tolerances, are of
size 1. That changes no optimal basis.
"""

import math
from typing import NamedTuple

import numpy as np
import scipy.sparse

from linform.backends._contract import AT_LOWER, AT_UPPER, BASIC, Status
from linform.backends._exact.budget import Budget
from linform.backends._proof.rational import Number, Rationals
from linform.backends._proof.rational_lp import RationalLP
from linform.backends.simplex._revised.engine import Engine
from linform.transforms._types import Codes, Floats

# A magnified bound beyond this is left out, and a magnified cost is cut down to it.
FAR = 1e12
# A value this near to a bound, relative to its size, is taken to rest on it.
RESTING = 1e-9


class Suggestion(NamedTuple):
    status: Status
    codes: Codes
    farkas: Floats | None = None
    # With `unbounded`: the variable whose edge seems to be a ray.
    entering: int = -1


def loaded_engine(problem: RationalLP, budget: Budget) -> Engine:
    (cost, lower, upper), n = problem.floats, problem.columns
    return Engine(cost, problem.matrix.floats, lower[n:], upper[n:], lower[:n], upper[:n], budget.settings)


def first_basis(problem: RationalLP, budget: Budget, codes: Codes | None, x: Floats | None = None) -> Suggestion:
    """Solves from the codes, or else from the bounds on which the point rests, or else from nothing."""
    engine, n = loaded_engine(problem, budget), problem.columns
    if codes is None and x is not None and np.isfinite(x).all():
        _, lower, upper = problem.floats
        values = np.concatenate((x, problem.matrix.floats @ x))
        margin = RESTING * (1 + np.abs(values))
        codes = np.where(values <= lower + margin, AT_LOWER, np.where(values >= upper - margin, AT_UPPER, BASIC))
    if codes is not None:
        engine.set_basis(codes[:n].astype(np.int8), codes[n:].astype(np.int8))
    status = budget.run(engine)
    codes = np.concatenate(engine.basis())
    if status is Status.unbounded:
        ray = np.empty(n)
        engine.get_ray(ray)
        return Suggestion(status, codes, entering=_entering(np.concatenate((ray, problem.matrix.floats @ ray)), codes))
    return Suggestion(status, codes, _farkas(engine, status))


def refined_basis(
    problem: RationalLP,
    budget: Budget,
    codes: Codes,
    point: Rationals,
    reduced: Rationals,
    errors: tuple[Number, Number],
) -> Suggestion:
    """`errors` are the largest violation of a bound and the largest reduced cost of the wrong sign."""
    n, m = problem.columns, problem.rows
    primal, dual = (1 / error if error else None for error in errors)
    below, above = problem.floors.values - point, problem.caps.values - point
    if primal is not None:
        below, above = below.scaled(primal), above.scaled(primal)
    lower, upper = below.floats(), above.floats()
    lower = np.where(problem.floors.finite & (lower > -FAR), lower, -math.inf)
    upper = np.where(problem.caps.finite & (upper < FAR), upper, math.inf)
    costs = (reduced if dual is None else reduced.scaled(dual)).floats().clip(-FAR, FAR)
    # Activities have costs now, so each is a column.
    matrix = scipy.sparse.hstack([problem.matrix.floats, -scipy.sparse.eye_array(m)], format="csr")
    engine = Engine(np.zeros(n + m), matrix, np.zeros(m), np.zeros(m), lower, upper, budget.settings)
    # Costs that are set one by one keep their size, which the engine would otherwise normalise away.
    for variable in costs.nonzero()[0].tolist():
        engine.set_cost(variable, costs[variable])
    engine.set_basis(codes, np.full(m, AT_LOWER, dtype=np.int8))
    status = budget.run(engine)
    codes, of_rows = engine.basis()
    codes[n:][of_rows == BASIC] = BASIC
    if status is Status.unbounded:
        ray = np.empty(n + m)
        engine.get_ray(ray)
        return Suggestion(status, codes, entering=_entering(ray, codes))
    return Suggestion(status, codes, _farkas(engine, status))


def _entering(ray: Floats, codes: Codes) -> int:
    return int(np.where(codes == BASIC, 0.0, np.abs(ray)).argmax())


def _farkas(engine: Engine, status: Status) -> Floats | None:
    if status is not Status.infeasible:
        return None
    multipliers = np.empty(engine.rows)
    engine.get_farkas(multipliers)
    return multipliers if np.isfinite(multipliers).all() else None
