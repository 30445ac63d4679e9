"""Completes a point: fixes its rounded integers, and solves for the continuous columns.

This repairs a trickle flow, in which a value that passes for 0 opens a big-M row. A constant has no tolerance.
"""

import math

import numpy as np

from linform.backends._proof.points import satisfies_rows
from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common import outcome
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.common.conditions import Conditions
from linform.backends.simplex._integer.common.incumbent import Incumbent
from linform.backends.simplex._integer.common.problem import literal_bounds
from linform.backends.simplex._integer.relaxation.program import Program
from linform.backends.simplex._integer.relaxation.safe_bound import SafeBound
from linform.transforms._forms import General
from linform.transforms._rewrites.fix_columns import fix_columns
from linform.transforms._types import Floats


def complete(
    lp: General, conditions: Conditions, x: Floats, budget: Budget, safe: bool = False
) -> tuple[Floats | None, float]:
    """The best point with these integers, and a bound on it: infinite if there is none, minus infinite if unknown."""
    lp = conditions.restricted(lp, x)
    if (lp.lb > lp.ub).any():
        return None, math.inf
    point = np.where(lp.integer, np.clip(np.rint(x), lp.lb, lp.ub), 0.0)
    rest = fix_columns(lp, lp.integer, point)
    kept = np.diff(rest.A.indptr) > 0
    if not satisfies_rows(lp, point, ~kept):
        return None, math.inf
    if not len(rest.c):
        return point, rest.offset
    rest = rest._replaced(A=rest.A[kept], row_lb=rest.row_lb[kept], row_ub=rest.row_ub[kept])
    program = Program(rest, budget, careful=True)
    engine, check, bounds = program.engine, SafeBound(program), literal_bounds(rest)
    result = budget.solve(engine, math.inf, math.inf)
    if result != outcome.SOLVED:
        proven = result == outcome.PRUNED and (not safe or check.proves_infeasible(engine, bounds))
        return None, math.inf if proven else -math.inf
    values = np.empty(len(rest.c))
    engine.get_x(values)
    point[~lp.integer] = values
    objective = float(lp.c @ point) + lp.offset
    return point, min(objective, check.objective(engine, bounds) + rest.offset) if safe else objective


def polish(incumbent: Incumbent, budget: Budget) -> None:
    """Solves for the incumbent's continuous columns without the cuts, which leave it off a vertex by a tolerance."""
    if incumbent.x is not None and not incumbent.lp.integer.all():
        x, _ = complete(incumbent.lp, incumbent.conditions, incumbent.x, budget)
        point = None if x is None else incumbent.check(x)
        loss = parameters.POLISH_LOSS * abs(incumbent.objective)
        if (
            point is not None
            and point.objective <= incumbent.objective + loss
            and incumbent.conditions.accepts(point.x)
        ):
            incumbent.x, incumbent.objective = point.x, point.objective
